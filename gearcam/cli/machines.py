import click

import gearcam
from gearcam.cli.options import Keys
from gearcam.cli.outcome import print_out, reported
from gearcam.findings import InputError
from gearcam.machine.machine_file import machine_text
from gearcam.verbs.result import Result


@click.command("machines")
@click.argument("action", type=click.Choice(["show"]), required=False, metavar="[show")
@click.argument("name", required=False, metavar="NAME]")
@reported({})
def command(action: str | None, name: str | None, keys: Keys) -> Result:
    """List the machines, or show one's file to copy."""
    if not action:
        return gearcam.list_machines()
    if not name:
        raise InputError("show needs a machine's name, as in: gearcam machines show grbl")
    print_out(machine_text(name))
    raise click.exceptions.Exit
