"""The moves that are in the stock, as columns of a table."""

from collections.abc import Iterable

import numpy as np
import shapely
from msgspec import Struct
from shapely.geometry.base import BaseGeometry

from gearcam.control.moves import Move, Trace
from gearcam.curves.distance import SegmentTable
from gearcam.curves.segment import Floats, Indices, Mask, Segment, xy
from gearcam.machine.cut import Process

LEVEL = 1e-6  # mm: heights this close are the same


class Cuts(Struct, frozen=True):
    """Plan views about the gear's center."""

    table: SegmentTable
    radii: Floats
    floors: Floats  # the Z down to which all of it is cut; infinite if it cuts nothing
    order: Indices  # the index of its move

    def __len__(self) -> int:
        return len(self.table)

    def chosen(self, rows: Mask | Indices) -> "Cuts":
        return Cuts(self.table.chosen(rows), self.radii[rows], self.floors[rows], self.order[rows])

    def down_to(self, z: float) -> "Cuts":
        return self.chosen(self.floors <= z + LEVEL)

    def kerf(self, sagitta: float, shrink: float = 0.0, corner_chords: int = 3) -> BaseGeometry:
        """The area that they clear, from chords within a sagitta."""
        table = self.table
        points, _, owners = table.samples(np.sqrt(table.sagittas / sagitta).astype(np.intp) + 1)
        is_first = np.append(True, (np.abs(table.starts[1:] - table.ends[:-1]) > 1e-6) | (np.diff(self.radii) != 0))
        lines = shapely.linestrings(xy(points), indices=(np.cumsum(is_first) - 1)[owners])
        return shapely.union_all(shapely.buffer(lines, self.radii[is_first] - shrink, quad_segs=corner_chords))


def is_in_stock(move: Move, process: Process) -> bool:
    """Whether the cutter is where it can touch the stock."""
    if move.state.is_blind:
        return False
    if process is Process.MILL:
        return move.z < -LEVEL or (move.top < -LEVEL and (move.start != move.end or bool(move.sweep)))
    return move.state.is_threaded if process is Process.WIRE else move.state.is_on and not move.is_rapid


def floor_of(move: Move, process: Process) -> float:
    if move.feed is None or not move.state.is_on:
        return np.inf
    if process is not Process.MILL:
        return -np.inf
    if move.top == move.z:
        return move.z
    return min(move.top, move.z) if move.start == move.end and not move.sweep else max(move.top, move.z)


def cuts_of(trace: Trace, process: Process, origin: complex, merge_levels: bool = True) -> Cuts:
    """With `merge_levels`, a path that is run many times is kept once, as deep as it goes."""
    deepest: dict[object, tuple[float, int]] = {}
    for index, move in enumerate(trace.moves):
        if is_in_stock(move, process):
            key = (move.start, move.end, move.sweep, move.center, move.state.cutter) if merge_levels else index
            floor = floor_of(move, process)
            if key not in deepest or floor < deepest[key][0]:
                deepest[key] = floor, index
    return _tabulate(trace, sorted(deepest.values(), key=lambda found: found[1]), origin)


def _tabulate(trace: Trace, kept: Iterable[tuple[float, int]], origin: complex) -> Cuts:
    segments: list[Segment] = []
    columns: list[tuple[float, float, int]] = []
    least = min(trace.radii.values(), default=1e-3)
    for floor, index in kept:
        move = trace.moves[index]
        pieces = move.segments()
        segments += pieces
        columns += [(trace.radii.get(move.state.cutter, least), floor, index)] * len(pieces)
    radii, floors, order = np.array(columns, float).reshape(-1, 3).T
    table = np.array(segments, complex).reshape(-1, 3) - [origin, origin, 0]
    return Cuts(SegmentTable(table), radii, floors, order.astype(np.intp))
