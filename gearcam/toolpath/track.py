"""The path that is written around an outline. One period is computed; the rest are turned copies."""

import cmath
import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from msgspec import Struct

from gearcam.curves.fit import FitLimits, fit_arcs
from gearcam.curves.outline import Outline
from gearcam.curves.reach import reach
from gearcam.curves.segment import Segment, cis
from gearcam.machine.setup import Setup
from gearcam.toolpath.slivers import with_bowed_facets, without_slight_corners, without_slivers


class Station(NamedTuple):
    """A place on the land of a tooth's tip, or on a bore's circle."""

    tooth: int
    angle: float = 0.0  # from the land's middle, in the direction of travel


class Track(Struct, frozen=True, dict=True):
    """The cutter runs on its right."""

    period: tuple[Segment, ...]
    outline: Outline
    standoff: float  # from the finished face: 0 where the control does the offsetting

    @cached_property
    def half_land(self) -> float:
        """As an angle; 0 if the tip has no land of its own."""
        ends = self.period[0], self.period[-1]
        concentric = all(abs(arc.sweep - cmath.phase(arc.end / arc.start)) < 1e-9 for arc in ends)
        return abs(ends[0].sweep) if concentric and math.isclose(ends[0].sweep, ends[1].sweep, rel_tol=1e-6) else 0.0

    @property
    def body(self) -> tuple[Segment, ...]:
        """The period without its two halves of a land."""
        return self.period[1:-1] if self.half_land else self.period

    @property
    def sense(self) -> int:
        return -1 if self.outline.is_hole else 1

    def turn(self, tooth: int) -> complex:
        return complex(self.outline.turns[tooth % self.outline.repeats])

    def point(self, station: Station) -> complex:
        return self.period[0].start * self.turn(station.tooth) * cis(self.sense * station.angle)

    def between(self, first: Station, last: Station) -> list[Segment]:
        path: list[Segment] = []
        at, angle = self.point(first), first.angle
        for tooth in range(first.tooth, last.tooth):
            turn = self.turn(tooth)
            body = [Segment(start * turn, end * turn, sweep) for start, end, sweep in self.body]
            if self.half_land:
                path.append(Segment(at, body[0].start, self.sense * (self.half_land - angle)))
            path += body
            at, angle = body[-1].end, -self.half_land
        return [*path, Segment(at, self.point(last), self.sense * (last.angle - angle))] if self.half_land else path

    def loop(self) -> list[Segment]:
        return self.between(Station(0), Station(self.outline.repeats))

    def offset(self, distance: float) -> "Track":
        return Track(offset_path(self.period, distance), self.outline, self.standoff + distance)


def contour(outline: Outline, radius: float, tolerance: float, setup: Setup) -> Track:
    """The face that a cutter of this radius leaves, as lines and arcs."""
    inside = setup.inside_radius(radius)
    exact, limits = reach(outline.period, inside).chain, FitLimits(tolerance, radius + 0.6 * (inside - radius))
    path = fit_arcs(exact, limits)
    if setup.control_offsets:
        path = without_slivers(path, exact, radius, setup.step, limits)
        if setup.machine.control.rules.rolls_around_corners:
            path = with_bowed_facets(without_slight_corners(path, radius, setup.step, tolerance), setup.step)
    return Track(tuple(path), outline, 0.0)


def offset_path(path: Sequence[Segment], distance: float) -> tuple[Segment, ...]:
    """The parallel on the right, rolling around outside corners. The path has no inside ones."""
    result: list[Segment] = []
    heading = path[0].tangent(0)
    for segment in path:
        start = segment.start - 1j * distance * segment.tangent(0)
        corner = cmath.phase(segment.tangent(0) / heading)
        if result and abs(corner) * distance > 1e-5:
            result.append(Segment(result[-1].end, start, corner))
        heading = segment.tangent(1)
        result.append(Segment(start, segment.end - 1j * distance * heading, segment.sweep))
    return tuple(result)
