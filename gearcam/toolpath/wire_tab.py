"""Where a wire starts, and the tab that it leaves until last."""

import cmath
import math
from typing import NamedTuple

from gearcam.curves.segment import Segment, polyline, unit
from gearcam.findings import InputError
from gearcam.machine.setup import Setup
from gearcam.toolpath.leads import Lap
from gearcam.toolpath.track import Station

_WIDEST = 4.0  # mm: a wider tab only takes longer to cut off and to dress


class Tab(NamedTuple):
    """The passes run from `start` around to `end`, and the tab from there on to the start again."""

    start: Station
    end: Station
    is_on_one_tip: bool


def place_tab(lap: Lap, radius: float, start_hole: complex | None, setup: Setup) -> Tab | None:
    """On one tip if that is wide enough, else over whole teeth. None if a hole is too small to hold a slug."""
    track, outline = lap.track, lap.track.outline
    least = setup.cut.tab_width or min(max(0.5, outline.r_start / 100), 3.0, outline.r_start / 2)
    # The leads' kerfs reach over each end of the tab, and in a hole they close in on each other.
    lever = outline.r_start - lap.away if outline.is_hole else outline.r_start
    if outline.is_hole and lever < 4 * radius:
        return None
    needed = (least + 2 * (lap.swing + track.standoff)) / lever
    if needed <= (land := 1.92 * track.half_land):
        start, pitches = Station(0, min(land, max(needed, _WIDEST / outline.r_start)) / 2), 0
    else:
        start, pitches = Station(0), math.ceil(needed / abs(outline.pitch))
    if pitches > outline.repeats // 2:
        if outline.is_hole:
            return None
        if setup.cut.tab_width:
            raise InputError("tab_width would take more than half of the gear", "cut.tab_width")
        pitches = outline.repeats // 2
    if start_hole:
        # The way in must not pass over the tab, or it would cut the tab loose from the stock.
        ahead = track.sense * cmath.phase(start_hole / track.point(start))
        start = Station(math.floor(ahead / abs(outline.pitch) + 1e-9), start.angle)
    return Tab(start, Station(start.tooth + outline.repeats - pitches, -start.angle), not pitches)


def default_start_hole(lap: Lap, station: Station) -> complex:
    """A bore's center, or straight out from a tip with room to drill."""
    outline = lap.track.outline
    away = max(3.0, 2 * lap.away)
    if outline.is_hole and (outline.repeats == 1 or away > outline.r_start / 2):
        return 0
    return lap.scrap_point(station) + lap.outward(station) * (away - lap.away)


def check_start_hole(lap: Lap, hole: complex, key: str, setup: Setup) -> None:
    limit = abs(lap.scrap_point(Station(0)))
    if lap.track.sense * (abs(hole) - limit) < 0:
        units = setup.units
        where = f"at most {units.at_most(limit)}" if lap.track.outline.is_hole else f"at least {units.at_least(limit)}"
        raise InputError(f"{key} must lie in the scrap, {where} from the gear's center", f"cut.{key}")


def way_in(lap: Lap, hole: complex, station: Station) -> list[Segment]:
    """From the start hole to the first lead, never nearer to the part than that lead's start."""
    scrap, outline = lap.scrap_point(station), lap.track.outline
    straight = Segment(hole, scrap)
    if outline.is_hole:
        behind = bool(hole) and math.sin(cmath.phase(hole / scrap)) > 0 and outline.repeats == 1
        return [Segment(hole, 0), Segment(0, scrap)] if behind else [straight]
    if min(map(abs, polyline(straight.split(32), 1.0))) >= abs(scrap) - 1e-9:
        return [straight]
    above = abs(hole) * unit(scrap)
    return [Segment(hole, above, cmath.phase(above / hole)), Segment(above, scrap)]
