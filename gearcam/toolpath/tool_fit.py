"""Whether a cutter can reach what matters, and the largest that can."""

import math
from collections.abc import Iterator
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from gearcam.codes import Code
from gearcam.curves.reach import NoRoom
from gearcam.curves.solve import last_true
from gearcam.findings import Finding, Refusal, error, warning
from gearcam.machine.cut import Process
from gearcam.machine.setup import Setup
from gearcam.shapes.contour import Contour
from gearcam.shapes.offsets import Bridge
from gearcam.shapes.plate import Plate
from gearcam.shapes.spacing import narrow_gaps, rings_of
from gearcam.toolpath.face import loops_reached, stretch_reached
from gearcam.toolpath.overrun import overrun_corner
from gearcam.units import round_down

_NEGLIGIBLE = 0.25  # of the tolerance
_OVERSIZE = 1.2e-3  # mm: more than the proof can resolve. In a narrow throat, so much larger a cutter stops far higher
_SLOT = math.radians(165)  # a face that turns this far inward is a slot, and no corner
_LEAD = 3  # steps of room in a hole, for the smallest lead
_LARGEST = 4  # times a contour's detail: no larger cutter is sought
_SMALLEST = 10  # steps: a smaller cutter is not worth naming
_OTHER_SIZE = 0.99  # times a size: nor is one that hardly differs


class Fit(IntEnum):
    WHOLE = 0
    STOCK_LEFT = 1  # in corners, or in roots where the mate's tips never go
    TOO_LARGE = 2


class Verdict(NamedTuple):
    fit: Fit
    stock: float = 0.0
    at: complex = 0  # in the contour's own coordinates
    overruns: bool = False  # it fits, but not on the way that the control takes around a corner


def bridges_of(contour: Contour, radius: float) -> list[Bridge]:
    """Of one period of each stretch. Raises NoRoom."""
    if not contour.is_one_loop:
        return [bridge for stretch in contour.stretches for bridge in stretch_reached(stretch, radius)[1]]
    if not (rooms := loops_reached(contour.stretches[0], radius)):
        raise NoRoom
    return rooms[0].bridges


def contour_fit(contour: Contour, radius: float, setup: Setup) -> Verdict:
    inside, negligible = setup.inside_radius(radius), _NEGLIGIBLE * setup.tolerance
    if contour.is_hole and contour.is_wheel and inside > abs(contour.stretches[0].curves[0].start) - 4 * setup.step:
        return Verdict(Fit.TOO_LARGE)
    try:
        deepest = max(bridges_of(contour, inside), key=lambda bridge: bridge.stock, default=None)
        if (corner := overrun_corner(contour, radius, setup)) is not None:
            return Verdict(Fit.TOO_LARGE, at=corner, overruns=True)
        if contour.is_one_loop and contour.is_hole:
            bridges_of(contour, inside + _LEAD * setup.step)
        if not deepest or deepest.stock <= (negligible if contour.features else setup.tolerance):
            return Verdict(Fit.WHOLE)
        bridges = [bridge for bridge in bridges_of(contour, inside + _OVERSIZE) if bridge.stock > negligible]
    except NoRoom:
        return Verdict(Fit.TOO_LARGE)
    if contour.features:
        points = np.concatenate([bridge.arc.evaluate(np.linspace(0, 1, 65)).points for bridge in bridges or [deepest]])
        is_clear = not bridges or contour.features.mate_clearance(points).min() >= -negligible
        return Verdict(Fit.STOCK_LEFT if is_clear else Fit.TOO_LARGE, deepest.stock)
    for bridge in bridges:
        if bridge.inward_turn >= _SLOT and bridge.stock > setup.tolerance:
            return Verdict(Fit.TOO_LARGE, bridge.stock, bridge.arc.middle)
    return Verdict(Fit.STOCK_LEFT, deepest.stock, deepest.arc.middle)


def _unlike(plate: Plate) -> list[Contour]:
    """One of each kind, the main ones first."""
    kinds = {contour.stretches: contour for contour in reversed(plate.contours)}
    return sorted(kinds.values(), key=lambda contour: not contour.features)


def tool_findings(plate: Plate, radius: float, setup: Setup) -> list[Finding]:
    cutter = f"{_name(setup)} of {setup.units.show(_size(radius, setup))}"
    verdicts = [(contour, contour_fit(contour, radius, setup)) for contour in _unlike(plate)]
    for contour, verdict in verdicts:
        if verdict.fit is Fit.TOO_LARGE:
            works = _largest_radius(plate, setup, radius)
            message = f"{cutter} {_problem(contour, verdict, setup)}; {largest_tool(plate, setup, works)}"
            fault = error(Code.TOOL_TOO_LARGE, message)
            fault = fault if contour.features else fault.at(contour.placement.point(verdict.at), setup.units)
            raise Refusal(fault.cured_by(**_cure(works, setup)) if works >= 2 * setup.step else fault)
    _check_between_parts(plate, radius, setup)
    left = sorted((each for each in verdicts if each[1].fit is Fit.STOCK_LEFT), key=lambda each: -each[1].stock)
    findings = [
        finding for contour, verdict in left for finding in _stock_left(contour, verdict, radius, cutter, setup)
    ]
    return list({finding.code: finding for finding in reversed(findings)}.values())[::-1]


def _problem(contour: Contour, verdict: Verdict, setup: Setup) -> str:
    if verdict.overruns:
        return 'would cut the far wall where G41/G42 runs on past a corner, which compensation = "computer" does not'
    if contour.features:
        return (
            f"leaves {setup.units.show(verdict.stock)} in the way of the mating tip"
            if verdict.stock
            else "does not fit"
        )
    if contour.name == "bore":
        return "does not fit in the bore or its keyway"
    where = setup.units.place(contour.placement.point(verdict.at))
    return (
        f"cannot enter a slot of the {contour.name} at {where}"
        if verdict.stock
        else f"does not fit in the {contour.name} at {where}"
    )


def _stock_left(contour: Contour, verdict: Verdict, radius: float, cutter: str, setup: Setup) -> Iterator[Finding]:
    units = setup.units
    if contour.features:
        whole = _largest(contour, Fit.WHOLE, setup, radius)
        cure = f"; {units.at_most(_size(whole, setup))} would cut it all" if whole > _SMALLEST * setup.step else ""
        message = f"{cutter} leaves {units.show(verdict.stock)} in each root, clear of the mating tip{cure}"
        yield warning(Code.ROOT_STOCK_LEFT, message)
        return
    corner = units.show(setup.inside_radius(radius))
    relief = "" if setup.cut.corner_relief else "; corner_relief = true notches sharp ones out"
    if contour.name == "bore":
        yield warning(
            Code.KEYWAY_CORNER_RADIUS, f"the keyway's corners keep a radius of {corner}; chamfer the key{relief}"
        )
        return
    at = contour.placement.point(verdict.at)
    stock = f"up to {units.show(verdict.stock)} of stock, at {units.place(at)}"
    message = f"inside corners keep a radius of {corner}, and {stock}"
    yield warning(Code.CORNER_STOCK_LEFT, message + relief).at(at, units)


def _check_between_parts(plate: Plate, radius: float, setup: Setup) -> None:
    if len(plate.workpieces) < 2:
        return
    owners = [index for index, workpiece in enumerate(plate.workpieces) for _ in workpiece.contours]
    # A roughing tool has to pass too.
    width = 2 * max([radius, *(size + setup.rough_stock for size in setup.radii.values() if size > radius)])
    for gap in narrow_gaps(rings_of(plate.contours), width):
        if owners[gap.first] != owners[gap.second]:
            apart = f"two parts are only {setup.units.show(gap.width)} apart at {setup.units.place(gap.at)}"
            tool = "the roughing tool" if width > 2 * radius else "the cutter"
            message = f"{apart}, and {tool} needs {setup.units.at_least(width)} to pass between them"
            raise Refusal(error(Code.PARTS_TOO_CLOSE, message).at(gap.at, setup.units))


def _largest_radius(plate: Plate, setup: Setup, most: float) -> float:
    contours = _unlike(plate)
    works = min(most, _LARGEST * min(contour.detail for contour in contours))
    for contour in contours:
        if contour_fit(contour, works, setup).fit is Fit.TOO_LARGE:
            works = _largest(contour, Fit.STOCK_LEFT, setup, works)
    return works


def _cure(works: float, setup: Setup) -> dict[str, Any]:
    units = setup.units
    size = float(round_down(_size(works, setup) / units.mm, units.decimals - 1))
    if setup.process is Process.WIRE:
        return {"offsets": [min(round(offset / units.mm, 6), size) for offset in setup.cut.offsets]}
    return {"tool_diameter": size}


def largest_tool(plate: Plate, setup: Setup, works: float | None = None) -> str:
    """A sentence that names the largest cutter that works, and the largest that leaves nothing in a root."""
    contours, works = _unlike(plate), works or _largest_radius(plate, setup, math.inf)
    what = "offset" if setup.process is Process.WIRE else "diameter"
    if works < 2 * setup.step:
        return f"no {what} is small enough"
    whole = min((_largest(contour, Fit.WHOLE, setup, works) for contour in contours if contour.features), default=0)
    text = f"the largest {what} that works is {setup.units.at_most(_size(works, setup))}"
    if _SMALLEST * setup.step < whole < _OTHER_SIZE * works:
        text += f", and {setup.units.at_most(_size(whole, setup))} cuts the whole root"
    return text


def _largest(contour: Contour, worst: Fit, setup: Setup, limit: float) -> float:
    """The search starts from the contour's own size, so that it names the same cutter whichever was asked for."""
    top = _LARGEST * contour.detail if worst else limit
    return last_true(
        lambda size: size < limit and contour_fit(contour, size, setup).fit <= worst, 0, top, 13 if worst else 9
    )


def _name(setup: Setup) -> str:
    return {Process.WIRE: "an offset", Process.MILL: "a tool", Process.LASER: "a kerf"}[setup.process]


def _size(radius: float, setup: Setup) -> float:
    """As the job states it."""
    return radius if setup.process is Process.WIRE else 2 * radius
