"""The bore and its keyway."""

import math
from functools import cached_property

from msgspec import Struct

from gearcam.codes import Code
from gearcam.curves.curve import Curve
from gearcam.curves.outline import Outline
from gearcam.curves.segment import Segment
from gearcam.findings import Finding, InputError, Refusal, error, warning
from gearcam.gear.spec import Gear, Keyway
from gearcam.shapes.contour import Contour, Stretch
from gearcam.units import Units

# DIN 6885-1: for bores over 6 mm and up to each size, the key's width and the depth in the hub.
_DIN_6885 = {
    8: (2, 1.0), 10: (3, 1.4), 12: (4, 1.8), 17: (5, 2.3), 22: (6, 2.8), 30: (8, 3.3),
    38: (10, 3.3), 44: (12, 3.3), 50: (14, 3.8), 58: (16, 4.3), 65: (18, 4.4), 75: (20, 4.9),
    85: (22, 5.4), 95: (25, 5.4), 110: (28, 6.4), 130: (32, 7.4),
}  # fmt: skip
THIN_RIM = 1.2  # tooth heights: below this the rim weakens the root (ISO 6336-3, rim thickness factor)


class Bore(Struct, frozen=True, dict=True):
    radius: float
    keyway: Keyway | None

    @property
    def r_outer(self) -> float:
        """The radius of its farthest point."""
        return math.hypot(self.radius + self.keyway.depth, self.keyway.width / 2) if self.keyway else self.radius

    @cached_property
    def outline(self) -> Outline:
        """Clockwise from the point on -X, opposite the keyway."""
        half = self.keyway.width / 2 if self.keyway else 0.0
        mouth = complex(math.sqrt(self.radius**2 - half**2), half)
        upper = Segment(complex(-self.radius), mouth, math.asin(half / self.radius) - math.pi).split(2)
        if self.keyway:
            corner = complex(self.radius + self.keyway.depth, half)
            upper += [Segment(mouth, corner), Segment(corner, corner.conjugate())]
        lower = [Curve(segment).mirrored().reversed() for segment in upper[:3][::-1]]
        return Outline((*map(Curve, upper), *lower), 1, is_hole=True)

    @cached_property
    def contour(self) -> Contour:
        detail = self.keyway.width if self.keyway else self.radius
        return Contour(
            name="bore", stretches=(Stretch(self.outline.period),), is_hole=True, detail=detail, is_main=False
        )


def bore_of(gear: Gear) -> Bore | None:
    if not gear.bore:
        return None
    keyway = _din_6885(gear.bore) if isinstance(gear.keyway, str) else gear.keyway
    if keyway and keyway.width >= gear.bore:
        raise InputError("the keyway must be narrower than the bore", "gear.keyway")
    return Bore(gear.bore / 2, keyway)


def _din_6885(diameter: float) -> Keyway:
    if not 6 < diameter <= max(_DIN_6885):
        message = f"DIN 6885 covers bores over 6 and up to 130 mm, not {diameter:g} mm"
        raise InputError(f"{message}; give keyway = {{ width = ..., depth = ... }}", "gear.keyway")
    width, depth = next(size for limit, size in _DIN_6885.items() if diameter <= limit + 1e-9)
    return Keyway(width=width, depth=depth)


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
