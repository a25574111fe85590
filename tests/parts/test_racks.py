"""Racks and wheel bodies."""

import math
import random

import numpy as np
import pytest
import shapely
from support import SAMPLES, brute, codes, faults, rs274, simulate
from support.random_parts import post_part, random_part_job

import gearcam
from gearcam.job.designs import design_of

RACK = {"module": 2, "teeth": 6, "height": 13}
CUTS = [
    {"machine": "fanuc-wedm", "offsets": [0.2, 0.14]},
    {"machine": "sodick-wedm", "compensation": "computer", "wire_tabs": 2},
    {"machine": "grbl", "tool_diameter": 1.3, "tabs": 3},
    {"machine": "linuxcnc", "tool_diameter": 1.3, "rough_diameter": 3, "compensation": "control"},
    {"machine": "grbl-laser", "tool_diameter": 0.2},
]
PARTS = [
    {"rack": RACK | {"drive_pressure_angle": 28, "holes": {"count": 2, "diameter": 4}}},
    {"gear": {"module": 2, "teeth": 36, "bore": 8, "spokes": 4}},
    {
        "gear": {
            "module": 2,
            "teeth": 24,
            "internal": True,
            "outside_diameter": 75,
            "holes": {"count": 3, "diameter": 4, "circle": 64},
        }
    },
    {"profile": {"file": str(SAMPLES / "cam.dxf")}},
    {
        "plate": {
            "size": [90, 80],
            "parts": [{"gear": {"module": 2, "teeth": 12, "bore": 6}, "count": 2}, {"rack": RACK}],
        }
    },
]


def solid(**tables):
    return design_of(gearcam.Job(**tables)).plate.contours[-1].polygon(1e-5)


@pytest.mark.parametrize("cut", CUTS, ids=lambda cut: cut["machine"])
@pytest.mark.parametrize("part", PARTS, ids=["rack", "spokes", "ring", "drawing", "plate"])
def test_every_kind_of_part_is_cut_by_every_process(part, cut, tmp_path):
    program = gearcam.post(**part, **cut, face_width=2)
    assert program.verification.passed
    assert gearcam.simulate(program, **part, **cut, face_width=2).passed
    assert "passed" in program.write_sheet(tmp_path / "sheet.html").read_text("utf-8")
    moved = gearcam.simulate(program, **part, **cut, face_width=2, origin=[0.01, 0])
    assert not moved.passed


@pytest.mark.parametrize(
    ("module", "pitch_height", "pin", "size"),
    [(1.5, 15.5, 3, 18.149), (2, 22, 4, 25.532), (10, 89, 20, 106.659), (1, 14, 1.7, 15.1774)],  # YYC's catalog; KHK's
)
def test_the_size_over_a_pin_is_the_makers(module, pitch_height, pin, size):
    rack = {"module": module, "teeth": 10, "height": pitch_height}
    assert gearcam.check(rack=rack, pin_diameter=pin).shapes.sizes["back to top of pin"] == pytest.approx(
        size, abs=6e-4
    )


def test_a_pin_rests_in_an_asymmetric_gap_at_the_stated_height():
    rack = RACK | {"drive_pressure_angle": 30, "backlash": 0.1}
    sizes = gearcam.check(rack=rack).shapes.sizes
    free = shapely.box(4, -3, 8.5, 9).difference(solid(rack=rack).buffer(sizes["pin diameter"] / 2, quad_segs=256))
    lowest = free.bounds[1] + sizes["pin diameter"] / 2 + sizes["back to pitch line"]
    assert lowest == pytest.approx(sizes["back to top of pin"], abs=1e-4)


@pytest.mark.parametrize("angle", [20, 30])
def test_two_racks_butted_are_one_long_rack(angle):
    short, long = (solid(rack=RACK | {"teeth": teeth, "drive_pressure_angle": angle}) for teeth in (6, 12))
    butted = short.union(shapely.transform(short, lambda rows: rows + np.array([12 * math.pi, 0])))
    assert butted.symmetric_difference(long).area < 1e-6


def test_rs274_follows_a_racks_flanks_at_the_tools_radius(judge):
    program = gearcam.post(
        rack=RACK, machine="linuxcnc", tool_diameter=1, face_width=1, step_down=2, compensation="control"
    )
    cuts = [rs274.points_along(motion, 1e-5) for motion in judge(program.text).motions if motion.z < 0]
    heights = np.linspace(-1.9, 2, 9)
    flank = math.pi / 2 + heights * math.tan(math.radians(20)) + 1j * heights  # ISO 53, drawn by hand
    points = (flank[:, None] + 2 * math.pi * np.arange(6)).ravel()
    assert brute.distances_to_paths(points, cuts) == pytest.approx(0.5, abs=0.002)


def test_a_gear_on_a_rack():
    result = gearcam.check(gearcam.Job(gear={"module": 3, "teeth": 20}, rack={"teeth": 12, "height": 32}))
    angle = math.radians(20)  # KHK's handbook, the contact ratio of a spur gear and a rack
    ratio = (math.sqrt(33**2 - (30 * math.cos(angle)) ** 2) + 3 / math.sin(angle) - 30 * math.sin(angle)) / (
        3 * math.pi * math.cos(angle)
    )
    # The root's radius of 0.38 is a rounded figure, and ends the involute a hair early.
    assert result.passed and result.rack_mesh.drive_contact_ratio == pytest.approx(ratio, abs=1e-4)
    assert (result.rack_mesh.mounting_distance, result.rack_mesh.travel) == pytest.approx((62, 60 * math.pi))
    drawn = [workpiece.outline.polygon(1e-4) for workpiece in result._design.plate.workpieces]
    assert drawn[0].intersection(drawn[1]).area < 0.01 and drawn[0].distance(drawn[1]) < 0.001
    assert "pitch-mismatch" in codes(gearcam.check(gear={"module": 3, "teeth": 20}, rack={"teeth": 12, "module": 2}))


def test_flags_of_a_gear_apply_to_a_rack(cli):
    assert cli("check -m 2 -z 9 --set rack.height=12 --json").json["shapes"]["sizes"]["length"] == pytest.approx(
        18 * math.pi
    )
    assert "bore is for a gear" in cli("check", SAMPLES / "rack.toml", "--bore", 5).err
    assert "gears only" in cli("rate", SAMPLES / "rack.toml").err


def test_spokes_are_as_wide_as_stated():
    gear = {"module": 2, "teeth": 60, "spokes": {"count": 5, "width": 7, "hub": 30, "rim": 100}}
    windows = [contour.polygon(1e-5) for contour in design_of(gearcam.Job(gear=gear)).plate.contours[:-1]]
    assert len(windows) == 5 and windows[0].distance(windows[1]) == pytest.approx(7)
    assert windows[0].distance(shapely.Point(0, 0)) == pytest.approx(15, abs=1e-4)
    assert np.hypot(*windows[0].exterior.xy).max() == pytest.approx(50)


@pytest.mark.parametrize(
    ("body", "code", "passes"),
    [
        ({"spokes": {"count": 5, "width": 1}}, "thin-web", True),
        ({"spokes": {"count": 5, "rim": 110}}, "thin-rim", True),
        ({"spokes": {"count": 5, "rim": 117}}, "contours-cross", False),
        ({"holes": {"count": 4, "diameter": 6, "circle": 22}, "bore": 20}, "contours-cross", False),
        ({"holes": {"count": 4, "diameter": 6, "circle": 200}}, "contours-cross", False),
    ],
)
def test_a_body_that_is_weak_or_impossible(body, code, passes):
    result = gearcam.check(module=2, teeth=60, **body)
    assert code in codes(result) and result.passed == passes


def test_a_small_pinion_is_held_by_tabs():
    keys = {"module": 2, "teeth": 8, "profile_shift": 0.5, "addendum": 0.9, "tool_diameter": 1.5, "face_width": 4}
    program = gearcam.post(machine="grbl", tabs=3, **keys)
    assert not faults(program) and "M0\n" not in program.text


@pytest.mark.parametrize("seed", range(8))
def test_random_parts_pass_their_proof(seed, tmp_path):
    outcome = post_part(random_part_job(random.Random(seed), tmp_path))
    assert isinstance(outcome, str) or outcome.passed


def test_a_ring_that_is_cut_free_with_no_stop_fails_although_its_slug_was_most_of_it():
    keys = {"module": 2, "teeth": 40, "internal": True, "outside_diameter": 100, "tool_diameter": 1, "face_width": 0.3}
    before, _, after = gearcam.post(machine="grbl", **keys).text.rpartition("\nM0\n")
    assert "loose-part" in codes(simulate(f"{before}\n{after}", "grbl", **keys))
