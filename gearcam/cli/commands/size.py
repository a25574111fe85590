import click

import gearcam
from gearcam.cli.options import JobCommand, Keys, job_argument
from gearcam.cli.outcome import reported
from gearcam.files import check_outputs
from gearcam.verbs.common.own_keys import SizeKeys
from gearcam.verbs.common.result import Result


@click.command("size", cls=JobCommand, tables=["pair", "load", "material"], own=SizeKeys)
@job_argument
@click.option("-o", "--output", metavar="FILE", help="Write the job of the chosen row.")
@reported({"candidates": []})
def command(job: str | None, output: str | None, keys: Keys) -> Result:
    """The smallest standard pairs that hold, or the shifts for two counts of teeth.

    gearcam size --power 15 --speed 950 --ratio 3.2 --grade 16MnCr5 -o pair.toml
    """
    check_outputs([job], [output])
    result = gearcam.size(job, **keys)
    if output:
        result.write(output)
    return result
