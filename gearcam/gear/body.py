"""A wheel's body: the windows between its spokes, a circle of holes, and the outside of a ring."""

import cmath
import math

from msgspec import Struct

from gearcam.codes import Code
from gearcam.curves.segment import Segment, cis, reverse, unit
from gearcam.findings import Finding, InputError, warning
from gearcam.gear.bore import THIN_RIM, Bore
from gearcam.gear.tooth import Tooth
from gearcam.shapes.contour import Contour
from gearcam.shapes.loops import loop_contour, round_contour
from gearcam.shapes.placement import Placement
from gearcam.units import Units

# The default look, as shares of the root radius. Each is at least what the teeth or the bore need.
_RIM = 0.1
_HUB = 0.24
_FIVE_SPOKES = 0.14
_CORNER = 0.22  # of a window's radial length


class Body(Struct, frozen=True):
    holes: tuple[Contour, ...] = ()
    outside: Contour | None = None
    findings: tuple[Finding, ...] = ()


def body_of(tooth: Tooth, bore: Bore | None, units: Units) -> Body:
    gear, height = tooth.gear, abs(tooth.profile.r_tip - tooth.r_root)
    holes, rims = list[Contour](), []
    if gear.spokes:
        r_rim = (
            gear.rim_diameter / 2 if gear.rim_diameter else tooth.r_root - max(THIN_RIM * height, _RIM * tooth.r_root)
        )
        holes += _windows(tooth, bore, r_rim, units)
        rims.append(tooth.r_root - r_rim)
    if gear.hole_circle and gear.hole_diameter:
        hole = round_contour("hole", gear.hole_diameter / 2, is_hole=True)
        places = (gear.hole_circle / 2 * cis(2 * math.pi * index / gear.holes) for index in range(gear.holes))
        holes += [hole.placed(Placement(1, place)) for place in places]
    outside = None
    if gear.outside_diameter:
        if gear.outside_diameter <= 2 * tooth.r_root:
            root = units.show(2 * tooth.r_root)
            raise InputError(f"outside_diameter must be more than the root diameter, {root}", "gear.outside_diameter")
        outside = round_contour("outside", gear.outside_diameter / 2, is_hole=False)
        rims.append(gear.outside_diameter / 2 - tooth.r_root)
    findings = []
    if rims and 0 < rims[0] < THIN_RIM * height - 1e-9:
        message = (
            f"the rim is only {units.show(rims[0])} thick; below {units.show(THIN_RIM * height)} it weakens the teeth"
        )
        findings.append(warning(Code.THIN_RIM, message))
    return Body(tuple(holes), outside, tuple(findings))


def _windows(tooth: Tooth, bore: Bore | None, r_rim: float, units: Units) -> list[Contour]:
    """The first spoke lies under tooth 0, where the keyway is."""
    gear, height = tooth.gear, tooth.profile.r_tip - tooth.r_root
    around_bore = bore.r_outer + max(bore.radius / 2, height) if bore else 0.0
    r_hub = gear.hub_diameter / 2 if gear.hub_diameter else max(around_bore, _HUB * tooth.r_root)
    width = gear.spoke_width or max(_FIVE_SPOKES * tooth.r_root * math.sqrt(5 / gear.spokes), height)
    axis = math.pi / gear.spokes
    r_inner = max(r_hub, width / 2 / math.sin(axis))  # wide spokes meet each other outside the hub
    if r_rim - r_inner < tooth.profile.module:
        room = f"from a diameter of {units.show(2 * r_inner)} to one of {units.show(2 * r_rim)}"
        raise InputError(f"there is no room for windows between {gear.spokes} spokes, {room}", "gear.spokes")
    widest = (r_rim * math.sin(axis) - width / 2) / (
        1 + math.sin(axis)
    )  # the circle that touches both spokes and the rim
    half = _half_window(r_hub, r_rim, width, axis, min(_CORNER * (r_rim - r_inner), widest / 2))
    across = cis(2 * axis)
    other = [Segment(start.conjugate() * across, end.conjugate() * across, -sweep) for start, end, sweep in half]
    window = loop_contour("window", [*half, *reverse(other)], is_hole=True, center=(r_inner + r_rim) / 2 * cis(axis))
    return [window.placed(Placement(cis(2 * axis * index))) for index in range(gear.spokes)]


def _half_window(r_hub: float, r_rim: float, width: float, axis: float, corner: float) -> list[Segment]:
    """From the window's axis at the hub, along the spoke on +X, to its axis at the rim."""
    y = width / 2 + corner
    outer = complex(math.sqrt((r_rim - corner) ** 2 - y**2), y)
    inner = complex(math.sqrt(max((r_hub + corner) ** 2 - y**2, 0)), y)
    path = []
    if cmath.phase(inner) < axis - 1e-6:
        path.append(Segment(r_hub * cis(axis), r_hub * unit(inner), cmath.phase(inner) - axis))
    else:
        inner = y / math.sin(axis) * cis(axis)
    foot, top = inner - 1j * corner, outer - 1j * corner
    return [
        *path,
        Segment(inner - corner * unit(inner), foot, math.pi / 2 - cmath.phase(inner)),
        Segment(foot, top),
        Segment(top, r_rim * unit(outer), math.pi / 2 + cmath.phase(outer)),
        Segment(r_rim * unit(outer), r_rim * cis(axis), axis - cmath.phase(outer)),
    ]
