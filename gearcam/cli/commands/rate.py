import click

import gearcam
from gearcam.cli.options import DUTY_TABLES, JobCommand, Keys, job_argument, part_option
from gearcam.cli.outcome import reported
from gearcam.job.spec import Member
from gearcam.verbs.common.result import Result


@click.command("rate", cls=JobCommand, tables=DUTY_TABLES)
@job_argument
@click.option("--plot", metavar="FILE", help="Draw the stress field and the mesh cycle: .png or .svg.")
@click.option("--formulas-only", is_flag=True, help="Leave out the finite elements.")
@part_option
@reported({"gear": None, "mate": None})
def command(job: str | None, plot: str | None, formulas_only: bool, part: Member, keys: Keys) -> Result:
    """Stress in a pair, by formulas and by finite elements."""
    rating = gearcam.rate(job, part=part, finite_elements=not formulas_only, **keys)
    if plot:
        rating.write_plot(plot)
    return rating
