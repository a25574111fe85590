"""Tangent-continuous arcs through exact curves, with few arcs.

Biarcs match the curve's direction at every other joint, which wastes freedom. Here each joint lies on
the curve and each arc sets off as the last one arrived. With joints spaced evenly in the integral of
|dk/ds|^(1/3), and the two end arcs shorter by 1/sqrt(2), the error settles into the even ripple of the
best quadratic spline, and the arcs are 1.45 times as long as biarcs of the same error.
"""

import cmath
import math
from itertools import pairwise

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from gearcam.curves.curve import Chain, Curve, chain_at
from gearcam.curves.distance import SegmentTable
from gearcam.curves.segment import Floats, Points, Samples, Segment, reverse, unit

_RIPPLE = 216 / math.sqrt(3)  # an arc of length l strays by l^3 * |dk/ds| / _RIPPLE
_END_SHARE = math.sqrt(0.5)
_SMOOTH = 1e-3  # a smaller change of direction between two curves is no corner
_SHARP = 0.3  # a corner that stays one if its curves arrive a little askew


class FitLimits(Struct, frozen=True):
    tolerance: float
    inside: float = 0.0  # no arc may turn right on a smaller radius; if negative, left
    shortest: float = 0.0  # a shorter curve is fitted together with its neighbor


def fit_arcs(chain: Chain, limits: FitLimits) -> list[Segment]:
    """Lines and arcs within the tolerance. Corners stay corners, and all other joints are tangent."""
    runs = _runs(chain, limits.shortest)
    sharp = [False, *(_turn(a[-1], b[0]) > _SHARP for a, b in pairwise(runs)), False]
    return [arc for run, ends in zip(runs, pairwise(sharp), strict=True) for arc in _fit_run(run, limits, *ends)]


def _turn(before: Curve, after: Curve) -> float:
    return abs(cmath.phase(after.ends.tangents[0] / before.ends.tangents[1]))


def _runs(chain: Chain, shortest: float) -> list[list[Curve]]:
    runs = [[chain[0]]]
    for curve in chain[1:]:
        last = runs[-1]
        if _turn(last[-1], curve) <= _SMOOTH and min(curve.length, sum(part.length for part in last)) < shortest:
            last.append(curve)
        else:
            runs.append([curve])
    return runs


def _fit_run(run: Chain, limits: FitLimits, starts_at_corner: bool, ends_at_corner: bool) -> list[Segment]:
    if len(run) == 1 and (exact := run[0].segment):
        return [exact]
    if ends_at_corner and not starts_at_corner:
        backward = [curve.reversed() for curve in reversed(run)]
        return reverse(_fit(backward, 0, len(run), replace(limits, inside=-limits.inside), is_free=True))
    return _fit(run, 0, len(run), limits, is_free=starts_at_corner)


def _fit(
    run: Chain, first: float, last: float, limits: FitLimits, depth: int = 0, is_free: bool = False
) -> list[Segment]:
    """`is_free` at a corner, where the first arc need not set off along the curve. That saves a third of an arc."""
    stations = np.linspace(first, last, 160 * len(run) + 1)
    samples = chain_at(run, stations)
    steps = np.abs(np.diff(samples.points))
    # From the tangents rather than the curvature, which is infinite where an involute leaves its base circle.
    bends = np.angle(samples.tangents[1:] / samples.tangents[:-1]) / np.maximum(steps, 1e-15)
    density = np.cbrt(np.abs(np.gradient(bends)) * steps**2) + 1e-4 * steps
    effort = np.concatenate([[0], np.cumsum(density)])
    first_share = 1 if is_free else _END_SHARE
    ideal = effort[-1] / np.cbrt(_RIPPLE * limits.tolerance) + 2 - _END_SHARE - first_share
    fewest = max(2, math.ceil(ideal - 0.4))
    for count in range(fewest, fewest + 3) if fewest <= 12 else ():
        spans = np.array([first_share, *[1] * (count - 2), _END_SHARE])
        for _ in range(6):
            joints = np.interp(np.append(0, np.cumsum(spans)) / spans.sum() * effort[-1], effort, stations)
            at_joints = chain_at(run, joints)
            if is_free:
                halfway = np.interp(spans[0] / spans.sum() / 2 * effort[-1], effort, stations)
                at_joints.tangents[0] = _heading(at_joints.points[:2], chain_at(run, np.array([halfway])).points[0])
            arcs = _thread(at_joints)
            errors = _errors(arcs, joints, stations, samples.points) / limits.tolerance
            # Halving ends at a size that no control resolves; the simulation has the last word.
            if depth > 10 or (errors.max() <= 1 and _can_be_cut(arcs, limits)):
                return arcs
            if errors.mean() > 1.8:
                break
            spans *= np.maximum(errors / errors.max(), 0.2) ** -0.17
    middle = float(np.interp(effort[-1] / 2, effort, stations))
    return _fit(run, first, middle, limits, depth + 1, is_free) + _fit(run, middle, last, limits, depth + 1)


def _heading(ends: Points, between: complex) -> complex:
    """How the arc through three points sets off."""
    return unit(complex((between - ends[0]) * (ends[1] - ends[0]) / (ends[1] - between)))


def _thread(joints: Samples) -> list[Segment]:
    """Arcs through the joints. The last inner joint gives way a little, so that the end is tangent too."""
    points, tangent = joints.points.tolist(), complex(joints.tangents[0])
    arcs = []
    for index in range(1, len(points)):
        start = points[index - 1]
        if index == len(points) - 2:
            # Every pair of arcs between two directed points has its joint on this one arc.
            locus = Segment(start, points[-1], cmath.phase(joints.tangents[-1] / tangent))
            points[index] = _project(points[index], locus)
        arcs.append(Segment.leaving(start, tangent, points[index]))
        tangent = arcs[-1].tangent(1)
    return arcs


def _project(point: complex, onto: Segment) -> complex:
    if onto.is_arc:
        return onto.center + unit(point - onto.center) * onto.radius
    return onto.start + onto.tangent(0) * ((point - onto.start) / onto.tangent(0)).real


def _errors(arcs: list[Segment], joints: Floats, stations: Floats, points: Points) -> Floats:
    owners = np.clip(np.searchsorted(joints, stations) - 1, 0, len(arcs) - 1)
    errors = np.full(len(arcs), 1e-15)
    np.maximum.at(errors, owners, SegmentTable(arcs).distances(points, owners))
    return errors


def _can_be_cut(arcs: list[Segment], limits: FitLimits) -> bool:
    return not any(abs(a.sweep) > 3 or (a.sweep * limits.inside < 0 and a.radius < abs(limits.inside)) for a in arcs)
