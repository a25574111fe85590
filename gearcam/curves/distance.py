"""Exact distances from many points to many lines and arcs."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from gearcam.curves.segment import STRAIGHT, Floats, Indices, Mask, Points, Segment, xy

_BATCH = 20_000  # points a query, to bound the memory


class SegmentTable:
    """Segments as columns, for array arithmetic. No arc may sweep more than half a turn."""

    def __init__(self, segments: Sequence[Segment] | Points) -> None:
        table = np.array(segments, dtype=complex).reshape(-1, 3)
        self.starts, self.ends, self.sweeps = table[:, 0], table[:, 1], table[:, 2].real
        chords = self.ends - self.starts
        sizes = np.abs(chords)
        along = np.where(sizes > 0, chords, 1) / np.where(sizes > 0, sizes, 1)
        self._back_start = (along * np.exp(-0.5j * self.sweeps)).conj()
        self._back_end = (along * np.exp(0.5j * self.sweeps)).conj()
        self._curvatures = 2 * np.sin(self.sweeps / 2) / np.maximum(sizes, 1e-12)
        self.sagittas = sizes / 2 * np.abs(np.tan(self.sweeps / 4))
        self.lengths = sizes / np.sinc(self.sweeps / (2 * np.pi))

    def __len__(self) -> int:
        return len(self.starts)

    def chosen(self, rows: Indices | Mask) -> "SegmentTable":
        return SegmentTable(np.stack([self.starts[rows], self.ends[rows], self.sweeps[rows]], axis=1))

    def distances(self, points: Points, segments: Indices) -> Floats:
        """From each point to the segment that is paired with it."""
        local = (points - self.starts[segments]) * self._back_start[segments]
        beyond = (points - self.ends[segments]) * self._back_end[segments]
        bend = self._curvatures[segments]
        # The distance to a circle, in a form that stays exact as the circle becomes a line.
        across = np.abs(bend * np.abs(local) ** 2 - 2 * local.imag) / (1 + np.abs(1 + 1j * bend * local))
        beside = (local.real > 0) & (beyond.real < 0)
        return np.asarray(np.where(beside, across, np.minimum(np.abs(local), np.abs(beyond))))

    def samples(self, counts: Indices) -> tuple[Points, Points, Indices]:
        """Each segment cut into its count of equal steps: points, tangents and the segment of each."""
        owners = np.repeat(np.arange(len(self)), counts + 1)
        firsts = np.cumsum(counts + 1) - counts - 1
        shares = (np.arange(len(owners)) - firsts[owners]) / counts[owners]
        half = self.sweeps[owners] / 2
        reach = shares * np.sinc(half * shares / np.pi) / np.sinc(half / np.pi)
        chords = (self.ends - self.starts)[owners]
        points = self.starts[owners] + chords * reach * np.exp(1j * half * (shares - 1))
        return points, self._back_start[owners].conj() * np.exp(2j * half * shares), owners

    def boxes(self, reach: Floats | float = 0.0) -> NDArray[np.object_]:
        """For each segment, a rectangle that holds all within `reach` of it."""
        margin, ends = (self.sagittas + reach)[:, None], (xy(self.starts), xy(self.ends))
        return np.asarray(shapely.box(*(np.minimum(*ends) - margin).T, *(np.maximum(*ends) + margin).T))

    def pairs(self, points: Points, reach: float) -> Iterator[tuple[Indices, Indices]]:
        """Batches of (point, segment) that include every pair within `reach`."""
        tree = shapely.STRtree(self.boxes(reach))
        for first in range(0, len(points), _BATCH):
            near, segments = tree.query(shapely.points(xy(points[first : first + _BATCH])))
            yield near + first, segments

    def nearby(self, points: Points, reach: float) -> tuple[Floats, Indices]:
        """The distance to the nearest segment, and its index. Beyond `reach` it is too large, or infinite."""
        best, owners = np.full(len(points), np.inf), np.zeros(len(points), np.intp)
        for near, segments in self.pairs(points, reach):
            self._improve(best, owners, points, near, segments)
        return best, owners

    def nearest(self, points: Points, reach: float) -> tuple[Floats, Indices]:
        """The same at any distance. It is fastest for points within `reach`."""
        best, owners = self.nearby(points, reach)
        far = np.flatnonzero((best > reach) & bool(len(self)))
        for first in range(0, len(far), _BATCH):
            rows = far[first : first + _BATCH]
            marks = shapely.points(xy(points[rows]))
            near, segments = self._tree.query_nearest(marks, all_matches=False)
            self._improve(best, owners, points, rows[near], segments)
            near, segments = self._tree.query(marks, "dwithin", best[rows])
            self._improve(best, owners, points, rows[near], segments)
        return best, owners

    def _improve(self, best: Floats, owners: Indices, points: Points, near: Indices, segments: Indices) -> None:
        found = self.distances(points[near], segments)
        np.minimum.at(best, near, found)
        won = found == best[near]
        owners[near[won]] = segments[won]

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.boxes(STRAIGHT))  # GEOS dislikes a box of no size
