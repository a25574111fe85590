"""Which of the stock that is left on a contour is a tab, and whether the tabs are all there."""

import math
from typing import NamedTuple

import numpy as np

from gearcam.codes import Code
from gearcam.curves.segment import Floats, Indices, Mask, Points
from gearcam.findings import Finding, error, warning
from gearcam.proof.shape.corners import runs_of
from gearcam.proof.shape.deviation import Measured, stock_on
from gearcam.proof.walk import Walk
from gearcam.shapes.contour import Contour

_USUAL_WIDTH = 4.0  # mm: no tab is wider unless the job asks for it, or a tooth's tip is
_ENDS = 4  # cutter radii: the stock at a tab's two ends runs out over this much of the face
_FOOT = 3  # times the way over which a cutter's edge leaves a flat face by the tolerance
_TIP_WIDTH = 2.5  # times a contour's detail: no tooth is as thick


class Tab(NamedTuple):
    """As it is found on the face."""

    middle: complex
    reach: float  # from there to its farther end


class Tabs(NamedTuple):
    is_tab: Mask  # for each sample
    places: list[Tab]
    findings: list[Finding]


def judge_tabs(walk: Walk, contour: Contour, leftover: Measured, unreachable: Floats) -> Tabs:
    """`leftover` is net of the stock that the cutter cannot reach."""
    wanted = _wanted(walk, contour)
    runs = _merged(runs_of(leftover.values > walk.setup.tolerance), leftover, walk) if wanted else []
    tabs = [run for run in runs if _is_tab(walk, contour, leftover.chosen(run), unreachable[run])]
    if len(tabs) > wanted:
        tabs = []
    is_tab = np.zeros(len(leftover.values), bool)
    for run in tabs:
        is_tab[run] = True
        is_tab |= _is_foot(walk, leftover, run)
    places = [_place(leftover.points[run]) for run in tabs]
    if walk.is_wire:
        return Tabs(is_tab, places, [_to_dress(walk, contour, leftover.chosen(run)) for run in tabs])
    if contour.is_hole and not contour.features and not runs:
        return Tabs(is_tab, places, [])
    is_sound = len(tabs) == len(runs)  # or else the leftover is reported, and says more
    standing = sum(_stands(walk, leftover.chosen(run)) for run in tabs)
    if is_sound and standing < wanted:
        message = f"{standing} of the job's {wanted} tabs stand {walk.show(walk.setup.tab_height)} high"
        return Tabs(is_tab, places, [error(Code.TAB_MISSING, message)])
    return Tabs(is_tab, places, [])


def _place(points: Points) -> Tab:
    middle = points[np.abs(points - (points[0] + points[-1]) / 2).argmin()]
    return Tab(complex(middle), float(np.abs(points - middle).max()))


def _is_foot(walk: Walk, leftover: Measured, run: Indices) -> Mask:
    """Where a tab's stock runs out. It is within the tolerance there, but says nothing of the program's accuracy."""
    radius = float(walk.through.radii.min(initial=np.inf))
    reach = max(radius / 4, _FOOT * math.sqrt(2 * radius * walk.setup.tolerance))
    is_near = np.abs(leftover.points[:, None] - leftover.points[run[[0, -1]]]).min(axis=1) < reach
    return np.asarray(is_near & (leftover.values <= walk.setup.tolerance))


def _wanted(walk: Walk, contour: Contour) -> int:
    """A hole has tabs only if it is cut around a slug."""
    if walk.is_wire:
        return 0 if contour.is_hole else walk.setup.cut.wire_tabs or 1
    return (walk.setup.cut.tabs or 0) if walk.is_mill else 0


def _merged(runs: list[Indices], leftover: Measured, walk: Walk) -> list[Indices]:
    """At the foot of a tab, the stock may dip under the tolerance and rise again."""
    radius, merged = walk.through.radii.min(initial=np.inf), runs[:1]
    for run in runs[1:]:
        if abs(leftover.points[run[0]] - leftover.points[merged[-1][-1]]) < radius / 4:
            merged[-1] = np.append(merged[-1], run)
        else:
            merged.append(run)
    return merged


def _is_tab(walk: Walk, contour: Contour, run: Measured, unreachable: Floats) -> bool:
    """It is short, and it is finished as far as a tab is: above its top, or to the roughing offset."""
    setup = walk.setup
    radius = float(walk.through.radii.max(initial=0))
    is_off_tip = contour.features and not contour.features.is_on_tip(contour.placement.local(run.points)).all()
    if is_off_tip and (walk.is_wire or not (walk.trace.header.has_flank_tabs or setup.cut.tab_width)):
        return False
    widest = max(setup.cut.tab_width or 0, _USUAL_WIDTH, 2 * radius) + _ENDS * radius
    if contour.features:
        widest = max(widest, _TIP_WIDTH * contour.detail)
    if np.abs(run.points - run.points[0]).max() > widest:
        return False
    if walk.is_wire and walk.through.radii[run.cuts[run.values.argmax()]] < radius:
        return False  # a skim has passed here, so it is the next one that is missing
    cuts = walk.through if walk.is_wire else walk.above_tabs
    return bool((stock_on(run.points, cuts)[0] - unreachable <= setup.tolerance).all())


def _stands(walk: Walk, run: Measured) -> bool:
    """Whether the stock beside the face is as high as the job's tabs."""
    setup = walk.setup
    if not setup.thickness:
        return True
    beside = run.points - 1j * walk.plate.face.tangents(run.shares, run.arcs) * 2 * setup.tolerance
    heights = walk.stock.heights(beside, np.full(len(beside), len(walk.trace.moves)))
    return bool(heights.max() >= walk.bottom + setup.tab_height - setup.step)


def _to_dress(walk: Walk, contour: Contour, run: Measured) -> Finding:
    left, tooth = walk.show(float(run.values.max())), int(contour.tooth_at(run.points[:1])[0])
    where = "this tip" if tooth >= 0 else f"the {contour.name}"
    message = f"the tab is cut off at the roughing offset, which leaves {left} on {where} to dress"
    return warning(Code.TAB_LEFT, message, tooth=tooth if tooth >= 0 else None)
