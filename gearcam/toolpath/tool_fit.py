"""Whether a cutter can reach what matters, and the largest that can."""

from enum import IntEnum

import numpy as np

from gearcam.codes import Code
from gearcam.curves.reach import NoRoom, Reach, reach
from gearcam.curves.solve import last_true
from gearcam.findings import Finding, Refusal, error, warning
from gearcam.gear.bore import Bore
from gearcam.gear.part import Part
from gearcam.gear.swept import swept_zone
from gearcam.gear.tooth import Tooth
from gearcam.machine.cut import Process
from gearcam.machine.setup import Setup

_NEGLIGIBLE = 0.25  # of the tolerance
_OVERSIZE = 6e-4  # mm: between nearly parallel flanks, a cutter this much larger stops far higher


class Fit(IntEnum):
    WHOLE = 0
    STOCK_IN_ROOT = 1  # where the mate's tips never go
    TOO_LARGE = 2


def tool_findings(part: Part, radius: float, setup: Setup) -> list[Finding]:
    fit, stock = tooth_fit(part.tooth, radius, setup)
    cutter = f"{_name(setup)} of {setup.units.show(_size(radius, setup))}"
    if fit is Fit.TOO_LARGE or setup.inside_radius(radius) > _bore_limit(part.bore, setup):
        problem = "does not fit in the bore or its keyway"
        if fit is Fit.TOO_LARGE:
            problem = f"leaves {setup.units.show(stock)} in the way of the mating tip" if stock else "does not fit"
        raise Refusal(error(Code.TOOL_TOO_LARGE, f"{cutter} {problem}; {largest_tool(part, setup)}"))
    findings = []
    if fit is Fit.STOCK_IN_ROOT:
        whole = _largest(part.tooth, Fit.WHOLE, setup, radius)
        cure = f"; {setup.units.at_most(_size(whole, setup))} would cut it all" if whole > 10 * setup.step else ""
        message = f"{cutter} leaves {setup.units.show(stock)} in each root, clear of the mating tip{cure}"
        findings.append(warning(Code.ROOT_STOCK_LEFT, message))
    if part.bore and part.bore.keyway:
        corner = setup.units.show(setup.inside_radius(radius))
        message = f"the keyway's corners keep a radius of {corner}; chamfer the key, or file them out"
        findings.append(warning(Code.KEYWAY_CORNER_RADIUS, message))
    return findings


def largest_tool(part: Part, setup: Setup) -> str:
    """A sentence that names the largest cutter that works, and the largest that leaves nothing."""
    in_bore = last_true(lambda size: setup.inside_radius(size) <= _bore_limit(part.bore, setup), 0, 1e3)
    works = _largest(part.tooth, Fit.STOCK_IN_ROOT, setup, min(in_bore, 4 * part.tooth.profile.module))
    whole = _largest(part.tooth, Fit.WHOLE, setup, works)
    what = "offset" if setup.process is Process.WIRE else "diameter"
    if works < 2 * setup.step:
        return f"no {what} is small enough for this root"
    text = f"the largest {what} that works is {setup.units.at_most(_size(works, setup))}"
    if 10 * setup.step < whole < 0.99 * works:
        text += f", and {setup.units.at_most(_size(whole, setup))} cuts the whole root"
    return text


def _largest(tooth: Tooth, worst: Fit, setup: Setup, limit: float) -> float:
    return last_true(lambda radius: tooth_fit(tooth, radius, setup)[0] <= worst, 0, limit, 12 if worst else 9)


def tooth_fit(tooth: Tooth, radius: float, setup: Setup) -> tuple[Fit, float]:
    if tooth.outline.is_hole and setup.inside_radius(radius) > tooth.outline.r_start - 4 * setup.step:
        return Fit.TOO_LARGE, 0.0
    inside, negligible = setup.inside_radius(radius), _NEGLIGIBLE * setup.tolerance
    try:
        stock = max(reach(tooth.outline.period, inside).stocks, default=0.0)
        if stock <= negligible:
            return Fit.WHOLE, stock
        is_clear = _is_clear(tooth, reach(tooth.outline.period, inside + _OVERSIZE), negligible)
    except NoRoom:
        return Fit.TOO_LARGE, 0.0
    return Fit.STOCK_IN_ROOT if is_clear else Fit.TOO_LARGE, stock


def _is_clear(tooth: Tooth, left: Reach, negligible: float) -> bool:
    bridges = [bridge for bridge, stock in zip(left.bridges, left.stocks, strict=True) if stock > negligible]
    if not bridges:
        return True
    points = np.concatenate([bridge.evaluate(np.linspace(0, 1, 65)).points for bridge in bridges])
    return bool(swept_zone(tooth.mesh).clearance(points).min() >= -negligible)


def _bore_limit(bore: Bore | None, setup: Setup) -> float:
    if not bore:
        return np.inf
    return min(bore.radius - 4 * setup.step, bore.keyway.width / 2 - setup.step if bore.keyway else np.inf)


def _name(setup: Setup) -> str:
    return {Process.WIRE: "an offset", Process.MILL: "a tool", Process.LASER: "a kerf"}[setup.process]


def _size(radius: float, setup: Setup) -> float:
    """As the job states it."""
    return radius if setup.process is Process.WIRE else 2 * radius
