"""An entity as lines and arcs in the plan. Arcs stay arcs; other curves are fitted."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from gearcam.curves.curve import Curve
from gearcam.curves.fit import FitLimits, fit_arcs
from gearcam.curves.segment import Floats, Points, Samples, Segment, cis
from gearcam.parts.dxf.document import Drawn, Frame

_QUARTER = math.pi / 2
_NUDGE = 1e-7  # of a curve's span: at its very ends, a spline may have no direction
_FARTHEST = 1e6  # mm
_SAME_SCALE = 1e-9
_SPANS_AT_ONCE = 8  # of a spline: the fit samples a piece too thinly to see the details of more
_FIT = 0.95  # of the tolerance: the fit only samples its error


class Edge(NamedTuple):
    segment: Segment
    layer: str
    error: float = 0.0  # how far it may lie from what is drawn


class Traced(NamedTuple):
    """A curve that is known by its points and their derivatives."""

    point: Callable[[Floats], Points]
    velocity: Callable[[Floats], Points]

    def evaluate(self, shares: Floats, /) -> Samples:
        velocities = self.velocity(shares.clip(_NUDGE, 1 - _NUDGE))
        return Samples(self.point(shares), np.exp(1j * np.angle(velocities)), np.zeros(len(shares)))


def edges_of(drawn: Drawn, scale: float, tolerance: float) -> Iterator[Edge]:
    """In millimeters, of which one of the drawing's units has `scale`."""
    for piece in _pieces(drawn.entity, Frame(*(scale * part for part in drawn.frame))):
        if isinstance(piece, Segment):
            _require_near(piece)
            yield Edge(piece, drawn.layer)
        else:
            yield from (Edge(arc, drawn.layer, tolerance) for arc in _fitted(piece, tolerance))


def _require_near(values: Iterable[complex]) -> None:
    if not all(abs(value) < _FARTHEST for value in values):
        raise ValueError("it lies more than a kilometer from the origin")


def _fitted(traced: Traced, tolerance: float) -> list[Segment]:
    points = traced.point(np.linspace(0, 1, 33))
    _require_near(points.tolist())  # before a fit that might never end
    chord = points[-1] - points[0]
    if np.abs(points - points[0]).max() < tolerance:
        return []
    if abs(chord) > tolerance and np.abs(((points - points[0]) / chord).imag * chord).max() < tolerance / 4:
        return [Segment(complex(points[0]), complex(points[-1]))]
    return fit_arcs([Curve(traced)], FitLimits(_FIT * tolerance))


def _pieces(entity: Any, frame: Frame) -> Iterator[Segment | Traced]:
    facts, kind = entity.dxf, entity.dxftype()
    if kind == "LINE":
        yield Segment(frame.point(facts.start), frame.point(facts.end))
    elif kind == "SPLINE":
        yield from _spline(entity.construction_tool(), frame)
    elif kind == "ELLIPSE":
        axes = frame.point(facts.center), frame.vector(facts.major_axis), frame.vector(entity.minor_axis)
        yield from _conic(*axes, facts.start_param, _sweep(facts.start_param, facts.end_param))
    elif kind in ("ARC", "CIRCLE"):
        own = _own_frame(entity, frame)
        first, last = (
            (math.radians(facts.start_angle), math.radians(facts.end_angle)) if kind == "ARC" else (0, math.tau)
        )
        radius = abs(facts.radius)
        yield from _conic(own.point(facts.center), radius * own.x, radius * own.y, first, _sweep(first, last))
    else:
        yield from _polyline(entity, frame)


def _own_frame(entity: Any, frame: Frame) -> Frame:
    """CAD programs mirror a flat entity by flipping its extrusion."""
    axes = entity.ocs()
    return frame.within((0, 0, 0), axes.ux, axes.uy, axes.uz) if axes.transform else frame


def _sweep(first: float, last: float) -> float:
    sweep = (last - first) % math.tau
    return math.tau if sweep < 1e-9 < abs(last - first) else sweep


def _conic(center: complex, x: complex, y: complex, first: float, sweep: float) -> Iterator[Segment | Traced]:
    """The points center + x cos t + y sin t."""
    sense = next((sign for sign in (1, -1) if abs(y - sign * 1j * x) <= _SAME_SCALE * abs(x)), 0)
    count = max(math.ceil(abs(sweep) / _QUARTER - 1e-6), 1)
    for start, end in pairwise(np.linspace(first, first + sweep, count + 1).tolist()):
        if sense:
            yield Segment(center + x * cis(sense * start), center + x * cis(sense * end), sense * (end - start))
        else:
            yield _elliptic(center, x, y, start, end - start)


def _elliptic(center: complex, x: complex, y: complex, first: float, sweep: float) -> Traced:
    return Traced(
        lambda shares: center + x * np.cos(first + sweep * shares) + y * np.sin(first + sweep * shares),
        lambda shares: sweep * (y * np.cos(first + sweep * shares) - x * np.sin(first + sweep * shares)),
    )


def _polyline(entity: Any, frame: Frame) -> Iterator[Segment | Traced]:
    if entity.dxftype() == "LWPOLYLINE":
        corners = [(complex(x, y), bulge) for x, y, bulge in entity.get_points("xyb")]
        own, height = _own_frame(entity, frame), entity.dxf.elevation
    elif entity.is_2d_polyline or entity.is_3d_polyline:
        drawn = [each.dxf for each in entity.vertices if not each.dxf.flags & each.SPLINE_FRAME_CONTROL_POINT]
        corners = [(complex(each.location.x, each.location.y), each.bulge) for each in drawn]
        own, height = _own_frame(entity, frame) if entity.is_2d_polyline else frame, entity.dxf.elevation.z
    else:
        raise ValueError("it is a mesh")

    def placed(point: complex) -> complex:
        return own.point((point.real, point.imag, height))

    for (start, bulge), (end, _) in pairwise([*corners, *corners[:1]] if entity.is_closed else corners):
        arc = Segment(start, end, 4 * math.atan(bulge))
        if abs(bulge) < 1e-7 or start == end:
            yield Segment(placed(start), placed(end))
        else:
            first = float(np.angle(start - arc.center))
            yield from _conic(placed(arc.center), arc.radius * own.x, arc.radius * own.y, first, arc.sweep)


def _spline(spline: Any, frame: Frame) -> Iterator[Traced]:
    """In pieces between the knots at which it may have a corner."""
    from scipy.interpolate import BSpline

    knots, points = np.array(spline.knots()), np.array([frame.point(point) for point in spline.control_points])
    weights = np.array(spline.weights() or np.ones(len(points)))
    weighted = BSpline(knots, np.stack([points.real * weights, points.imag * weights, weights], axis=1), spline.degree)

    def piece(first: float, span: float) -> Traced:
        def parts(shares: Floats, derivative: int) -> tuple[Points, Floats]:
            rows = weighted(first + span * shares.clip(1e-13, 1 - 1e-13), derivative)
            return rows[:, 0] + 1j * rows[:, 1], rows[:, 2]

        def velocity(shares: Floats) -> Points:
            (value, weight), (change, weight_change) = parts(shares, 0), parts(shares, 1)
            return change * weight - value * weight_change

        return Traced(lambda shares: np.divide(*parts(shares, 0)), velocity)

    values, repeats = np.unique(knots[spline.degree : len(points) + 1].round(12), return_counts=True)
    is_break = (repeats >= spline.degree) | (np.arange(len(values)) % _SPANS_AT_ONCE == 0)
    is_break[-1] = True
    for first, last in pairwise(values[is_break].tolist()):
        yield piece(first, last - first)
