"""Taking very short blocks and slight corners out of a path that the control is to offset.

Rounding tilts a short block, and its offset swings with it: far enough to run backward, which is an alarm.
"""

import cmath
import math
from collections.abc import Iterator

from gearcam.curves.curve import Chain, chain_points
from gearcam.curves.distance import SegmentTable
from gearcam.curves.fit import FitLimits, biarc, can_be_cut
from gearcam.curves.segment import Segment

_SMOOTH = 1e-3  # radians
_SLIGHT = 0.06  # radians: the corner that LinuxCNC ignores, and a margin for rounding
_BOW = 0.2  # steps of sagitta: just enough to be written as an arc


def without_slivers(path: list[Segment], exact: Chain, radius: float, step: float, limits: FitLimits) -> list[Segment]:
    """A sliver stays if taking it out would leave the tolerance."""
    kept: set[Segment] = set()
    for _ in range(2 * len(path)):
        if not (
            slivers := [i for i, piece in enumerate(path) if piece not in kept and _is_sliver(path, i, radius, step)]
        ):
            break
        index = min(slivers, key=lambda i: path[i].chord)
        kept.add(path[index])
        points = chain_points(exact, step / 8, math.sqrt(radius * step))
        allowed = max(limits.tolerance, 0.6 * step, SegmentTable(path).nearest(points, 0.0)[0].max() + 0.01 * step)
        for trial in _trials(path, index, radius, step):
            strays = SegmentTable(trial).nearest(points, 0.0)[0].max()
            # The rest is not judged again: across an undercut gap, one sound arc may turn further than a fit may.
            changed = [piece for piece in trial if piece not in path]
            if strays <= allowed and can_be_cut(changed, limits):
                path = trial
                break
    return [facet for piece in path for facet in _facets(piece, radius, step, limits.tolerance)]


def without_slight_corners(path: list[Segment], radius: float, step: float, tolerance: float) -> list[Segment]:
    """LinuxCNC does not roll around a slight corner, such as a shallow undercut leaves, and so cuts into the face."""
    eased = path[:1]
    for piece in path[1:]:
        corner, blend = _corner(eased[-1], piece), []
        if _SMOOTH < corner < _SLIGHT and radius * (1 - math.cos(corner)) > step / 2:
            bite = min(2 * tolerance / corner, 1.5 * math.sqrt(radius * step))  # takes off half the tolerance at most
            blend = _blend(eased[-1], piece.start, piece, bite)
        eased[-1:] = blend or [eased[-1], piece]
    return eased


def with_bowed_facets(path: list[Segment], step: float) -> list[Segment]:
    """LinuxCNC alarms if rounding has lengthened an inside arc before a line, but not if an arc comes next."""
    bowed = path[:]
    for index, piece in enumerate(path[1:-1], 1):
        before, after = path[index - 1], path[index + 1]  # either may come first in the cut
        if piece.sweep or min(before.sweep, after.sweep) >= 0:
            continue
        sweep = 8 * _BOW * step / piece.chord
        if sweep < min(_corner(before, piece), _corner(piece, after)):
            bowed[index] = Segment(piece.start, piece.end, sweep)
    return bowed


def _facets(piece: Segment, radius: float, step: float, tolerance: float) -> list[Segment]:
    """A tiny outside arc as a few long chords, whose corners are too marked for rounding to turn them inside out."""
    if piece.sweep <= 0 or piece.radius > max(30 * step, 1.5 * math.sqrt(radius * step)):
        return [piece]
    return [Segment(part.start, part.end) for part in piece.split(piece.chord_count(max(tolerance, 0.6 * step)))]


def _is_speck(piece: Segment, radius: float, step: float) -> bool:
    """So short a block has no direction to speak of, however far it turns."""
    return piece.chord < max(6 * step, 0.7 * math.sqrt(radius * step))


def _is_sliver(path: list[Segment], index: int, radius: float, step: float) -> bool:
    piece, is_land = path[index], index in (0, len(path) - 1)
    # An inside arc little larger than the cutter has a short offset, and a small neighbor has an unsure direction.
    unsure = step * (5 + 1.5 * radius / min(other.radius for other in path[max(index - 1, 0) : index + 2]))
    if piece.sweep < 0 and piece.length + radius * piece.sweep < unsure:
        return True
    is_short = piece.length + radius * abs(piece.sweep) < (1 if is_land else 6) * math.sqrt(radius * step)
    return is_short or _is_speck(piece, radius, step)


def _trials(path: list[Segment], index: int, radius: float, step: float) -> Iterator[list[Segment]]:
    """The path without one piece. Its two ends stay where they are."""
    piece, head, tail = path[index], path[:index], path[index + 1 :]
    if len(path) < 4:
        return
    leads_on = bool(head) and _is_smooth(head[-1], piece), bool(tail) and _is_smooth(piece, tail[0])
    if all(leads_on) and len(head) > 1 and len(tail) > 1:
        ends = head[-1].start, head[-1].tangent(0), tail[0].end, tail[0].tangent(1)
        yield [*head[:-1], *biarc(*ends, piece.middle), *tail[1:]]
    # Or it grows into its neighbor.
    for share in (0.5, 0.2) if piece.sweep < 0 else ():
        if leads_on[1] and head and len(tail) > 1:
            ends = piece.start, piece.tangent(0), tail[0].end, tail[0].tangent(1)
            yield [*head, *biarc(*ends, tail[0].point(share)), *tail[1:]]
        if leads_on[0] and tail and len(head) > 1:
            ends = head[-1].start, head[-1].tangent(0), piece.end, piece.tangent(1)
            yield [*head[:-1], *biarc(*ends, head[-1].point(1 - share)), *tail]
    # Or it grows into both. LinuxCNC ignores a slight corner, and would start a tight offset arc off its circle.
    if all(leads_on) and head[-1].sweep < 0 and tail[0].sweep < 0:
        for bite in (3.0, 2.0, 1.3, 0.8):
            if blend := _blend(head[-1], piece.middle, tail[0], bite * math.sqrt(radius * step)):
                yield [*head[:-1], *blend, *tail[1:]]
    # Or a neighbor that it leads on from takes it over. A speck may go to any, or half to each.
    is_speck = _is_speck(piece, radius, step)
    joints = [piece.end] * (bool(head) and (leads_on[0] or (is_speck and not tail)))
    joints += [piece.start] * (bool(tail) and (leads_on[1] or (is_speck and not head)))
    if len(head) == 1:  # the land is asked last: left as it is, its two halves make one block
        joints.reverse()
    for joint in joints + [piece.middle] * (is_speck and bool(head and tail)):
        before = [Segment.leaving(last.start, last.tangent(0), joint) for last in head[-1:]]
        after = [Segment.leaving(first.end, -first.tangent(1), joint).reversed() for first in tail[:1]]
        yield [*head[:-1], *before, *after, *tail[1:]]


def _blend(before: Segment, via: complex, after: Segment, bite: float) -> list[Segment]:
    """The two, each shorter by `bite`, and a smooth way between them. Nothing if one cannot spare that."""
    if 3 * bite > min(before.length, after.length):
        return []
    first, last = before.part(0, 1 - bite / before.length), after.part(bite / after.length, 1)
    middle = [Segment.leaving(first.end, first.tangent(1), last.start)]
    if not _is_smooth(middle[0], last):
        middle = biarc(first.end, first.tangent(1), last.start, last.tangent(0), via)
    return [first, *middle, last]


def _corner(before: Segment, after: Segment) -> float:
    """How far the path turns where the two meet: positive at an outside corner."""
    return cmath.phase(after.tangent(0) / before.tangent(1))


def _is_smooth(before: Segment, after: Segment) -> bool:
    return abs(_corner(before, after)) < _SMOOTH
