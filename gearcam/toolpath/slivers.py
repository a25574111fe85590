"""Making a path safe for a control to offset.

A control offsets each block by the direction that its rounded ends give it. Rounding tilts a short block, which puts a
kink at each of its ends, and the cutter's radius magnifies that: the offsets miss each other, or are trimmed to less
than nothing. A block's *steadiness* is the kink that it can bear over the worst that rounding can give it.

Wherever that is under 1, the path around the block is drawn again in whichever way is steadiest within the tolerance.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from gearcam.curves.curve import Chain, chain_points
from gearcam.curves.distance import SegmentTable
from gearcam.curves.fit import FitLimits, biarc, can_be_cut
from gearcam.curves.segment import Floats, Points, Segment
from gearcam.shapes.loops import corner_between, length_of

_TILT = 2.0  # steps across a block's length: the 1.4 of its two rounded ends, and the rest for an arc's center
_LEAST_OFFSET = 5  # steps: the control rounds the ends of the offset too
_IGNORED = 0.05  # radians: the corner that LinuxCNC takes for none
_MAY_BE_IGNORED = 0.06  # the same, once it is rounded
_NO_KINK = 1e-9  # radians
_BITES = (1, 2, 4)  # times the length below which a block has no sure direction
_LEAST_TOLERANCE = 0.6  # steps: rounding seldom takes all that the budget keeps for it
_GAIN = 1.05  # a path that is no steadier than by this factor is not worth the change
_BOW = 0.2  # steps of sagitta: just enough to be written as an arc


class Lands(NamedTuple):
    """The half of one at each end of a path."""

    first: Segment
    last: Segment


class Offsetting(Struct, frozen=True):
    """How a control offsets."""

    radius: float
    step: float
    rolls: bool  # around outside corners, as LinuxCNC does

    @property
    def sure_length(self) -> float:
        """Rounding moves the ends of a shorter block's offset by more than the block is long."""
        return math.sqrt(self.radius * self.step)

    def steadiness(self, path: Sequence[Segment], lands: Lands) -> list[float]:
        """Of each block, on all or a part of the way between two lands."""
        first, last = self._kinks_at_lands(path, lands)
        kinks = [first, *(self._worst_kink(before, after) for before, after in pairwise(path)), last]
        bearable, found = self._bearable_kink, []
        for piece, at_ends in zip(path, pairwise(kinks), strict=True):
            offset_length = piece.length + self.radius * piece.sweep
            trimmed_off = self.radius * sum(at_ends) / 2 + _LEAST_OFFSET * self.step
            found.append(min(offset_length / trimmed_off, bearable / max(*at_ends, _NO_KINK)))
        return found

    @property
    def _bearable_kink(self) -> float:
        """It takes the cutter half a step off the face. LinuxCNC must also be able to ignore it."""
        kink = 2 * self.step / self.sure_length
        return min(kink, _IGNORED) if self.rolls else kink

    def _tilt(self, piece: Segment) -> float:
        return _TILT * self.step / max(min(piece.chord, piece.radius), self.step)

    def _worst_kink(self, before: Segment, after: Segment) -> float:
        """Inward. A corner that is sure to stay an outside one has none, and the cutter goes around it."""
        corner = corner_between(before, after)
        tilt = self._tilt(before) + self._tilt(after)
        if self.rolls and 0 < corner < _MAY_BE_IGNORED:  # cutting across it strays as much as twice the kink would
            return max(tilt - corner, 2 * corner * max(self._tightness(before), self._tightness(after)))
        return max(tilt - corner, 0.0)

    def _kinks_at_lands(self, path: Sequence[Segment], lands: Lands) -> tuple[float, float]:
        """A land's two halves are one block. Where a half is drawn again, the path has a joint in the land's middle."""
        first, last = 0.0, 0.0
        if path[0].start == lands.first.start and path[0] != lands.first:
            first = self._tilt(path[0]) - cmath.phase(path[0].tangent(0) / lands.first.tangent(0))
        if path[-1].end == lands.last.end and path[-1] != lands.last:
            last = self._tilt(path[-1]) - cmath.phase(lands.last.tangent(1) / path[-1].tangent(1))
        return max(first, 0.0), max(last, 0.0)

    def _tightness(self, piece: Segment) -> float:
        """A corner that is cut across starts the next offset early. Off a small circle, that strays so much more."""
        offset_radius = piece.radius - self.radius if piece.sweep < 0 else self.radius
        return max(math.sqrt(self.radius / max(offset_radius, self.step)), 1.0)


def steadied(path: list[Segment], exact: Chain, control: Offsetting, limits: FitLimits) -> list[Segment]:
    """The path's two ends stay where they are. So does a block that no other within the tolerance betters."""
    lands = Lands(path[0], path[-1])
    tried: set[Segment] = set()
    face: SegmentTable | None = None
    for _ in range(3 * len(path)):
        rated = enumerate(control.steadiness(path, lands))
        left = [(value, index) for index, value in rated if path[index] not in tried]
        steadiness, index = min(left, default=(1, 0))
        if steadiness >= 1:
            break
        tried.add(path[index])
        if face is None:  # most paths never need it
            points = chain_points(exact, control.step / 8, control.sure_length).tolist()
            face = SegmentTable([Segment(start, end) for start, end in pairwise(points)])
        path = _bettered(path, index, lands, face, control, limits)
    return _with_bowed_lines(path, control.step) if control.rolls else path


def _bettered(
    path: list[Segment], index: int, lands: Lands, face: SegmentTable, control: Offsetting, limits: FitLimits
) -> list[Segment]:
    first, last = max(index - 1, 0), min(index + 2, len(path))
    head, near, tail = path[:first], path[first:last], path[last:]

    def worst(middle: list[Segment]) -> float:
        return min(1.0, *control.steadiness([*head[-1:], *middle, *tail[:1]], lands))

    def strays(middle: list[Segment]) -> float:
        """Each way: a short arc may bulge out from between two points of the face that it passes."""
        from_face = _distances(beside, SegmentTable([*head[-1:], *middle, *tail[:1]])).min(axis=1)
        to_face = _distances(np.array([piece.middle for piece in middle]), face).min(axis=1)
        return float(np.append(from_face, to_face).max())

    owners = _distances(face.starts, SegmentTable(path)).argmin(axis=1)
    beside = face.starts[(owners >= first) & (owners < last)]
    allowed = max(limits.tolerance, _LEAST_TOLERANCE * control.step, strays(near) + control.step / 100)
    least = worst(near) * (_GAIN if worst(near) > 0 else 1)
    rated = [(worst(middle), middle) for middle in _redrawings(near, index - first, control, allowed)]
    for steadiness, middle in sorted(rated, key=lambda each: (-each[0], len(each[1]))):
        if steadiness < min(least, 1):
            break
        # Only what is new is judged: across an undercut gap, one sound arc may turn further than a fit may.
        is_sound = can_be_cut([piece for piece in middle if piece not in near], limits) and strays(middle) <= allowed
        redrawn = [*head, *middle, *tail]
        if is_sound and not (control.rolls and _corners_at_lands(redrawn) > _corners_at_lands(path)):
            return redrawn
    return path


def _corners_at_lands(path: list[Segment]) -> int:
    """Between an inside arc and a straight end of the path, which cannot be bowed as the other lines are."""
    ends = (path[:2], path[-2:]) if len(path) > 1 else ()
    return sum(
        min(before.sweep, after.sweep) < 0
        and max(before.sweep, after.sweep) == 0
        and corner_between(before, after) > _IGNORED
        for before, after in ends
    )


def _distances(points: Points, table: SegmentTable) -> Floats:
    """A row for each point, and a column for each segment."""
    return table.distances(points[:, None], np.arange(len(table)))


def _redrawings(near: list[Segment], index: int, control: Offsetting, sagitta: float) -> Iterator[list[Segment]]:
    """Of a block with its neighbors: the block, and from none to all of each neighbor, drawn in each other way."""
    before, piece, after = near[:index], near[index], near[index + 1 :]
    backward = [each.reversed() for each in after]
    for (head, leading), (tail, trailing) in product(_cuts(before, control), _cuts(backward, control)):
        window = [*leading, piece, *(each.reversed() for each in trailing)]
        for middle in _ways_through(window, piece, sagitta):
            if all(each.chord > control.step and abs(each.sweep) < math.pi for each in middle):
                yield [*head, *middle, *(each.reversed() for each in tail)]


def _cuts(neighbor: list[Segment], control: Offsetting) -> Iterator[tuple[list[Segment], list[Segment]]]:
    """What stays of a neighbor, if there is one, and its end that is drawn again."""
    yield neighbor, []
    for piece in neighbor:
        for share in (1 - bite * control.sure_length / piece.length for bite in _BITES):
            if share > 0.5:
                yield [piece.part(0, share)], [piece.part(share, 1)]
        yield [], neighbor


def _ways_through(window: list[Segment], piece: Segment, sagitta: float) -> Iterator[list[Segment]]:
    start, leaving, end, arriving = window[0].start, window[0].tangent(0), window[-1].end, window[-1].tangent(1)

    def to_end(point: complex) -> Segment:
        return Segment.leaving(end, -arriving, point).reversed()

    if len(window) > 1:
        yield [Segment.leaving(start, leaving, end)]
        yield [to_end(start)]
        for joint in (piece.middle, _halfway(window)):
            yield biarc(start, leaving, end, arriving, joint)
        yield [Segment.leaving(start, leaving, piece.middle), to_end(piece.middle)]
    elif piece.sweep > 0:  # the corners of a few chords are too marked for rounding to turn them inside out
        yield [Segment(part.start, part.end) for part in piece.split(piece.chord_count(sagitta))]


def _halfway(path: list[Segment]) -> complex:
    left = length_of(path) / 2
    for piece in path[:-1]:
        if left <= piece.length:
            return piece.point(left / piece.length)
        left -= piece.length
    return path[-1].point(left / path[-1].length)


def _with_bowed_lines(path: list[Segment], step: float) -> list[Segment]:
    """LinuxCNC alarms if rounding has lengthened an inside arc before a line, but not if an arc comes next."""
    bowed = path[:]
    for index, piece in enumerate(path[1:-1], 1):
        before, after = path[index - 1], path[index + 1]  # either may come first in the cut
        if piece.sweep or min(before.sweep, after.sweep) >= 0:
            continue
        sweep = 8 * _BOW * step / piece.chord
        if sweep < min(corner_between(before, piece), corner_between(piece, after)):
            bowed[index] = Segment(piece.start, piece.end, sweep)
    return bowed
