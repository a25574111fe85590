import cmath

import numpy as np
import pytest
from scipy.optimize import fsolve
from support import brute, codes, tooth

import gearcam


@pytest.mark.parametrize(
    ("gear", "name", "value"),
    [
        ({"module": 3, "teeth": 24, "profile_shift": 0.4, "span_teeth": 4}, "span", 32.8266),  # KHK
        ({"module": 1, "teeth": 20, "pin_diameter": 1.7}, "over_pins", 22.2941),  # KHK
        ({"module": 1, "teeth": 21, "pin_diameter": 1.7}, "over_pins", 23.2359),  # these three by KHK's formulas
        ({"module": 1, "teeth": 40, "pin_diameter": 1.7, "internal": True}, "over_pins", 37.5951),
        ({"module": 1, "teeth": 41, "pin_diameter": 1.7, "internal": True}, "over_pins", 38.5671),
        ({"module": 10, "teeth": 12, "profile_shift": 0.3}, "chordal_thickness", 17.8256),  # SDP/SI
        ({"module": 10, "teeth": 12, "profile_shift": 0.3}, "chordal_height", 13.6657),
        ({"module": 4, "teeth": 25}, "tip_thickness", 2.8793),  # Vaghela (2019), recomputed
        ({"module": 4, "teeth": 25, "drive_pressure_angle": 30}, "tip_thickness", 2.0787),
        ({"module": 4, "teeth": 25, "drive_pressure_angle": 38}, "tip_thickness", 1.2601),
        ({"diametral_pitch": 8, "teeth": 30, "units": "inch"}, "tip_diameter", 4.0),  # (z + 2) / P
    ],
)
def test_handbook_values(gear, name, value):
    assert getattr(gearcam.check(**gear).gear, name) == pytest.approx(value, abs=6e-5)


def test_pins_on_asymmetric_teeth_rest_on_both_flanks():
    sizes = gearcam.check(module=4, teeth=24, drive_pressure_angle=35).gear
    flanks = [
        curve.at(np.linspace(0, 1, 3000)).points for curve in tooth(teeth=24, drive_pressure_angle=35).outline.period
    ]

    def gaps(place):
        return [brute.distances(np.array([complex(*place)]), flanks[i])[0] - sizes.pin_diameter / 2 for i in (1, -2)]

    start = cmath.rect(50, np.pi / 24)
    assert sizes.over_pins == pytest.approx(
        2 * np.hypot(*fsolve(gaps, [start.real, start.imag])) + sizes.pin_diameter, abs=1e-4
    )
    assert sizes.span is None and sizes.over_pins > sizes.tip_diameter


@pytest.mark.parametrize("asked", [{"pin_diameter": 0.5}, {"pin_diameter": 50}, {"span_teeth": 12}])
def test_a_size_that_cannot_be_taken_is_said_to_be_so(asked):
    assert "cannot-measure" in codes(gearcam.check(module=4, teeth=25, **asked))
