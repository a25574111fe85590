import click

import gearcam
from gearcam.cli.options import JobCommand, Keys, job_argument, part_option
from gearcam.cli.outcome import reported
from gearcam.job.spec import Member
from gearcam.verbs.common.own_keys import FirstPart
from gearcam.verbs.common.result import Result


@click.command("correct", cls=JobCommand, tables=["inspect", "cut"], own=FirstPart)
@job_argument
@part_option
@reported({})
def command(job: str | None, part: Member, keys: Keys) -> Result:
    """From a first part's measured size to the register or key to change.

    gearcam correct pinion.toml --over-pins 2.1467
    """
    return gearcam.correct(job, part=part, **keys)
