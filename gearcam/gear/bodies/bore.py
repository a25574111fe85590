"""The bore: round, with a keyway or a flat; a hexagon; or a spline."""

import math
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from gearcam.codes import Code
from gearcam.curves.curve import Curve
from gearcam.curves.segment import Segment, cis
from gearcam.findings import Finding, InputError, Refusal, error, warning
from gearcam.gear.bodies.keys import BodyKeys, Keyway
from gearcam.gear.features import teeth_contour
from gearcam.gear.fits import Band, iso_limits
from gearcam.shapes.contour import Contour, Stretch
from gearcam.shapes.loops import loop_contour
from gearcam.units import INCH, Units

# DIN 6885-1: for bores over 6 mm and up to each size, the key's width and the depth in the hub.
_DIN_6885 = {
    8: (2, 1.0), 10: (3, 1.4), 12: (4, 1.8), 17: (5, 2.3), 22: (6, 2.8), 30: (8, 3.3),
    38: (10, 3.3), 44: (12, 3.3), 50: (14, 3.8), 58: (16, 4.3), 65: (18, 4.4), 75: (20, 4.9),
    85: (22, 5.4), 95: (25, 5.4), 110: (28, 6.4), 130: (32, 7.4),
}  # fmt: skip
# ANSI B17.1, in inches: for bores over 5/16 and up to each size, the square key.
_ANSI_B17 = {
    7 / 16: 3 / 32, 9 / 16: 1 / 8, 7 / 8: 3 / 16, 1.25: 1 / 4, 1.375: 5 / 16, 1.75: 3 / 8, 2.25: 1 / 2, 2.75: 5 / 8,
    3.25: 3 / 4, 3.75: 7 / 8, 4.5: 1, 5.5: 1.25, 6.5: 1.5,
}  # fmt: skip
_OVER_KEY = 0.005 * INCH
THIN_RIM = 1.2  # tooth heights: below this the rim weakens the root (ISO 6336-3, rim thickness factor)


class Bore(Struct, frozen=True):
    radius: float  # of the largest circle within it
    r_outer: float  # of its farthest point
    contour: Contour
    note: str
    keyway: Keyway | None = None
    limits: Band | None = None  # of its diameter


def bore_of(keys: BodyKeys, units: Units) -> Bore | None:
    if keys.bore_spline:
        return _splined(keys.bore_spline, units)
    if not (nominal := keys.bore or keys.bore_hex):
        return None
    fit = (keys.bore_fit or "").upper()
    limits = iso_limits(nominal, fit, "gear.bore_fit") if fit else None
    radius, size = (limits.middle if limits else nominal) / 2, f"{units.show(nominal)} {fit}".strip()
    if keys.bore_hex:
        corners = [radius / math.cos(math.pi / 6) * cis(math.pi / 3 * index) for index in range(7)]
        contour = loop_contour("bore", [Segment(*side) for side in pairwise(corners)], is_hole=True)
        return Bore(radius, abs(corners[0]), contour, f"hexagon {size} across flats", limits=limits)
    if keys.bore_flat:
        x = keys.bore_flat - nominal + radius
        corner = complex(x, math.sqrt(radius**2 - x**2))
        loop = [
            Segment(corner, corner.conjugate(), math.tau - 2 * math.acos(x / radius)),
            Segment(corner.conjugate(), corner),
        ]
        note = f"bore {size}, {units.show(keys.bore_flat)} from its flat"
        return Bore(radius, radius, loop_contour("bore", loop, is_hole=True), note, limits=limits)
    keyway = _keyway(keys.keyway, nominal)
    r_outer = math.hypot(radius + keyway.depth, keyway.width / 2) if keyway else radius
    keyed = f", keyway {units.show(keyway.width)} wide, {units.show(keyway.depth)} deep" if keyway else ""
    return Bore(radius, r_outer, _round(radius, keyway), f"bore {size}{keyed}", keyway, limits)


def _round(radius: float, keyway: Keyway | None) -> Contour:
    """Clockwise from the point on -X, opposite the keyway."""
    half = keyway.width / 2 if keyway else 0.0
    mouth = complex(math.sqrt(radius**2 - half**2), half)
    upper = Segment(complex(-radius), mouth, math.asin(half / radius) - math.pi).split(2)
    if keyway:
        corner = complex(radius + keyway.depth, half)
        upper += [Segment(mouth, corner), Segment(corner, corner.conjugate())]
    lower = [Curve(segment).mirrored().reversed() for segment in upper[:3][::-1]]
    stretch, detail = Stretch((*map(Curve, upper), *lower)), keyway.width if keyway else radius
    return Contour(name="bore", stretches=(stretch,), is_hole=True, detail=detail, is_main=False)


def _splined(designation: str, units: Units) -> Bore:
    from gearcam.gear.spline_standards import involute_spline
    from gearcam.gear.splines import StraightSpline, spline_tooth, straight_spline

    spline = straight_spline(designation) or involute_spline(designation)
    if not spline.is_hub:
        raise InputError("bore_spline must be a hub (N or INT), not a shaft", "gear.bore_spline")
    note = f"bore {designation[:60]}"
    if isinstance(spline, StraightSpline):
        contour = loop_contour("spline", spline.loop(), is_hole=True, detail=spline.width.low)
        return Bore(spline.minor.middle / 2, spline.major.middle / 2, contour, note, limits=spline.minor)
    tooth, drawn = spline_tooth(spline, designation, units)
    contour = replace(teeth_contour(tooth, drawn.r_form), name="spline", is_main=False)
    return Bore(tooth.profile.r_tip, tooth.r_root, contour, note)


def _keyway(stated: str | float | Keyway | None, diameter: float) -> Keyway | None:
    by_hand = "give keyway = { width = ..., depth = ... }"
    if stated == "din6885":
        if not 6 < diameter <= max(_DIN_6885):
            raise InputError(
                f"DIN 6885 covers bores over 6 and up to 130 mm, not {diameter:g} mm; {by_hand}", "gear.keyway"
            )
        width, depth = next(size for limit, size in _DIN_6885.items() if diameter <= limit + 1e-9)
        return Keyway(width=width, depth=depth)
    if isinstance(stated, str):
        if not 5 / 16 + 1e-6 < diameter / INCH <= max(_ANSI_B17):
            raise InputError(f"ANSI B17.1 covers bores over 5/16 and up to 6 1/2 inch; {by_hand}", "gear.keyway")
        stated = INCH * next(key for limit, key in _ANSI_B17.items() if diameter / INCH <= limit + 1e-4)
    if stated and (stated.width if isinstance(stated, Keyway) else stated) >= diameter:
        raise InputError("the keyway must be narrower than the bore", "gear.keyway")
    if stated is None or isinstance(stated, Keyway):
        return stated
    # Half of a square key stands above the edges of its seat (ANSI B17.1).
    sunk = (diameter - math.sqrt(diameter**2 - stated**2)) / 2
    return Keyway(width=stated, depth=stated / 2 - sunk + _OVER_KEY)


def rim_findings(bore: Bore, r_root: float, r_tip: float, units: Units) -> list[Finding]:
    rim, what = r_root - bore.r_outer, "keyway" if bore.keyway else "bore"
    if rim <= 0:
        largest = 2 * (bore.radius + rim)
        cure = f"the bore must be less than {units.at_most(largest)}" if largest > 0 else "no bore has room for it"
        raise Refusal(error(Code.BORE_TOO_LARGE, f"the {what} reaches {units.show(-rim)} past the root circle; {cure}"))
    if rim < (sound := THIN_RIM * (r_tip - r_root)):
        message = f"only {units.show(rim)} stands between the {what} and the root circle"
        return [warning(Code.THIN_RIM, f"{message}; below {units.show(sound)} the rim weakens the teeth")]
    return []
