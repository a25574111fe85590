import click

import gearcam
from gearcam.cli.options import JobCommand, Keys, ask_for_sizes, job_argument, part_option
from gearcam.cli.outcome import reported
from gearcam.job.spec import Member
from gearcam.verbs.common.result import Result


@click.command("export", cls=JobCommand, tables=["inspect"])
@job_argument
@click.option(
    "-o", "--output", required=True, metavar="FILE", help="Ends in .dxf, .svg, .png, .csv, .step, .stl or .pdf."
)
@part_option
@reported({}, is_message=True)
def command(job: str | None, output: str, part: Member, keys: Keys) -> Result:
    """Write the outline as DXF, SVG, PNG or CSV, a solid as STEP or STL, or a drawing as PDF."""
    return gearcam.export(job, output, part=part, **ask_for_sizes(job, keys))
