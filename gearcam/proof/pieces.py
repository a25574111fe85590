"""The parts and slugs that a program cuts free, and when. A piece is free once the kerf closes around it."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from gearcam.control.moves import Trace
from gearcam.proof.cuts import Cuts

_CHIP = 0.1  # mm: the radius of a piece that is flushed away, however fine the wire
_FLIMSY = 0.1  # mm: a narrower bridge counts as cut
_COARSEST = 0.03  # mm: the sagitta of the kerf's chords


class Piece(Struct, frozen=True, dict=True):
    area: shapely.Polygon
    stops: int  # how many come before it is free
    cuts: Cuts  # that one cutter makes between two stops, during which it comes free
    before: BaseGeometry  # the kerf that was there already
    sagitta: float

    @cached_property
    def closing(self) -> int:
        """The row of the cut that frees it. This is slow, so it is asked only where there is doubt."""
        return min(bisect_left(range(len(self.cuts)), True, key=self.is_free_after), len(self.cuts) - 1)

    def is_free_after(self, row: int) -> bool:
        kerf = self.before.union(_kerf(self.cuts.chosen(np.arange(row + 1)), self.sagitta))
        return _is_among(self.area, _enclosed(kerf, 0))


def freed_pieces(trace: Trace, deep: Cuts) -> Iterator[Piece]:
    """`deep` are the cuts that leave no floor to speak of."""
    if not len(deep):
        return
    radius = float(deep.radii.min())
    sagitta = min(radius / 8, _COARSEST)
    stops = np.array([trace.moves[index].state.stops for index in deep.order.tolist()])
    is_new = (np.diff(stops) != 0) | (np.diff(deep.radii) != 0)
    kerfs = np.zeros(0, object)  # one polygon for each that is apart from the others
    for rows in np.split(np.arange(len(deep)), np.flatnonzero(is_new) + 1):
        cuts = deep.chosen(rows)
        added = _kerf(cuts, sagitta)
        shapely.prepare(added)
        is_touched = shapely.intersects(added, kerfs)
        before = shapely.MultiPolygon(kerfs[is_touched].tolist())
        after = before.union(added) if is_touched.any() else added
        kerfs = np.append(kerfs[~is_touched], shapely.get_parts(after))
        freed = _enclosed(before, 0)
        for area in _enclosed(after, max(radius, _CHIP)):
            if not _is_among(area, freed):
                yield Piece(area, int(stops[rows[0]]), cuts, before, sagitta)


def _is_among(piece: shapely.Polygon, areas: list[shapely.Polygon]) -> bool:
    """Later passes only make a piece smaller. A slug within it is another piece."""
    inside = piece.representative_point()
    least = max(piece.area - piece.length * _COARSEST, piece.area / 2)
    return any(area.area > least and area.contains(inside) for area in areas)


def _kerf(cuts: Cuts, sagitta: float) -> BaseGeometry:
    # A fine wire leaves finer bridges than a mill does, and on a tiny part they hold.
    return cuts.kerf(sagitta, widened=min(_FLIMSY / 2, float(cuts.radii.min()) / 4))


def _enclosed(kerf: BaseGeometry, radius: float) -> list[shapely.Polygon]:
    """Anything smaller than a circle of the radius is a chip."""
    polygons = (part for part in shapely.get_parts(kerf) if isinstance(part, shapely.Polygon))
    areas = [shapely.Polygon(ring) for polygon in polygons for ring in polygon.interiors]
    return sorted((area for area in areas if area.area > np.pi * radius**2), key=lambda area: area.area)
