"""Defaults that give way, advice that works, and input that is never dropped in silence."""

import csv
import re
from pathlib import Path

import pytest
from support import SAMPLES, brute, codes, parts, post, simulate

import gearcam

FINE = {"units": "inch", "diametral_pitch": 14, "teeth": 120, "pressure_angle": 14.5, "dedendum": 1.157}


@pytest.mark.parametrize("mate", [{}, {"mate.teeth": 127}])
def test_auto_is_no_larger_than_the_clearance_allows(mate):
    found = gearcam.check(**FINE, **mate)
    # The rounding of a rack's tip rises by radius * (1 - sin 14.5), and has 0.157 to rise in.
    assert found.passed and found.gear.root_radius == pytest.approx(0.209) and "root-radius-reduced" in codes(found)


def test_a_sound_gear_keeps_its_root():
    assert gearcam.check(module=4, teeth=25).gear.root_radius == 0.38
    assert gearcam.check(module=1, teeth=40, pressure_angle=14.5, mate={"teeth": 40}).gear.root_radius == 0.38


def test_a_stub_pair_passes():
    assert gearcam.check(
        units="inch", diametral_pitch=6, teeth=60, addendum=0.8, dedendum=1, mate={"teeth": 120}
    ).passed


@pytest.mark.parametrize(("planet", "ring"), [(18, 54), (24, 72), (30, 90), (60, 150)])
@pytest.mark.parametrize("ring_first", [False, True])
def test_a_plain_planet_rolls_in_its_ring(planet, ring, ring_first):
    gear, mate = [{"teeth": planet}, {"teeth": ring, "internal": True}][:: -1 if ring_first else 1]
    found, pair = gearcam.check(module=1, **gear, mate=mate), parts(mate, module=1, **gear)
    assert found.passed and codes(found) & {"root-radius-reduced", "tip-shortened"}
    assert brute.deepest_overlap(pair.gear, pair.mate, found.pair.center_distance, steps=8) < 3e-4


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"teeth": 60, "mate": {"teeth": 8}}, "low-contact-ratio"),
        ({"teeth": 6}, "undercut"),
        (
            {"teeth": 60, "root_radius": 0.38, "addendum": 0.8, "dedendum": 1, "mate": {"teeth": 120}},
            "tip-root-interference",
        ),
        ({"teeth": 40, "mate": {"teeth": 44, "internal": True}}, "tip-interference"),
        ({"teeth": 25, "dedendum": 0.9, "mate": {"teeth": 25, "dedendum": 1.25}}, "radial-interference"),
        ({"teeth": 12, "profile_shift": 1, "mate": {"teeth": 30}}, "pointed-tip"),
        ({"teeth": 25, "profile_shift": -0.7, "mate": {"teeth": 25, "profile_shift": -0.7}}, "no-mesh"),
    ],
)
def test_a_cure_has_a_value_and_works(keys, code):
    finding = next(finding for finding in gearcam.check(module=2, **keys).findings if finding.code == code)
    cured = gearcam.check(module=2, **keys, **finding.cure)
    assert re.search(r"; .*(\d|auto)", finding.message) and cured.passed and code not in codes(cured)


def test_a_cure_says_when_the_mate_inherits_it():
    (finding,) = gearcam.check(module=2, teeth=12, profile_shift=1, mate={"teeth": 30}).findings
    assert "the mate inherits addendum" in finding.message


def test_power_in_a_rating_is_the_loads(cli):
    pair = SAMPLES / "pair.toml"
    # 30 kW at 1000 rpm.
    assert gearcam.rate(pair, power=30, speed=1000, finite_elements=False).torque == pytest.approx(286.479)
    assert cli("rate --set power=7.5 --speed 1000 --formulas-only --json", pair).json["torque"] == pytest.approx(
        71.62, abs=0.01
    )
    rows = cli("sweep --vary power=10,20 --power 1 --speed 1000 --figure torque --json", pair).json["rows"]
    assert rows[1]["torque"] == pytest.approx(2 * rows[0]["torque"])


@pytest.mark.parametrize(
    ("command", "key"),
    [
        ("check -m 2 -z 20 --feed 100", "cut.feed"),
        ("export -m 2 -z 20 -o a.csv --set torque=5", "load.torque"),
        ("rate -m 2 -z 20 --set mate.teeth=20 --face-width 5 --torque 5 --speed 100 --formulas-only", "load.speed"),
        ("sweep -m 2 -z 20 --vary feed=1,2", "cut.feed"),
        ("post -m 2 -z 20 --machine fanuc-wedm --skim-feed 5 -o a.nc", "skim_feed"),
        ("post -m 2 -z 20 --machine grbl --tool-diameter 1 --face-width 1 --rough-feed 5 -o a.nc", "rough_feed"),
        ("post -m 2 -z 20 --machine fanuc-wedm --set torque=5 -o a.nc", "load.torque"),
    ],
)
def test_a_key_with_no_effect_is_named(cli, command, key):
    done = cli(command)
    assert done.code == 0 and key in done.err


def test_inches_in_a_metric_job_are_warned_of():
    keys = {"diametral_pitch": 16, "teeth": 32, "face_width": 0.5, "bore": 0.625, "machine": "fanuc-wedm"}
    assert "looks-like-inches" in codes(gearcam.post(**keys))
    assert "looks-like-inches" not in codes(gearcam.post(**keys, units="inch"))
    assert "looks-like-inches" in codes(post("grbl", tool_diameter=0.125, face_width=0.5))


def test_correcting_the_teeth_leaves_the_bore_alone():
    keys = {"module": 4, "teeth": 25, "bore": 20, "offsets": [0.213, 0.148]}
    found = simulate(post("fanuc-wedm", **keys).text, "fanuc-wedm", **keys, registers={2: 0.138})
    assert "gouge" in codes(found) and not any("bore" in finding.message for finding in found.findings)


def test_the_thickness_is_measured_on_the_reference_circle():
    """Teeth of 21 degrees are as thick as those of 20 there, and nowhere else."""
    text = post("linuxcnc", module=2, teeth=20, tool_diameter=1, pressure_angle=21, tolerance=0.0003).text
    found = simulate(text, "linuxcnc", module=2, teeth=20, face_width=6).inspection
    assert found.least_tooth_thickness == pytest.approx(3.1416, abs=7e-4)


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "шестерня"), ("cp932", "歯車"), ("gbk", "齿轮"), ("gbk", "轮")]
)
def test_a_table_in_another_code_page_is_refused_until_it_is_named(cli, encoding, name):
    Path("t.csv").write_bytes(f"name,module,teeth\n{name},2,20\n".encode(encoding))
    done = cli("batch t.csv -o out --machine fanuc-wedm")
    assert done.code == 2 and "--encoding" in done.err
    assert cli(f"batch t.csv -o out --machine fanuc-wedm --encoding {encoding}").code == 0
    assert next(csv.DictReader(Path("out/summary.csv").read_text("utf-8-sig").splitlines()))["name"] == name
