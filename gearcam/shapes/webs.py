"""Whether the holes of a workpiece lie in its material, and how much stands between them."""

from gearcam.codes import Code
from gearcam.findings import Finding, error, warning
from gearcam.shapes.plate import Workpiece
from gearcam.shapes.spacing import TOUCHING, enclosures, narrow_gaps, rings_of
from gearcam.units import Units


def web_findings(workpiece: Workpiece, least: float, units: Units) -> list[Finding]:
    contours = workpiece.contours
    if len(contours) < 2:
        return []
    findings = []
    if gap := next(narrow_gaps(rings_of(contours), max(least, TOUCHING)), None):
        first, second = contours[gap.first].name, contours[gap.second].name
        between = f"two {first}s" if first == second else f"the {first} and the {second}"
        place = units.place(gap.at)
        if gap.width < TOUCHING:
            return [error(Code.CONTOURS_CROSS, f"{between} run into each other at {place}").at(gap.at, units)]
        message = (
            f"only {units.show(gap.width)} stands between {between} at {place}; below {units.show(least)} it is weak"
        )
        findings.append(warning(Code.THIN_WEB, message).at(gap.at, units))
    wanted = [len(contours) - 1] if workpiece.outline else []
    for contour, outers in zip(contours, enclosures([each.polygon(TOUCHING / 3) for each in contours]), strict=True):
        if contour.is_hole and outers != wanted:
            message = f"the {contour.name} at {units.place(contour.start)} does not lie in the material"
            return [error(Code.CONTOURS_CROSS, message).at(contour.start, units)]
    return findings
