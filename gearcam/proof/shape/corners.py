"""Whether the stock that a cutter cannot reach matters."""

import math

import numpy as np

from gearcam.codes import Code
from gearcam.curves.segment import Floats, Indices, Mask, Points
from gearcam.findings import Finding, error, warning
from gearcam.proof.shape.deviation import Measured
from gearcam.proof.walk import Walk
from gearcam.shapes.contour import Contour

_MATE_SLACK = 2e-3  # mm: the surface of such stock is known this well, besides the tolerance
_SLOT = math.radians(170)  # a face that turns this far inward is a slot, and no corner


def reach_finding(
    walk: Walk, contour: Contour, samples: Measured, depths: Floats, surface: Points, radius: float
) -> list[Finding]:
    tolerance = walk.setup.tolerance
    is_deep = depths > tolerance
    if not is_deep.any():
        return []
    if contour.features:
        leaves = f"the cutter cannot reach {walk.show(float(depths.max()))} of each root"
        if contour.features.mate_clearance(np.unique(surface[is_deep])).min() < -2 * tolerance - _MATE_SLACK:
            return [error(Code.TOOL_TOO_LARGE, f"{leaves}, in the way of the mating tip")]
        return [warning(Code.ROOT_STOCK_LEFT, f"{leaves}, clear of the mating tip")]
    is_bore = contour.name == "bore"
    for run in runs_of(is_deep):
        if _inward_turn(walk, samples, run) >= _SLOT:
            place = walk.setup.units.place(complex(samples.points[run[len(run) // 2]]))
            where = "the keyway" if is_bore else f"the {contour.name} at {place}"
            return [error(Code.TOOL_TOO_LARGE, f"the cutter does not fit in {where}")]
    if is_bore:
        return [warning(Code.KEYWAY_CORNER_RADIUS, "the cutter's radius stays in the keyway's corners")]
    return [warning(Code.CORNER_STOCK_LEFT, "the cutter's radius stays in inside corners")]


def runs_of(is_chosen: Mask) -> list[Indices]:
    """Each run of chosen samples around a closed contour."""
    rows = np.flatnonzero(is_chosen)
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []
    if len(runs) > 1 and is_chosen[0] and is_chosen[-1]:
        return [np.append(runs[-1], runs[0]), *runs[1:-1]]
    return runs


def _inward_turn(walk: Walk, samples: Measured, run: Indices) -> float:
    """The most that the face turns to the right between any two samples of a run."""
    rows = np.append(run[0] - 1, run)  # a corner's own sample lies past the turn
    tangents = walk.plate.face.tangents(samples.shares[rows], samples.arcs[rows])
    headings = np.append(0, np.cumsum(np.angle(tangents[1:] / tangents[:-1])))
    return float((np.maximum.accumulate(headings) - headings).max())
