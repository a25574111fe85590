import click

import gearcam
from gearcam.cli.options import JobCommand, Keys, ask_for_sizes, job_argument, part_option
from gearcam.cli.outcome import reported
from gearcam.job.spec import Member
from gearcam.verbs.common.result import Result


@click.command("check", cls=JobCommand, tables=["pair", "inspect"])
@job_argument
@click.option(
    "--plot", metavar="FILE", help="Draw it, with the places of findings marked: .png, .svg, or an animated .gif."
)
@part_option
@reported({"gear": None, "pair": None})
def command(job: str | None, plot: str | None, part: Member, keys: Keys) -> Result:
    """Dimensions and feasibility of a gear, a pair, a rack, a DXF drawing or a plate."""
    result = gearcam.check(job, part=part, **ask_for_sizes(job, keys))
    if plot:
        result.write_plot(plot)
    return result
