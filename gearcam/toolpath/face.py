"""The face that a cutter leaves on a contour, as lines and arcs that a control can follow."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from gearcam.curves.curve import Curve
from gearcam.curves.fit import FitLimits, fit_arcs
from gearcam.curves.reach import NoRoom, reach
from gearcam.curves.segment import Segment
from gearcam.machine.setup import Setup
from gearcam.shapes.contour import Contour, Stretch
from gearcam.shapes.loops import area_of, as_one
from gearcam.shapes.offsets import Bridge, Reachable, reachable
from gearcam.toolpath.slivers import Offsetting, steadied
from gearcam.toolpath.track import Period, Track

_SHORTEST_LAND = 0.05  # mm
_SHORTEST_OFFSET = 10  # steps: a control cannot be trusted with an inside arc whose offset is shorter
_KEPT_SPARE = 0.6  # of what an inside arc has over the cutter: a fitted arc may be tighter by the rest
_SLIVER, _LEAST_SLIVER = 1.3, 6  # times the length that has a sure direction; and steps


def face_of(contour: Contour, radius: float, tolerance: float, setup: Setup) -> Track:
    """Raises NoRoom if the cutter does not fit."""
    faces = faces_of(contour, radius, tolerance, setup)
    if not faces:
        raise NoRoom
    return faces[0]


def faces_of(contour: Contour, radius: float, tolerance: float, setup: Setup) -> list[Track]:
    """One for each room that the cutter fits in, the main one first."""
    inside = setup.inside_radius(radius)
    limits = FitLimits(tolerance, radius + _KEPT_SPARE * (inside - radius))
    if contour.is_one_loop:
        rooms = loops_reached(contour.stretches[0], inside)
        return [Track(tuple(_cut_at_lands(room, radius, limits, setup)), contour, 0.0) for room in rooms]
    periods = []
    for stretch in contour.stretches:
        try:
            exact = stretch_reached(stretch, inside)[0]
        except NoRoom:
            return []
        periods.append(Period(_followable(fit_arcs(exact, limits), exact, radius, limits, setup), stretch.symmetry))
    return [Track(tuple(periods), contour, 0.0)]


@lru_cache(maxsize=64)  # judging a tool and following the face with it ask the same question
def loops_reached(stretch: Stretch, radius: float) -> list[Reachable]:
    """The largest room first. Outside a part that is the one around it."""
    return sorted(reachable(stretch.segments, radius, is_closed=True), key=lambda room: -abs(area_of(room.path)))


def stretch_reached(stretch: Stretch, radius: float) -> tuple[tuple[Curve, ...], list[Bridge]]:
    if not stretch.segments:
        found = reach(stretch.curves, radius)
        return found.chain, [Bridge(arc, stock, 0.0) for arc, stock in zip(found.bridges, found.stocks, strict=True)]
    if not (rooms := reachable(stretch.segments, radius, is_closed=False)):
        raise NoRoom
    return tuple(map(Curve, rooms[0].path)), rooms[0].bridges


def _followable(
    path: list[Segment], exact: tuple[Curve, ...], radius: float, limits: FitLimits, setup: Setup
) -> tuple[Segment, ...]:
    if not setup.control_offsets:
        return tuple(path)
    control = Offsetting(radius, setup.step, setup.machine.control.rules.rolls_around_corners)
    return tuple(steadied(path, exact, control, limits))


def _cut_at_lands(room: Reachable, radius: float, limits: FitLimits, setup: Setup) -> Iterator[Period]:
    """Every segment of some length is a land, unless it is a bridge."""
    bridges, loop = {bridge.arc: bridge for bridge in room.bridges}, list(room.path)
    if len(loop) > 2 and (seam := as_one(loop[-1], loop[0])) and bridges.keys().isdisjoint((loop[-1], loop[0])):
        loop = [seam, *loop[1:-1]]
    shortest = max(_SHORTEST_LAND, 4 * sliver_length(radius, setup) * setup.control_offsets)
    lands = [index for index, segment in enumerate(loop) if segment.length > shortest and segment not in bridges]
    lands = lands or [max(range(len(loop)), key=lambda index: loop[index].length)]
    twice = loop * 2
    for first, last in pairwise([*lands, lands[0] + len(loop)]):
        path = [twice[first].part(0.5, 1), *twice[first + 1 : last], twice[last].part(0, 0.5)]
        if setup.control_offsets:
            path = _with_sharp_corners(path, bridges, radius, setup)
        yield Period(_followable(path, tuple(map(Curve, path)), radius, limits, setup))


def _with_sharp_corners(
    path: list[Segment], bridges: dict[Segment, Bridge], radius: float, setup: Setup
) -> list[Segment]:
    """Where the arc in a corner would be too short for the control, the control trims the corner itself."""
    sharp = list(path)
    for index, piece in enumerate(path):
        corner = bridges[piece].corner if piece in bridges else None
        is_short = piece.length + radius * piece.sweep < _SHORTEST_OFFSET * setup.step
        if corner and is_short and 0 < index < len(path) - 1:
            before, after = sharp[index - 1], sharp[index + 1]
            sharp[index - 1] = Segment(before.start, corner[0].end, before.sweep + corner[0].sweep)
            sharp[index + 1] = Segment(corner[1].start, after.end, after.sweep + corner[1].sweep)
            sharp[index] = Segment(corner[0].end, corner[0].end)
    return [piece for piece in sharp if piece.chord]


def sliver_length(radius: float, setup: Setup) -> float:
    """Rounding tilts a shorter block so far that the control could not offset it."""
    return max(_SLIVER * math.sqrt(radius * setup.step), _LEAST_SLIVER * setup.step)
