"""Tangent-continuous arcs through exact curves, with few arcs.

Biarcs match the curve's direction at every other joint, which wastes freedom. Here each joint lies on
the curve and each arc sets off as the last one arrived. With joints spaced evenly in the integral of
|dk/ds|^(1/3), and the two end arcs shorter by 1/sqrt(2), the error settles into the even ripple of the
best quadratic spline, and the arcs are 1.45 times as long as biarcs of the same error.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from gearcam.curves.curve import Chain, Curve, chain_at
from gearcam.curves.distance import SegmentTable
from gearcam.curves.segment import Floats, Points, Samples, Segment, unit

_RIPPLE = 216 / math.sqrt(3)  # an arc of length l strays by l^3 * |dk/ds| / _RIPPLE
_END_SHARE = math.sqrt(0.5)
_SMOOTH = 1e-3  # a smaller change of direction between two curves is no corner


@dataclass(frozen=True)
class FitLimits:
    tolerance: float
    inside_radius: float = 0.0  # no arc may turn right more tightly
    shortest: float = 0.0  # a shorter curve is fitted together with its neighbor


def fit_arcs(chain: Chain, limits: FitLimits) -> list[Segment]:
    """Lines and arcs within the tolerance. Corners stay corners, and all other joints are tangent."""
    path: list[Segment] = []
    for run in _runs(chain, limits.shortest):
        exact = run[0].segment if len(run) == 1 else None
        path += [exact] if exact else _fit(run, 0, len(run), limits)
    return path


def _runs(chain: Chain, shortest: float) -> list[list[Curve]]:
    runs = [[chain[0]]]
    for curve in chain[1:]:
        last = runs[-1]
        is_smooth = abs(curve.ends.tangents[0] - last[-1].ends.tangents[1]) < _SMOOTH
        if is_smooth and min(curve.length, sum(part.length for part in last)) < shortest:
            last.append(curve)
        else:
            runs.append([curve])
    return runs


def _fit(run: Chain, first: float, last: float, limits: FitLimits, depth: int = 0) -> list[Segment]:
    stations = np.linspace(first, last, 160 * len(run) + 1)
    samples = chain_at(run, stations)
    steps = np.abs(np.diff(samples.points))
    # From the tangents rather than the curvature, which is infinite where an involute leaves its base circle.
    bends = np.angle(samples.tangents[1:] / samples.tangents[:-1]) / np.maximum(steps, 1e-15)
    density = np.cbrt(np.abs(np.gradient(bends)) * steps**2) + 1e-4 * steps
    effort = np.concatenate([[0], np.cumsum(density)])
    ideal = effort[-1] / np.cbrt(_RIPPLE * limits.tolerance) + 2 * (1 - _END_SHARE)
    fewest = max(2, math.ceil(ideal - 0.4))
    for count in range(fewest, fewest + 3) if fewest <= 12 else ():
        spans = np.array([_END_SHARE, *[1] * (count - 2), _END_SHARE])
        for _ in range(5):
            joints = np.interp(np.append(0, np.cumsum(spans)) / spans.sum() * effort[-1], effort, stations)
            arcs = _thread(chain_at(run, joints))
            errors = _errors(arcs, joints, stations, samples.points) / limits.tolerance
            # Halving ends at a size that no control resolves; the simulation has the last word.
            if depth > 10 or (errors.max() <= 1 and _can_be_cut(arcs, limits)):
                return arcs
            if errors.mean() > 1.8:
                break
            spans *= np.maximum(errors / errors.max(), 0.2) ** -0.17
    middle = float(np.interp(effort[-1] / 2, effort, stations))
    return _fit(run, first, middle, limits, depth + 1) + _fit(run, middle, last, limits, depth + 1)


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
    return not any(abs(arc.sweep) > 3 or (arc.sweep < 0 and arc.radius < limits.inside_radius) for arc in arcs)
