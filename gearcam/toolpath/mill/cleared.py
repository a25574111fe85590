"""The space that earlier passes have cleared, and how wide a cut a new path then makes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearcam.curves.distance import SegmentTable, steps_of
from gearcam.curves.segment import Floats, Indices, Mask, Points, Segment, reverse
from gearcam.shapes.loops import narrow

_ACROSS = np.linspace(-1, 1, 41)  # probes on the tool's leading edge, from its right to its left
_INSET = 0.004  # of its radius: a wall that it only touches is not stock
_GRAZE = 5e-4  # mm: the same where it goes down fast
_SPACING = 0.15  # tool radii between the places that are probed
_MOST_PLACES = 20_000


class Probed(NamedTuple):
    """Places along a path."""

    segments: Indices
    shares: Floats
    widths: Floats  # of the cut: never less than the true one
    is_buried: Mask  # the tool's center is in stock

    def by_segment(self, count: int) -> Floats:
        widest = np.zeros(count)
        np.maximum.at(widest, self.segments, self.widths)
        return widest


class Cleared:
    def __init__(self) -> None:
        self._passes: list[tuple[SegmentTable, float]] = []

    def add(self, path: Sequence[Segment], radius: float) -> None:
        if path:
            self._passes.append((SegmentTable(narrow(path)), radius))

    def has_stock(self, points: Points) -> Mask:
        has_stock = np.ones(len(points), bool)
        for table, radius in self._passes:
            rows = np.flatnonzero(has_stock)
            has_stock[rows] = table.nearby(points[rows], radius)[0] > radius
        return has_stock

    def is_free(self, center: complex, radius: float) -> bool:
        """Whether a tool can go down here and touch nothing."""
        return not self.has_stock(center + (radius - _GRAZE) * np.exp(1j * np.linspace(0, 2 * np.pi, 200))).any()

    def widths(self, path: Sequence[Segment], radius: float) -> list[float]:
        """Of the cut on each segment, whichever way the path is run."""
        ahead, behind = self.probed(path, radius), self.probed(reverse(path), radius)
        return list(np.maximum(ahead.by_segment(len(path)), behind.by_segment(len(path))[::-1]).tolist())

    def probed(self, path: Sequence[Segment], radius: float) -> Probed:
        """The path itself is taken to clear nothing, so the widths hold whichever part of it is cut first."""
        table = SegmentTable(path)
        spacing = max(_SPACING * radius, table.lengths.sum() / _MOST_PLACES)
        counts = np.maximum(table.lengths / spacing, np.abs(table.sweeps) / _SPACING).astype(np.intp) + 1
        shares, rows = steps_of(counts)
        centers, reach = table.at(shares, rows), radius * (1 - _INSET) * table.tangents(shares, rows)
        probes = centers[:, None] + reach[:, None] * (np.sqrt(1 - _ACROSS**2) + 1j * _ACROSS)
        is_engaged = self.has_stock(probes.ravel()).reshape(probes.shape)
        strips = (is_engaged[:, 1:] | is_engaged[:, :-1]).sum(axis=1)
        return Probed(rows, shares, strips * 2 * radius / (len(_ACROSS) - 1), self.has_stock(centers))
