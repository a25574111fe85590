"""Plane geometry, against shapely on dense polylines."""

import cmath
from itertools import pairwise

import numpy as np
import pytest
from support import brute, tooth

from gearcam.curves.curve import Curve, chain_points
from gearcam.curves.distance import SegmentTable
from gearcam.curves.fit import FitLimits, fit_arcs
from gearcam.curves.reach import reach
from gearcam.curves.segment import Segment, polyline


def there_and_back(points):
    return np.append(points, points[-2:0:-1])


@pytest.mark.parametrize("tolerance", [1e-4, 1e-3, 1e-2])
@pytest.mark.parametrize("root", ["trochoid", "circular", "bezier"])
def test_arcs_hold_the_tolerance_and_turn_only_at_corners(root, tolerance):
    gap = tooth(root=root, teeth=14, drive_pressure_angle=28).outline.period
    arcs = fit_arcs(gap, FitLimits(tolerance))
    strays = brute.distances(chain_points(gap, 1e-6), there_and_back(polyline(arcs, 1e-6)))
    assert tolerance / 5 < strays.max() < tolerance * 1.01 + 2e-6
    # Two at the tips, and one where the rack undercuts the coast flank.
    assert sum(abs(cmath.phase(b.tangent(0) / a.tangent(1))) > 1e-6 for a, b in pairwise(arcs)) == 2 + (
        root == "trochoid"
    )


def test_the_nearest_segment_is_found_at_any_distance():
    path = [Segment(0, 10), Segment(10, 10.2, 3.0), Segment(10.2, 20 + 5j, -1.0), Segment(20 + 5j, 30j, 2.0)]
    points = np.random.default_rng(1).uniform(-20, 40, (2000, 2)) @ [1, 1j]
    expected = brute.distances(points, there_and_back(polyline(path, 1e-6)))
    assert SegmentTable(path).nearest(points, 0.1)[0] == pytest.approx(expected, abs=2e-6)


def test_a_tool_bridges_a_square_corner_with_its_own_radius():
    left = reach((Curve(Segment(0, 10)), Curve(Segment(10, 10 - 10j))), 2.0)
    assert left.bridges[0].radius == pytest.approx(2, abs=1e-4)
    assert left.stocks[0] == pytest.approx(2 * (2**0.5 - 1), abs=1e-3)
