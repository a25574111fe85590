"""Leading in and out: a line from the scrap, then an arc that meets the land on a tangent."""

import cmath
import math

from msgspec import Struct

from gearcam.codes import Code
from gearcam.curves.segment import Segment, reverse, unit
from gearcam.findings import Finding, warning
from gearcam.machine.setup import Setup
from gearcam.toolpath.steps import Hand, Run
from gearcam.toolpath.track import Station, Track

# The radius of the cutter's center on a lead, in cutter radii. A lead in and a lead out then make a loop
# narrower than the kerf, so that they free no sliver.
_SWING = 0.45


class Lap(Struct, frozen=True):
    """One cutter on one outline."""

    track: Track
    swing: float  # the written radius of its lead arcs
    away: float  # from the face to where its leads start and end
    sliver: float = 0.0  # the leads skip a shorter piece of land, which the control could not offset

    @property
    def hand(self) -> Hand | None:
        return None if self.track.standoff else Hand.RIGHT

    def scrap_point(self, station: Station) -> complex:
        return self.track.point(station) + self.outward(station) * (self.away - self.track.standoff)

    def outward(self, station: Station) -> complex:
        return self.track.sense * unit(self.track.point(station))

    def lead_in(self, station: Station) -> list[Segment]:
        return self._lead(station, station, 1)

    def lead_out(self, station: Station) -> list[Segment]:
        return reverse(self._lead(station, station, -1))

    def run(self, first: Station, last: Station, feed: float | None) -> Run:
        land, least = self.track.half_land, self.sliver / self.track.outline.r_start
        start, end, path = first, last, self.track.between(first, last)
        if land and last.tooth > first.tooth and land - first.angle < least:
            start, path = Station(first.tooth, land), path[1:]
        if land and last.tooth > first.tooth and land + last.angle < least:
            end, path = Station(last.tooth, -land), path[:-1]
        return Run((*self._lead(first, start, 1), *path, *reverse(self._lead(last, end, -1))), feed, self.hand)

    def full_run(self, feed: float | None, start: Station = Station(0)) -> Run:  # noqa: B008
        return self.run(start, Station(start.tooth + self.track.outline.repeats, start.angle), feed)

    def _lead(self, above: Station, onto: Station, direction: int) -> list[Segment]:
        on_track, scrap = self.track.point(onto), self.scrap_point(above)
        center = on_track + self.outward(onto) * self.swing
        askew = cmath.phase((scrap - center) / self.outward(onto))
        sweep = askew + direction * (math.pi - math.acos(self.swing / abs(scrap - center)))
        arc = Segment.around(center, on_track, sweep).reversed()
        return [Segment(scrap, arc.start), arc]


def control_swing(radius: float, setup: Setup) -> float:
    return max((1 + _SWING) * radius, 1.1 * setup.inside_radius(radius))


def control_away(radius: float, setup: Setup) -> float:
    """Far enough that the line on which compensation starts is longer than the offset."""
    swing = control_swing(radius, setup)
    return swing + math.hypot(swing, 1.25 * radius + 2 * setup.step)


def control_can_lead(face: Track, radius: float, setup: Setup) -> bool:
    is_cramped = face.outline.is_hole and control_away(radius, setup) > face.outline.r_start
    return setup.control_offsets and not is_cramped


def make_lap(face: Track, radius: float, setup: Setup, by_control: bool, away: float = 0.0) -> Lap:
    """`away` asks for leads longer than this cutter needs. In a hole they stop at its center."""
    if by_control:
        sliver = max(1.3 * math.sqrt(radius * setup.step), 6 * setup.step)
        return Lap(face, control_swing(radius, setup), max(away, control_away(radius, setup)), sliver)
    away = max(away, (1 + 3 * _SWING) * radius)
    away = min(away, face.outline.r_start) if face.outline.is_hole else away
    return Lap(face.offset(radius), min(_SWING * radius, (away - radius) / 3), away)


def cramped_warning(face: Track, radius: float, setup: Setup) -> list[Finding]:
    if not setup.control_offsets or control_can_lead(face, radius, setup):
        return []
    hole = f"the hole of {setup.units.show(2 * face.outline.r_start)}"
    message = f"{hole} has no room to start G41/G42, so its path is offset already and ignores the register"
    return [warning(Code.NO_ROOM_TO_COMPENSATE, message)]
