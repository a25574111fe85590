"""Getting an end mill down: the levels, and the way from one to the next."""

import math
from collections.abc import Sequence

from gearcam.curves.segment import Segment, circle
from gearcam.machine.cut import Entry
from gearcam.machine.setup import Setup
from gearcam.toolpath.clearing import STEPOVER
from gearcam.toolpath.leads import Lap
from gearcam.toolpath.steps import Height, Run, Step
from gearcam.toolpath.track import Station

_SLOPE = math.tan(math.radians(5))
_MOST_TURNS = 12  # of a helix in a tight hole, which then has to be steeper
_CLEARANCE = 1.0  # mm above the stock, where rapid ends and feed begins


def levels(step_down: float, setup: Setup) -> list[float]:
    """Equal passes, the last of them through the stock."""
    depth = math.ceil(((setup.thickness or 0) + (setup.cut.break_through or 0)) / setup.step - 1e-6) * setup.step
    count = math.ceil(depth / step_down - 1e-9)
    return [-depth * (level + 1) / count for level in range(count)]


def safe_height(setup: Setup) -> Height:
    return Height(setup.cut.safe_height or 0)


def just_above(setup: Setup) -> Height:
    return Height(min(safe_height(setup).z, _CLEARANCE))


def plunge(z: float, setup: Setup) -> Height:
    return Height(z, setup.cut.plunge_feed or setup.cut.feed)


def descend(loop: Sequence[Segment], top: float, z: float, feed: float | None, setup: Setup) -> list[Step]:
    """Go down by running around a closed loop, or straight down if there is none."""
    length = sum(segment.length for segment in loop)
    if length < 100 * setup.step:
        return [plunge(z, setup)]
    turns = min(math.ceil((top - z) / (_SLOPE * length)), _MOST_TURNS)
    is_steep = top - z > 1.01 * turns * _SLOPE * length
    return [plunge(top, setup), Run(tuple(loop) * turns, plunge(z, setup).feed if is_steep else feed, down_to=z)]


def entry_loop(lap: Lap, radius: float, backward: bool, setup: Setup) -> list[Segment]:
    """A ramp or a helix that starts where the leads do, and lies farther out in the scrap."""
    outline, start, outward = lap.track.outline, lap.scrap_point(Station(0)), lap.outward(Station(0))
    room = outline.r_start - lap.away if outline.is_hole else math.inf
    if setup.cut.entry is Entry.RAMP:
        end = start + outward * min(6 * radius, room)
        return [Segment(start, end), Segment(end, start)]
    if setup.cut.entry is Entry.HELIX:
        return circle(start + outward * min(STEPOVER * radius, room), start, 1 if backward else -1)
    return []
