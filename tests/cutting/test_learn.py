"""A machine file from a shop's programs: here each built-in machine's output, with its form and codes changed."""

import tomllib
from pathlib import Path

import pytest
from support import codes, post

import gearcam
from gearcam.machine.machine_file import built_in_machines, load_machine

SMALL = {"module": 3, "teeth": 18, "face_width": 2}
FORM = {"decimals": 5, "line_end": "cr", "numbering": 5}
OWN_CODES = {
    "fanuc-wedm": {"thread": "M06", "cut_wire": "M07", "fill": "M34", "drain": "M35", "on": "M17", "off": "M18"},
    "mitsubishi-wedm": {"thread": "M40", "cut_wire": "M41", "fill": ["M42", "M42"], "drain": "M43"}
    | {"on": ["M44", "M45", "M46"], "off": ["M47", "M48", "M49"]},
    "sodick-wedm": {"thread": "T71", "cut_wire": "T70"},
}


def shop_program(name, own_codes=None, control="", **keys):
    lines = [f'extends = "{name}"', "[output]", *(f"{key} = {value!r}" for key, value in FORM.items())]
    lines += ["[control]", control, "[codes]", *(f"{key} = {value!r}" for key, value in (own_codes or {}).items())]
    Path("shop.toml").write_text("\n".join(lines))
    return post("shop.toml", **SMALL, **keys).write("good.nc")


@pytest.mark.parametrize("name", built_in_machines())
def test_the_form_is_learned_and_the_file_posts(cli, name):
    shop_program(name)
    assert cli(f"machines learn good.nc --like {name} -o mine.toml").code == 0
    learned, model = load_machine("mine.toml"), load_machine(name)
    assert {key: getattr(learned.output, key) for key in FORM} == FORM
    assert (learned.output.tape_marks, learned.output.unit_code) == (model.output.tape_marks, model.output.unit_code)
    assert learned.control.absolute_centers == model.control.absolute_centers
    assert "unconfirmed-code" not in codes(post("mine.toml", **SMALL))


def test_absolute_centers_and_the_end_code_are_learned(cli):
    shop_program("fanuc-wedm", {"end": "M02"}, "absolute_centers = true")
    cli("machines learn good.nc --like fanuc-wedm -o mine.toml")
    assert load_machine("mine.toml").control.absolute_centers and load_machine("mine.toml").codes.end == ("M02",)


@pytest.mark.parametrize("name", OWN_CODES)
def test_other_codes_are_proposed_and_never_assigned(cli, name):
    shop_program(name, OWN_CODES[name], bore=12, offsets=[0.2, 0.15])
    found = cli(f"machines learn good.nc --like {name} -o mine.toml --json").json
    text = Path("mine.toml").read_text()
    assert load_machine("mine.toml").codes == load_machine(name).codes and "good.nc line" in text
    uncommented = tomllib.loads(
        "\n".join(
            line.removeprefix("# ")
            for line in text.splitlines()
            if " = " in line and line[-1] != "[" and line[:4] != "unco"
        )
    )
    assert {role: uncommented[role] for role in OWN_CODES[name]} == OWN_CODES[name]
    (warning,) = (each for each in post("mine.toml", **SMALL).findings if each.code == "unconfirmed-code")
    assert (
        load_machine(name).codes.thread[0] in warning.message
        and load_machine(name).codes.thread[0] in found["unconfirmed"]
    )


@pytest.mark.parametrize("name", OWN_CODES)
def test_confirmed_codes_give_the_shops_own_program(cli, name):
    theirs = shop_program(name, OWN_CODES[name], bore=12, offsets=[0.2, 0.15]).read_bytes().decode()
    assert not gearcam.learn_machine(["good.nc"], "mine.toml", like=name, confirm=lambda _: True).unconfirmed
    assert post("mine.toml", **SMALL, bore=12, offsets=[0.2, 0.15]).text == theirs.replace("FOR SHOP", "FOR MINE")


def test_a_code_in_another_role_confirms_nothing(cli):
    """M85 fills this model's tank, and ends the shop's sparks."""
    shop_program("fanuc-wedm", {"fill": "M34", "off": "M85"})
    assert "M85" in cli("machines learn good.nc --like fanuc-wedm -o mine.toml --json").json["unconfirmed"]


@pytest.mark.parametrize("command", ["learn --like grbl -o m.toml", "learn a.txt --like grbl -o m.toml", "learn a.txt"])
def test_bad_input_writes_nothing(cli, command):
    Path("a.txt").write_text("Dear customer,\n")
    assert cli(f"machines {command}").code == 2 and not list(Path().glob("*.toml"))
