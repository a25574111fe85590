import math

import numpy as np
import pytest
from support import DATA, SAMPLES, tooth

import gearcam
from gearcam.gear.profile import Side
from gearcam.strength.beam import beam_of
from gearcam.strength.lewis import lewis_section, nominal_stress
from gearcam.strength.nagamiyan import EQUATION_4_3, EQUATION_4_4, EQUATION_7_1, weakest_section


def rate(mate, **keys):
    return gearcam.rate(
        **{"module": 1, "face_width": 1, "normal_force": 1, "mate": mate, "finite_elements": False} | keys
    )


@pytest.mark.parametrize(
    ("teeth", "factor"),
    [
        (12, 0.22960),
        (14, 0.25530),
        (17, 0.28508),
        (20, 0.30769),
        (26, 0.33979),
        (50, 0.39860),
        (100, 0.43574),
        (300, 0.45822),
    ],
)
def test_lewis_factors(teeth, factor):
    """Nagamiyan (1992), table A-5.3. At 300 teeth he has 0.46364, from a search that leaves out the involute."""
    assert rate({"teeth": teeth}, teeth=teeth, root_radius=0.3).gear.lewis.form_factor == pytest.approx(
        factor, abs=5.1e-6
    )


def test_iso_factors():
    """From the closed forms of ISO 6336-3, which GEARpie confirms."""
    found = rate({"teeth": 24, "profile_shift": 0.1715}, teeth=16, module=4.5, profile_shift=0.1817)
    factors = [
        (gear.iso.form_factor, gear.iso.stress_correction)
        for gear in (found.gear, found.mate, rate({"teeth": 25}, teeth=25).gear)
    ]
    assert np.array(factors) == pytest.approx(np.array([(1.685, 1.848), (1.580, 1.912), (1.532, 1.859)]), abs=5.1e-4)


@pytest.mark.parametrize(("teeth", "factors"), [((21, 35), (0.34, 0.37)), ((35, 135), (0.41, 0.45))])
def test_agma_j(teeth, factors):
    """The tables of AGMA 908-B89, at second hand. They give two digits, and thin the tooth by shifting the rack."""
    thinned = {"profile_shift": -0.024 / 2 / math.tan(math.radians(20))}
    thinned["addendum"] = 1 - thinned["profile_shift"]
    found = rate(
        {"teeth": teeth[1]} | thinned, teeth=teeth[0], root_radius=0.25, center_distance=sum(teeth) / 2, **thinned
    )
    assert (found.gear.agma.geometry_factor, found.mate.agma.geometry_factor) == pytest.approx(factors, abs=0.005)


@pytest.mark.parametrize(
    ("angle", "section", "load_angle", "arm"),
    [(20, 7.2975, 18.245, 2.629), (30, 8.0606, 30.794, 3.631), (38, 8.6841, 39.649, 4.457)],
)
def test_vaghelas_section(angle, section, load_angle, arm):
    """Vaghela (2019), tables 5.5 to 5.14, recomputed."""
    found = rate({"teeth": 47}, teeth=25, module=4, drive_pressure_angle=angle).gear.vaghela
    assert found.thickness == pytest.approx(section, abs=5.1e-5)
    assert (found.load_angle, found.arm) == pytest.approx((load_angle, arm), abs=5.1e-4)


@pytest.mark.parametrize(
    ("above_pitch", "lewis", "weakest", "stress"),
    [
        (0.30, (0.912, 0.759), (0.914, 0.763, 0.327), 7.43),
        (0.15, (0.924, 0.628), (0.926, 0.630, 0.299), 6.55),
        (0.00, (0.944, 0.501), (0.948, 0.505, 0.267), 5.58),
        (-0.15, (0.976, 0.380), (0.983, 0.386, 0.234), 4.56),
    ],
)
def test_nagamiyans_model_6(above_pitch, lewis, weakest, stress):
    """Nagamiyan (1992), cases 5 to 8, in inches. His own figures hold to 1.5 %."""
    model = tooth(module=0.5, teeth=20, dedendum=1.156, root_radius=0.31)
    flank = model.profile.upper
    beam = beam_of(model, Side.UPPER, flank.base_angle + math.acos(flank.r_base / (5 + above_pitch)))
    found = weakest_section(beam)[:3]
    assert lewis_section(beam) == pytest.approx(lewis, rel=0.015) and found == pytest.approx(weakest, rel=0.015)
    assert EQUATION_7_1.factor(*found) * nominal_stress(*found[:2], beam.load_angle) == pytest.approx(stress, rel=0.015)


@pytest.mark.parametrize(("angle", "equation"), [(20, EQUATION_4_3), (14.5, EQUATION_4_4)])
def test_the_log_linear_equations_follow_from_dolan_and_broghamers_data(angle, equation):
    data = np.loadtxt(DATA / "photoelastic.csv", delimiter=",", skiprows=3)
    _, radius, arm, thickness, stress, load_angle = data[data[:, 0] == angle].T
    factors = stress / np.vectorize(nominal_stress)(thickness, arm, np.radians(load_angle))
    terms = np.log([np.full(len(arm), math.e), thickness / radius, thickness / arm]).T
    scale, *powers = np.linalg.lstsq(terms, np.log(factors))[0]
    assert (math.exp(scale), *powers) == pytest.approx(equation, abs=0.0051)


def test_a_method_gives_no_figure_where_it_has_no_meaning():
    gear = rate({"teeth": 60}, teeth=60, drive_pressure_angle=28).gear
    assert [method.stress for method in (gear.iso, gear.agma, gear.nagamiyan, gear.vaghela)] == [None] * 4
    assert "asymmetric" in gear.iso.notes[0] and gear.lewis.stress


def test_torque_power_and_force_are_one_load():
    by_torque = gearcam.rate(SAMPLES / "pair.toml", finite_elements=False)
    assert by_torque.gear.iso.stress == pytest.approx(2148 / 40 * 1.532 * 1.859, rel=5e-4)
    for load in ({"load.power": 107.4 * math.pi / 30, "speed": 1000}, {"normal_force": by_torque.normal_force}):
        other = gearcam.rate(SAMPLES / "pair.toml", finite_elements=False, application_factor=1.5, **load)
        assert other.gear.iso.stress == pytest.approx(1.5 * by_torque.gear.iso.stress)


def test_a_rating_names_what_is_missing(cli):
    done = cli("rate -m 4 -z 25")
    assert done.code == 2 and all(word in done.err for word in ("mate", "torque", "face_width"))
