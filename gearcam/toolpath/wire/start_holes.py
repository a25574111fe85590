"""Where a wire is threaded, and its way from there to the first lead."""

import cmath
import math

import numpy as np
import shapely

from gearcam.curves.segment import Segment, unit
from gearcam.findings import InputError
from gearcam.machine.setup import Setup
from gearcam.toolpath.leads import Lap
from gearcam.toolpath.site import Site
from gearcam.toolpath.track import Station, Track

ROOM_TO_DRILL = 3.0  # mm from the face
_MOST_SLANT = math.radians(50)  # from the normal
_MOST_TRIED = 12  # lands near a start hole


def usual_start_hole(site: Site, face: Track, lap: Lap, station: Station) -> complex:
    """The middle of a hole, or straight out from the land with room to drill."""
    away, scrap = max(ROOM_TO_DRILL, 2 * lap.away), lap.scrap_point(station)
    is_small = away > lap.room / 2 and site.size <= lap.room + site.tolerance
    is_open = not site.contour.features or is_small
    if is_open and _can_come_from_middle(site, lap, station) and site.is_clear([Segment(0, scrap)], lap.away):
        return 0
    # A tab may end nearer to another wall than the middle of its land is.
    room = float(site.rooms(face, [station], min(away, lap.room))[0])
    return scrap + lap.track.outward(station) * max(room - lap.away, 0)


def _can_come_from_middle(site: Site, lap: Lap, station: Station) -> bool:
    """Of a hole. A slit that slants far over the tab would part the tab from the slug."""
    slant = cmath.phase(-lap.scrap_point(station) / lap.track.outward(station))
    return site.contour.is_hole and slant > -_MOST_SLANT


def stated_start_hole(site: Site, setup: Setup) -> tuple[str, complex | None]:
    """Its key, and its place in the contour's coordinates."""
    key = "start_hole" if site.contour.is_main else "bore_start_hole"
    place = getattr(setup.cut, key) if site.contour.is_main or site.contour.name == "bore" else None
    return key, site.contour.placement.local(complex(*place)) if place else None


def cells_near(site: Site, lap: Lap, hole: complex, key: str, setup: Setup) -> list[int]:
    """The lands that a stated start hole may serve, the nearest first."""
    placed = site.contour.placement.point(hole)
    is_inside = shapely.contains_xy(site.contour.polygon(lap.away / 10), placed.real, placed.imag)
    if is_inside != site.contour.is_hole or site.clearance(np.array([hole]))[0] < lap.away - site.tolerance:
        raise outside_scrap(lap, key, setup)
    cells = sorted(range(len(lap.track.cells)), key=lambda cell: abs(lap.scrap_point(Station(cell)) - hole))
    return cells[:_MOST_TRIED]


def outside_scrap(lap: Lap, key: str, setup: Setup) -> InputError:
    clear = setup.units.at_least(lap.away)
    return InputError(
        f"{key} must lie in the scrap, with a way to the face that keeps {clear} clear of it", f"cut.{key}"
    )


def way_in(site: Site, lap: Lap, hole: complex, station: Station) -> list[Segment] | None:
    """Never nearer to the part than the lead's start, and never over the tab, which would cut it loose."""
    scrap = lap.scrap_point(station)
    if abs(hole - scrap) < site.tolerance:
        return []
    ways = []
    is_behind = ((hole - scrap) / lap.track.outward(station)).imag < -site.tolerance
    from_middle = _can_come_from_middle(site, lap, station)
    if not is_behind or (from_middle and abs(hole) < site.tolerance):
        ways.append([Segment(hole, scrap)])
        if hole and not site.contour.is_hole:
            above = abs(hole) * unit(scrap)
            ways.append([Segment(hole, above, cmath.phase(above / hole)), Segment(above, scrap)])
    if from_middle and hole:
        ways.append([Segment(hole, 0), Segment(0, scrap)])
    return next((way for way in ways if site.is_clear(way, lap.away)), None)
