"""Moves that meet stock without cutting it: at rapid, or with the spindle or the wire off."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from gearcam.codes import Code
from gearcam.control.moves import Move, Trace
from gearcam.findings import Finding, error, warning
from gearcam.gear.part import Part
from gearcam.machine.cut import Process
from gearcam.proof.cuts import LEVEL, cuts_of, is_in_stock

_MOST = 100
_GRAZE = 0.02  # of the cutter's radius: what the polygons that stand in for circles cannot tell


def collisions(
    trace: Trace, process: Process, origin: complex, part: Part | None, stock_diameter: float | None
) -> list[Finding]:
    """The stock is a plate without end, unless it is a round blank. With no part, Z0 is only presumed."""
    idle = (move for move in trace.moves if move.feed is None or not move.state.is_on)
    if not any(is_in_stock(move, process) for move in idle):
        return []
    cuts = cuts_of(trace, process, origin, merge_levels=False)
    boxes = cuts.table.boxes(cuts.radii)
    tree, findings, last = shapely.STRtree(boxes), list[Finding](), -2
    for row in np.flatnonzero(cuts.floors == np.inf).tolist():
        index, radius = int(cuts.order[row]), float(cuts.radii[row])
        move = trace.moves[index]
        if move.top < move.z and move.start == move.end and not move.sweep:
            continue  # straight up
        if index - last <= 1 and not move.is_rapid:  # one finding for a run of such moves
            last = index
            continue
        near = np.sort(tree.query(boxes[row]))
        depth = min(move.top, move.z) if process is Process.MILL else 0.0
        near = near[(cuts.order[near] < index) & (cuts.floors[near] <= depth + LEVEL)]
        swept = cuts.chosen(np.array([row])).kerf(_GRAZE * radius / 4, _GRAZE * radius, 8)
        if stock_diameter:
            swept = swept.intersection(shapely.Point(0, 0).buffer(stock_diameter / 2, quad_segs=64))
        if len(near):
            swept = swept.difference(cuts.chosen(near).kerf(_GRAZE * radius / 4, corner_chords=16))
        if not swept.is_empty:
            findings.append(_finding(move, process, swept, part))
            last = index
        if len(findings) >= _MOST:
            break
    return findings


def _finding(move: Move, process: Process, met: BaseGeometry, part: Part | None) -> Finding:
    point = met.representative_point()
    tooth = int(part.tooth_at(np.array([complex(point.x, point.y)]))[0]) if part else -1
    report, what = error if part else warning, "spindle" if process is Process.MILL else "wire's power"
    code, message = Code.CUTTING_WHILE_OFF, f"the move meets stock with the {what} off"
    if move.is_rapid:
        code, message = Code.RAPID_INTO_STOCK, "a rapid move goes through stock"
    presumed = "" if part else ", if there is stock below Z0" if process is Process.MILL else ", if there is stock here"
    return report(code, message + presumed, move.line, tooth if tooth >= 0 else None)
