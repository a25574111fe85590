"""A spline's exact outline: an involute one as a gear, and a straight-sided one as lines and arcs."""

import cmath
import math
import re

from msgspec import Struct

from gearcam.codes import Code
from gearcam.curves.segment import Segment, cis
from gearcam.curves.solve import last_true
from gearcam.findings import InputError, Refusal, error
from gearcam.gear.as_drawn import Drawn, with_sizes
from gearcam.gear.fits import Band, band_of, iso_limits
from gearcam.gear.mesh import stand_in_mesh
from gearcam.gear.profile import Side, profile_of
from gearcam.gear.roots.circular import largest_fillet
from gearcam.gear.spec import Gear, Root
from gearcam.gear.spline_standards import KEY, InvoluteSpline, spelled_plainly
from gearcam.gear.tooth import Tooth, build_tooth
from gearcam.units import Units

# ISO 14, light and medium series: splines, minor diameter, major diameter and width.
_ISO_14 = {
    (6, 23, 26): 6, (6, 26, 30): 6, (6, 28, 32): 7, (8, 32, 36): 6, (8, 36, 40): 7, (8, 42, 46): 8, (8, 46, 50): 9,
    (8, 52, 58): 10, (8, 56, 62): 10, (8, 62, 68): 12, (10, 72, 78): 12, (10, 82, 88): 12, (10, 92, 98): 14,
    (10, 102, 108): 16, (10, 112, 120): 18,
    (6, 11, 14): 3, (6, 13, 16): 3.5, (6, 16, 20): 4, (6, 18, 22): 5, (6, 21, 25): 5, (6, 23, 28): 6, (6, 26, 32): 6,
    (6, 28, 34): 7, (8, 32, 38): 6, (8, 36, 42): 7, (8, 42, 48): 8, (8, 46, 54): 9, (8, 52, 60): 10, (8, 56, 65): 10,
    (8, 62, 72): 12, (10, 72, 82): 12, (10, 82, 92): 12, (10, 92, 102): 14, (10, 102, 112): 16, (10, 112, 125): 18,
}  # fmt: skip
# ISO 286, shaft a: the upper deviation in mm, for sizes up to each.
_SHAFT_A = {18: 0.29, 30: 0.3, 40: 0.31, 50: 0.32, 65: 0.34, 80: 0.36, 100: 0.38, 120: 0.41, 140: 0.46}
_OF_FULL_FILLET = 0.999  # so that rounding cannot make it too large


def spline_tooth(spline: InvoluteSpline, title: str, units: Units) -> tuple[Tooth, Drawn]:
    """With the standard's fillet, or a smaller one where that would cross the form circle."""
    pitch = math.pi * spline.module
    thickness = band_of(*(pitch - width if spline.is_hub else width for width in spline.actual))
    plain = Gear(
        teeth=spline.teeth,
        module=spline.module,
        pressure_angle=spline.angle,
        profile_shift=spline.shift,
        internal=spline.is_hub,
        root=Root.CIRCULAR,
        addendum=0.5,
        tip_chamfer=spline.chamfer,
    )
    gear = with_sizes(plain, thickness.middle, spline.tip, spline.root)
    profile = profile_of(gear)
    flank, mesh = profile.flank(Side.UPPER), stand_in_mesh(gear, profile)

    def keeps_form(fillet: float) -> bool:
        roll = flank.tangent_roll(profile.r_root, profile.sign * fillet * spline.module)
        return profile.sign * (flank.roll(spline.form / 2) - roll) >= 0

    if not keeps_form(0):
        raise Refusal(error(Code.NO_INVOLUTE, f"the root does not reach the form diameter, {units.show(spline.form)}"))
    fillet = min(spline.fillet, _OF_FULL_FILLET * largest_fillet(profile))
    fillet = fillet if keeps_form(fillet) else last_true(keeps_form, 0, fillet)
    tooth = build_tooth(gear.replace(root_radius=math.floor(fillet * 1e4) / 1e4), mesh, units)
    return tooth, Drawn(thickness, spline.pin, None, spline.form / 2, title)


class StraightSpline(Struct, frozen=True):
    """A sliding fit, centered on the minor diameter."""

    is_hub: bool
    count: int
    minor: Band
    major: Band
    width: Band

    def loop(self) -> list[Segment]:
        """The first spline lies on +X."""
        half, pitch = self.width.middle / 2, math.tau / self.count
        foot, top = (complex(math.sqrt((size.middle / 2) ** 2 - half**2), half) for size in (self.minor, self.major))
        period = [
            Segment(foot.conjugate(), top.conjugate()),
            Segment(top.conjugate(), top, 2 * cmath.phase(top)),
            Segment(top, foot),
            Segment(foot, foot.conjugate() * cis(pitch), pitch - 2 * cmath.phase(foot)),
        ]
        return [segment.turned(cis(pitch * index)) for index in range(self.count) for segment in period]


def straight_spline(designation: str) -> StraightSpline | None:
    text = spelled_plainly(designation).upper()
    if not re.search(r"ISO ?14\b", text):
        return None
    found = re.fullmatch(
        r"(INT|EXT) ?(\d{1,2})x(\d{1,3})x(\d{1,3})", re.sub(r"(DIN )?ISO ?14", "", text).strip(), re.IGNORECASE
    )
    if not found:
        raise InputError('write a straight-sided spline like "ISO 14 INT 6x23x26", or EXT for a shaft', KEY)
    count, minor, major = int(found[2]), int(found[3]), int(found[4])
    if not (width := _ISO_14.get((count, minor, major))):
        nearest = min(_ISO_14, key=lambda row: abs(row[1] - minor) + abs(row[2] - major))
        raise InputError(f"ISO 14 has no {count}x{minor}x{major}; the nearest is {'x'.join(map(str, nearest))}", KEY)
    if found[1] == "INT":
        bands = iso_limits(minor, "H7", KEY), iso_limits(major, "H10", KEY), iso_limits(width, "H9", KEY)
        return StraightSpline(True, count, *bands)
    below = next(deviation for limit, deviation in _SHAFT_A.items() if major <= limit)
    outer = Band(*(limit - below for limit in iso_limits(major, "h11", KEY)))
    return StraightSpline(False, count, iso_limits(minor, "f7", KEY), outer, iso_limits(width, "d10", KEY))
