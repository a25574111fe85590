"""Sizes as drawn, splines, bores, sprockets, clock wheels and cavities. Each is measured on its exported outline."""

import math
import re

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq
from shapely import affinity
from support import SAMPLES, codes

import gearcam
from gearcam.job.designs import design_of


@pytest.fixture
def outline(tmp_path):
    def exported(job=None, **keys):
        gearcam.export(job, tmp_path / "outline.csv", **keys)
        return shapely.Polygon(np.loadtxt(tmp_path / "outline.csv", delimiter=",", skiprows=1)[:, :2])

    return exported


def with_pins(polygon, teeth, pin, is_hub=False):
    """A pin slides along the axis of a gap until it touches."""
    axis = 0 if is_hub else math.pi / teeth
    free = polygon.buffer(-pin / 2, quad_segs=256) if is_hub else polygon.buffer(pin / 2, quad_segs=256)
    center = shapely.LineString([(0, 0), (1e4 * math.cos(axis), 1e4 * math.sin(axis))]).intersection(free).length
    return 2 * center * (math.cos(math.pi / 2 / teeth) if teeth % 2 else 1) + (-pin if is_hub else pin)


def limits(result, name):
    return next((limit.least, limit.most) for limit in result.gear.limits if name in limit.size)


@pytest.mark.parametrize(
    ("designation", "teeth", "pin", "published", "form"),
    [  # DIN 5480-1:2006, figure 6, with the one figure that it rounds loosely recomputed
        ("DIN 5480 - W 120 x 3 x 38 x 8f", 38, 6, (125.956, 126.017), 113.91),
        ("N120\u00d73\u00d730\u00d738\u00d79H DIN5480", 38, 5.25, (109.169, 109.2645), 119.49),
    ],
)
def test_din_5480(outline, designation, teeth, pin, published, form):
    result = gearcam.check(designation=designation, pin_diameter=pin)
    assert limits(result, "pins") == pytest.approx(published, abs=0.002)
    assert result.gear.required_form_diameter == pytest.approx(form)
    assert (result.gear.form_diameter > form) == result.gear.internal
    measured = with_pins(outline(designation=designation), teeth, pin, result.gear.internal)
    assert measured == pytest.approx(sum(published) / 2, abs=0.003)


@pytest.mark.parametrize(
    ("designation", "widths", "form"),
    [  # ISO 4156-1, annex A, as an open implementation quotes it
        ("INT 25z x 1m x 30P x 5H ISO 4156", (1.593, 1.626), 26.20),
        ("ISO 4156 EXT 25z x 1,0m x 30P x 4h", (1.536, 1.555), 23.89),
        ("EXT 25z x 1m x 30P x 5js", (1.544, 1.576), 23.93),
    ],
)
def test_iso_4156(designation, widths, form):
    result = gearcam.check(designation=designation)
    found = limits(result, "thickness")
    assert sorted(math.pi - each if result.gear.internal else each for each in found) == pytest.approx(widths, abs=6e-4)
    assert result.gear.required_form_diameter == pytest.approx(form, abs=0.005)


def test_ansi_b92_1_as_on_a_production_drawing(outline):
    designation = "ANSI B92.1-1996 Internal, 18 teeth, 16/32 pitch, 30\u00b0 flat root, side fit, class 5"
    least, most = limits(gearcam.check(designation=designation, pin_diameter=3), "pins")
    assert most == pytest.approx(23.832, abs=0.002)
    assert with_pins(outline(designation=designation), 18, 3, is_hub=True) == pytest.approx(
        (least + most) / 2, abs=0.003
    )


@pytest.mark.parametrize(
    ("hub", "shaft", "teeth"),
    [
        ("N 30x2x14x9H", "W 30x2x14x8f", 14),
        ("INT 24z x 2m x 45 x 6H", "EXT 24z x 2m x 45 x 6e", 24),
        ("INT 20z x 1m x 37.5 x 5H", "EXT 20z x 1m x 37.5 x 5f", 20),
        ("INT 9T 16/32 30 flat side class 5", "EXT 9T 16/32 30 flat side class 5", 9),
        ("INT 20T 16/32 30 flat major class 5", "EXT 20T 16/32 30 flat major class 5", 20),
        ("INT 30T 24/48 45 class 6", "EXT 30T 24/48 45 class 6", 30),
        ("ISO 14 INT 6x23x26", "ISO 14 EXT 6x23x26", 6),
    ],
)
def test_a_shaft_enters_its_hub_with_little_play(outline, hub, shaft, teeth):
    hole, solid = outline(designation=hub), outline(designation=shaft)
    assert hole.contains(solid) and not hole.contains(affinity.rotate(solid, 20 / teeth, origin=(0, 0)))
    sizes = gearcam.check(designation=hub, mating=shaft).shapes.sizes
    assert (
        0
        <= sizes["least clearance"]
        < sizes["greatest clearance"]
        < 0.15 * math.pi * math.sqrt(solid.area / math.pi) * 2 / teeth
    )


@pytest.mark.parametrize(
    ("designation", "words"),
    [
        ("W 30x2x15x8f", "is it 14"),
        ("N 30x2x14", "needs a fit"),
        ("INT 13T 16/32 30 flat", "its class"),
        ("INT 13T 16/32 30 flat class 5 left", "left"),
        ("ISO 14 INT 6x23x27", "nearest"),
        ("hex", "write it like"),
    ],
)
def test_a_designation_is_never_guessed(designation, words):
    with pytest.raises(gearcam.InputError, match=words):
        gearcam.check(designation=designation)


def test_a_cutter_must_reach_a_splines_form_circle():
    keys = {"machine": "grbl", "face_width": 1, "designation": "N 30x2x14x9H"}
    assert gearcam.post(**keys, tool_diameter=0.6).passed
    with pytest.raises(gearcam.Refusal, match="the largest diameter that works"):
        gearcam.post(**keys, tool_diameter=1)


def test_a_spline_as_the_bore_of_a_gear():
    for bore in ("N 30x2x14x9H", "ISO 14 INT 6x23x26"):
        program = gearcam.post(module=3, teeth=24, bore_spline=bore, machine="fanuc-wedm", offsets=[0.18, 0.14])
        assert program.passed and "spline, skim 1" in [each.operation for each in program.operations]


@pytest.mark.parametrize(
    ("keys", "sizes"), [({}, (54.4, 54.5)), ({"teeth": 33}, (56, 56.1)), ({"internal": True}, (46.8, 46.9))]
)
def test_teeth_are_cut_to_the_middle_of_their_limits_over_pins(outline, keys, sizes):
    keys = {"teeth": 32, "diametral_pitch": 16, "over_pins": sizes, "pin_diameter": 2.7432} | keys
    measured = with_pins(outline(**keys), keys["teeth"], 2.7432, "internal" in keys)
    assert measured == pytest.approx(sum(sizes) / 2, abs=0.002)


def test_a_span_a_fit_and_diameters():
    gear = gearcam.check(module=3, teeth=24, span=32.8266, span_teeth=4, tip_diameter=80.4).gear
    assert gear.profile_shift == pytest.approx(0.4, abs=1e-4) and gear.tip_diameter == pytest.approx(
        80.4
    )  # KHK's example
    fitted = gearcam.check(module=4, teeth=25, thickness_fit="27cd", root_diameter=89.5)  # the example of DIN 3967
    assert limits(fitted, "thickness") == pytest.approx((2 * math.pi - 0.17, 2 * math.pi - 0.07))
    assert (fitted.gear.tooth_thickness, fitted.gear.root_diameter) == pytest.approx((2 * math.pi - 0.12, 89.5))


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"tooth_thickness": 6.25, "thickness_fit": "cd25"}, ("tooth_thickness", "thickness_fit")),
        ({"tooth_thickness": [6.1, 6.2], "backlash": 0.01}, ("tooth_thickness", "backlash")),
        ({"tooth_thickness": 7}, ("tooth_thickness", "profile_shift")),
    ],
)
def test_sizes_that_contradict_each_other_are_both_named(keys, named):
    (fault,) = gearcam.check(module=4, teeth=25, **keys).findings
    assert fault.code == "sizes-contradict" and all(name in fault.message for name in named)


def test_the_sheet_shows_each_limit_beside_the_simulated_size(tmp_path):
    sheet = gearcam.post(SAMPLES / "as-drawn.toml").write_sheet(tmp_path / "sheet.html").read_text("utf-8")
    simulated = re.search(r"2\.143 to 2\.1455 inch; simulated (\S+) to (\S+) inch", sheet).groups()
    assert list(map(float, simulated)) == pytest.approx(
        [2.14425] * 2, abs=0.001
    )  # the pins magnify the tolerance five times


@pytest.mark.parametrize("internal", [False, True])
def test_a_chamfer_and_a_relief_take_what_they_state(outline, internal):
    gear = {"module": 4, "teeth": 40, "internal": internal}
    plain = outline(**gear)
    tip, sign = (76, -1) if internal else (84, 1)
    for keys, height in (({"tip_chamfer": 0.3}, 0.3), ({"tip_relief": 0.05, "tip_relief_height": 2}, 2)):
        cut = shapely.get_coordinates(outline(**gear, **keys))
        taken, depths = shapely.distance(shapely.points(cut), plain.exterior), sign * (tip - np.hypot(*cut.T))
        assert taken[depths > height + 1e-3].max() < 0.001
        assert gearcam.post(**gear, **keys, machine="fanuc-wedm").passed

    def land(polygon):
        points = shapely.get_coordinates(polygon) @ np.array([1, 1j])
        angles = np.angle(points[np.abs(np.abs(points) - tip) < 2e-6]) + (0 if internal else math.pi / 40)
        return np.ptp(angles % (math.tau / 40))

    base = 80 * math.cos(math.radians(20))  # ISO 21771: a relief turns the flank's point by itself over the base radius
    assert land(plain) - land(outline(**gear, **keys)) == pytest.approx(2 * 0.05 / base, rel=0.01)


@pytest.mark.parametrize(
    ("bore", "across"), [(0.5, 0.560), (0.75, 0.837), (1, 1.114), (2, 2.223)]
)  # Machinery's Handbook
def test_ansi_keyways(bore, across):
    job = gearcam.Job(units="inch", gear={"module": 4, "teeth": 30, "bore": bore, "keyway": "ansi"})
    low, high = design_of(job).plate.contours[0].box
    assert (high - low).real / 25.4 == pytest.approx(across, abs=1e-3)


@pytest.mark.parametrize(
    ("keys", "size"),
    [
        ({"bore": 20, "bore_fit": "H7"}, (20.0105, 20.0105)),  # ISO 286: +21 um
        ({"bore": 6, "bore_flat": 5.5}, (5.5, 6)),
        ({"bore_hex": 12.7}, (14.665, 12.7)),
    ],
)
def test_other_bores(keys, size):
    low, high = design_of(gearcam.Job(gear={"module": 3, "teeth": 20, **keys})).plate.contours[0].box
    assert high - low == pytest.approx(complex(*size), abs=5e-4)
    assert gearcam.post(
        module=3, teeth=20, **keys, machine="grbl", tool_diameter=2, face_width=1, corner_relief=True
    ).passed


@pytest.mark.parametrize(
    ("chain", "teeth", "pitch", "roller"),
    [("08B", 17, 12.7, 8.51), ("04", 9, 6, 4), ("40", 17, 12.7, 7.9248), ("25", 60, 6.35, 3.302)],
)
def test_a_chain_seats_and_swings_out(outline, chain, teeth, pitch, roller):
    solid = outline(sprocket={"chain": chain, "teeth": teeth})
    seats = pitch / 2 / math.sin(math.pi / teeth) * np.exp(1j * math.pi * (2 * np.arange(teeth) + 1) / teeth)
    swung = seats[0] + (seats[1] - seats[0]) * np.exp(-1j * np.linspace(0, 1.2, 200))
    seated, leaving = (shapely.distance(solid, shapely.points(each.real, each.imag)) for each in (seats, swung))
    assert seated == pytest.approx(roller / 2, abs=1e-3) and leaving.min() > roller / 2 - 1e-3
    assert (
        solid.distance(shapely.Point((swung[0] * np.exp(0.5j / teeth)).real, (swung[0] * np.exp(0.5j / teeth)).imag))
        < roller / 2 - 0.1
    )


@pytest.mark.parametrize(
    ("chain", "teeth", "outside"), [("40", 60, 9.841), ("25", 36, 3.008), ("80", 38, 12.668)]
)  # ANSI B29.1
def test_published_outside_diameters(chain, teeth, outside):
    assert gearcam.check(sprocket={"chain": chain, "teeth": teeth}, units="inch").gear.tip_diameter == pytest.approx(
        outside, abs=1e-3
    )


@pytest.mark.parametrize(
    ("teeth", "leaves", "addendum"), [(48, 6, 1.315), (64, 8, 1.475), (60, 10, 1.588), (96, 12, 1.721)]
)  # BS 978
def test_a_clock_pair_turns_without_binding(outline, teeth, leaves, addendum):
    clock = {"module": 1, "teeth": teeth, "mate_teeth": leaves}
    assert gearcam.check(clock=clock).gear.tip_diameter == pytest.approx(teeth + 2 * addendum, abs=0.002)
    wheel, pinion = outline(clock=clock), outline(clock=clock, part="mate")

    def overlap(turn, lead):
        placed = affinity.rotate(pinion, 180 + 180 / leaves - turn * teeth / leaves + lead, origin=(0, 0))
        return (
            affinity.rotate(wheel, turn, origin=(0, 0))
            .intersection(affinity.translate(placed, (teeth + leaves) / 2))
            .area
        )

    for turn in np.linspace(0, 360 / teeth, 9):
        assert overlap(turn, 0) == 0
        assert 0 < brentq(lambda lead, turn=turn: overlap(turn, lead) - 1e-4, 0, 90 / leaves) < 60 / leaves


def test_a_cavity_is_the_gear_scaled_and_is_cut_from_inside(outline):
    gear = {"module": 1, "teeth": 30}
    grown = affinity.scale(outline(**gear), 1 / 0.98, 1 / 0.98, origin=(0, 0))
    assert outline(**gear, shrinkage=0.02).symmetric_difference(grown).area / grown.length < 5e-4
    program = gearcam.post(**gear, shrinkage=0.02, machine="fanuc-wedm")
    assert "SECURE THE SLUG" in program.text and "corner-stock-left" in codes(program)


@pytest.mark.parametrize("sample", ["spline", "sprocket", "clock"])
def test_a_command_that_does_not_apply_says_so(cli, sample):
    for words in ("rate", "optimize root", "map -o map.png"):
        assert "gears only" in cli(words, SAMPLES / f"{sample}.toml").err
