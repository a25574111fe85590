"""The proof must be able to fail."""

import re
from pathlib import Path

import pytest
from support import MILL, codes, post, simulate

GEAR = {"module": 4, "teeth": 25}


def spoiled(machine, change, **keys):
    lines = post(machine, **keys).text.splitlines()
    change(lines)
    return simulate("\n".join(lines), machine, **GEAR | MILL | keys)


def find(lines, pattern, skip=0):
    return [index for index, line in enumerate(lines) if re.search(pattern, line)][skip]


def replace(pattern, new, skip=0):
    def change(lines):
        index = find(lines, pattern, skip)
        lines[index] = re.sub(pattern, new, lines[index])

    return change


@pytest.mark.parametrize(
    ("machine", "change", "code"),
    [
        ("fanuc-wedm", replace("G42", "G41"), "gouge"),
        ("fanuc-wedm", replace("G03", "G02", 100), "gouge"),
        ("grbl", replace("G2 ", "G3 ", 100), "gouge"),
        ("grbl", replace("G0 Z5.", "G0 X-60.", 1), "rapid-into-stock"),
        ("grbl", replace("S10000 M3", "S10000"), "cutting-while-off"),
        ("grbl", replace("Z-6.2", "Z-5.9"), "uncut"),
        ("fanuc-wedm", replace("M86", ""), "cutting-while-off"),
        ("fanuc-wedm", replace("M00", ""), "loose-part"),
        ("fanuc-mill", replace(r"X(56\.35)", "X56"), "gouge"),
    ],
)
def test_a_spoiled_program_fails(machine, change, code):
    result = spoiled(machine, change)
    assert not result.passed and not result.verification.passed and code in codes(result)


@pytest.mark.parametrize("error", [0.01, -0.01])
def test_a_coordinate_10_micrometers_off_is_placed_by_line_and_tooth(error):
    lines = post("linuxcnc", step_down=9).text.splitlines()
    index = find(lines, r"G2 X5[0-2]\.\d+ Y-3\.")
    lines[index] = re.sub(r"Y(\S+)", lambda found: f"Y{float(found[1]) + error:.4f}", lines[index])
    (fault,) = simulate("\n".join(lines), "linuxcnc", **GEAR).findings[-1:]
    assert (fault.code, fault.tooth) == ("gouge" if error > 0 else "uncut", 0) and fault.line - index in (1, 2)


def test_a_missing_gap_is_uncut():
    def skip_a_gap(lines):
        first, second = (find(lines, r"G2 X\S+ Y\S+ I-?(5[3-5]|4[89])\.\d* J", skip) for skip in (1, 2))
        lines[first + 1 : second + 1] = [re.sub(r"G2 (X\S+ Y\S+).*", r"G1 \1", lines[second])]

    result = spoiled("grbl", skip_a_gap, step_down=9)
    assert "uncut" in codes(result) and result.verification.max_excess > 5


@pytest.mark.parametrize(
    "other", [{"teeth": 26}, {"backlash": 0.01}, {"mirror": True}, {"bore": 10}, {"origin": [0.01, 0]}]
)
def test_a_program_for_another_gear_fails(other):
    text = post("fanuc-wedm", drive_pressure_angle=30).text
    assert not simulate(text, "fanuc-wedm", **GEAR | {"drive_pressure_angle": 30} | other).passed


def test_a_wrong_register_fails():
    assert "gouge" in codes(
        simulate(post("fanuc-wedm").text, "fanuc-wedm", **GEAR, registers={1: 0.15}, offsets=[0.169])
    )


def test_a_post_with_a_bug_writes_nothing(cli):
    Path("mine.toml").write_text('extends = "fanuc-wedm"\npost = "mine.py"')
    Path("mine.py").write_text(
        "from gearcam.nc import WirePost\nclass Mine(WirePost):\n def offset_on(self, hand): return 'G41'"
    )
    assert cli("post -m 4 -z 25 --machine mine.toml -o gear.nc").code == 1
    assert not Path("gear.nc").exists()
