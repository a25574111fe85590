"""Relieving inside corners, so that a square mate seats although a round cutter has made them."""

import math
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from gearcam.curves.curve import Curve
from gearcam.curves.distance import SegmentTable
from gearcam.curves.segment import Segment, cis, unit
from gearcam.curves.solve import last_true
from gearcam.shapes.contour import Contour, Stretch
from gearcam.shapes.loops import corner_between
from gearcam.shapes.plate import Plate, Workpiece

_LEAST_TURN = math.radians(20)  # a slighter corner holds next to no stock
_MOST_TURN = math.radians(150)  # a sharper one would need a long slot
_MOST_OF_WALL = 0.98  # that a notch may take


def relieved(plate: Plate, radius: float) -> Plate:
    """Each inside corner gets the round notch that a cutter of this radius makes by just touching it."""

    def one(contour: Contour) -> Contour:
        if contour.features:
            return contour
        return replace(contour, stretches=tuple(_relieved(stretch, radius) for stretch in contour.stretches))

    workpieces = tuple(Workpiece(each.name, tuple(map(one, each.contours))) for each in plate.workpieces)
    return Plate(workpieces, plate.stock)


@lru_cache(maxsize=64)  # like parts go on sharing their stretches
def _relieved(stretch: Stretch, radius: float) -> Stretch:
    if not stretch.segments:
        return stretch
    path = stretch.segments[:1]
    for segment in stretch.segments[1:]:
        is_corner = _LEAST_TURN < -corner_between(path[-1], segment) < _MOST_TURN
        path[-1:] = (is_corner and _notched(path[-1], segment, radius)) or [path[-1], segment]
    return Stretch(tuple(map(Curve, path)), stretch.symmetry)


def _notched(before: Segment, after: Segment, radius: float) -> list[Segment] | None:
    """None if a wall is too short to hold its side of the notch."""
    corner, outward = after.start, unit(after.tangent(0) - before.tangent(1))
    center = corner + outward * radius
    way_in = SegmentTable([Segment(center, center + outward * 10 * radius)])

    def leaves(wall: Segment) -> float | None:
        """The share of a wall, from the corner, at which it comes out of the notch."""

        def is_within(share: float) -> bool:
            return bool(way_in.distances(np.array([wall.point(share)]), np.zeros(1, np.intp))[0] < radius)

        return None if is_within(_MOST_OF_WALL) else last_true(is_within, 0.0, _MOST_OF_WALL, 40)

    back, on = leaves(before.reversed()), leaves(after)
    if not back or not on:
        return None
    first, last = before.part(0, 1 - back), after.part(on, 1)
    near = [piece.reversed() for piece in reversed(_half(corner, center, first.end, 1))]
    return [first, *near, *_half(corner, center, last.start, -1), last]


def _half(corner: complex, center: complex, wall: complex, sense: int) -> list[Segment]:
    """From the corner around the cutter to a wall, and straight on if the wall is met only beyond its widest."""
    angle = abs(np.angle((wall - center) / (corner - center)))
    if angle <= math.pi / 2 + 1e-6:
        return [Segment(corner, wall, sense * angle)]
    widest = center + (corner - center) * cis(sense * math.pi / 2)
    return [Segment(corner, widest, sense * math.pi / 2), Segment(widest, wall)]
