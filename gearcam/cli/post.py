import click

import gearcam
from gearcam.cli.bar import progress_bar
from gearcam.cli.options import JobCommand, Keys, ask_for_sizes, job_argument, part_option
from gearcam.cli.outcome import UNPROVED, print_out, reported
from gearcam.files import keep_inputs
from gearcam.job.spec import Member
from gearcam.verbs.result import Result


@click.command("post", cls=JobCommand, tables=["cut"])
@job_argument
@click.option("-o", "--output", metavar="FILE", help="Default: standard output, or with --json the key `text`.")
@click.option("--sheet", metavar="FILE.html", help="Write the set-up sheet too.")
@part_option
@reported(UNPROVED, is_message=True)
def command(job: str | None, output: str | None, sheet: str | None, part: Member, keys: Keys) -> Result:
    """Write the verified program for a whole gear."""
    context, keys = click.get_current_context(), ask_for_sizes(job, keys)
    keep_inputs([job, keys.get("cut.machine")], [output, sheet])
    with progress_bar() as progress:
        program = gearcam.post(job, part=part, progress=progress, **keys)
    if sheet:
        program.write_sheet(sheet)
    if output and output != "-":
        program.write(output)
    elif context.params["as_json"]:
        context.meta["json"] = {"text": program.text}
    else:
        print_out(program.text.encode())
    return program
