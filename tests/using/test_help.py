"""Each command's --help."""

import shlex
import shutil

import click
import pytest
from support import SAMPLES, post

from gearcam.cli.main import COMMANDS, gearcam


def flags_shown(cli, name):
    lines = cli(name, "--help").out.splitlines()
    return [word.rstrip(",") for line in lines if line.startswith("  -") for word in line.split() if word[:2] == "--"]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "ui"])
def test_the_example_works(cli, name):
    shutil.copy(SAMPLES / "orders.csv", ".")
    post("grbl").write("gear.nc")
    example = gearcam.get_command(click.Context(gearcam), name).example
    assert example in cli(name, "--help").out
    done = cli("", *shlex.split(example)[1:])
    assert done.code == 0 and "no effect" not in done.err, done.err


def test_a_commands_own_options_come_first(cli):
    assert flags_shown(cli, "size")[:4] == ["--output", "--ratio", "--mate-teeth", "--choose"]
    assert flags_shown(cli, "rate").index("--torque") < flags_shown(cli, "rate").index("--teeth")
    assert "..." not in cli("--help").out.split("Commands:")[1]


@pytest.mark.parametrize(
    ("name", "flag"), [("check", "--machine"), ("map", "--bore"), ("post", "--roughness"), ("simulate", "--entry")]
)
def test_a_flag_that_is_ignored_is_not_shown(cli, name, flag):
    assert flag not in flags_shown(cli, name) and "--module" in flags_shown(cli, name)


def test_a_flag_that_is_not_shown_is_still_accepted(cli):
    done = cli("check -m 2 -z 20 --machine grbl")
    assert done.code == 0 and "cut.machine has no effect" in done.err
