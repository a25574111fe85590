import re

import pytest
from support import SAMPLES, codes, moves, post

import gearcam

OFFSETS = [0.213, 0.148, 0.135]


def outline_of(program):
    """The codes that tell the order of the work."""
    return " ".join(re.findall(r"G4[12]|M00|M[56]0|S\d+ D\d", program.text))


def test_skims_run_back_and_forth_and_the_tab_is_cut_after_a_stop():
    program = post("fanuc-wedm", offsets=OFFSETS, conditions=[11, 12, 13])
    assert outline_of(program) == "M60 S11 D1 G42 S12 D2 G41 S13 D3 G42 M00 S11 D1 G42 M50"
    assert all(f"SET D{number} = {offset}" in program.text for number, offset in enumerate(OFFSETS, 1))
    assert codes(program) == {"tab-left"}


def test_a_bore_comes_first_and_its_slug_is_out_before_the_skims():
    order = outline_of(gearcam.post(SAMPLES / "wire-skims.toml"))
    assert order.startswith("M60 S1 D4 G42 M00 G42 M50 M00 M60 S2 D5 G42 S3 D6 G42 M50 M60 S1 D1")


def test_a_small_bore_is_eroded_whole():
    assert outline_of(post("fanuc-wedm", bore=1.5)).split("M50")[0] == "M60 S1 D2 G42 "


@pytest.mark.parametrize("hole", [(-70, 3), (0, 54.7), (40, -45)])
def test_the_start_hole_can_be_chosen(hole):
    assert moves(post("sodick-wedm", start_hole=hole))[0].start == pytest.approx(complex(*hole))


def test_a_start_hole_in_the_part_is_bad_input():
    with pytest.raises(gearcam.InputError, match="in the scrap"):
        post("fanuc-wedm", start_hole=[20, 0])


def test_a_small_ring_is_cut_from_its_center():
    assert moves(post("mitsubishi-wedm", module=0.5, teeth=20, internal=True, offsets=[0.06]))[0].start == 0


@pytest.mark.parametrize(
    ("machine", "pattern"),
    [
        ("mitsubishi-wedm", r"%\r\nL1\r\n.*H2=0.148.*G92.*M20.*M78.*E1 H1.*M84.*E2 H2.*M21.*M02\r\n%"),
        ("sodick-wedm", r"H002 = 0.148;.*T91;.*T84;.*C001 H001;.*T85;.*C002 H002;.*T90;.*M02;"),
    ],
)
def test_other_makes_have_their_own_codes(machine, pattern):
    assert re.search(pattern, post(machine, offsets=OFFSETS).text, re.S)
