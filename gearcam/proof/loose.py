"""Parts and slugs that the cut frees before the operator has had a chance to secure them."""

from bisect import bisect_left

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from gearcam.codes import Code
from gearcam.control.moves import Trace
from gearcam.findings import Finding, error, warning
from gearcam.gear.part import Part
from gearcam.machine.cut import Process
from gearcam.proof.cuts import Cuts

_CHIP = 0.1  # mm: the radius of a piece that is flushed away, however fine the wire
_BEGUN = 0.25  # of a piece's outline: a wire's stop counts once this much has been cut


def loose_pieces(trace: Trace, through: Cuts, process: Process, part: Part | None) -> list[Finding]:
    """A piece is loose once the kerf closes around it."""
    if process is Process.LASER or not len(through):
        return []
    radius = float(through.radii.min())
    sagitta = min(radius / 8, 0.03)
    stops = np.array([trace.moves[index].state.stops for index in through.order.tolist()])
    kerf: BaseGeometry = shapely.Polygon()
    findings, freed, stops_spent = list[Finding](), list[shapely.Polygon](), 0
    for count in sorted(set(stops.tolist())):
        cuts, before = through.chosen(stops == count), kerf
        kerf = before.union(cuts.kerf(sagitta))
        for piece in _pieces(kerf, max(radius, _CHIP)):
            inside = piece.representative_point()
            if any(earlier.contains(inside) for earlier in freed):
                continue
            freed.append(piece)
            is_secured = count > stops_spent and (process is Process.MILL or _had_begun(piece, before, radius))
            stops_spent = count
            if not is_secured and len(findings) < 20:
                row = _closing_row(cuts, before, inside, sagitta)
                findings.append(_finding(piece, trace.moves[cuts.order[row]].line, cuts.table.ends[row], process, part))
    return findings


def _pieces(kerf: BaseGeometry, radius: float) -> list[shapely.Polygon]:
    """Anything smaller than the cutter is a chip."""
    polygons = (part for part in shapely.get_parts(kerf) if isinstance(part, shapely.Polygon))
    holes = [shapely.Polygon(ring) for polygon in polygons for ring in polygon.interiors]
    return sorted((hole for hole in holes if hole.area > np.pi * radius**2), key=lambda hole: hole.area)


def _had_begun(piece: shapely.Polygon, before: BaseGeometry, radius: float) -> bool:
    around = shapely.line_interpolate_point(piece.exterior, np.linspace(0, 1, 20), normalized=True)
    shapely.prepare(before)
    return bool(shapely.dwithin(before, around, radius).mean() >= _BEGUN)


def _closing_row(cuts: Cuts, before: BaseGeometry, inside: shapely.Point, sagitta: float) -> int:
    def is_closed(row: int) -> bool:
        kerf = before.union(cuts.chosen(np.arange(row + 1)).kerf(sagitta))
        return any(piece.contains(inside) for piece in _pieces(kerf, 0))

    return min(bisect_left(range(len(cuts)), True, key=is_closed), len(cuts) - 1)


def _finding(piece: shapely.Polygon, line: int, where: complex, process: Process, part: Part | None) -> Finding:
    tooth = int(part.tooth_at(np.array([where]))[0]) if part else -1
    is_part = part and not part.tooth.profile.internal and piece.area > 0.9 * np.pi * part.tooth.r_root**2
    message = f"{'the part' if is_part else 'a slug' if part else 'a piece'} comes loose with no stop before it"
    # On a mill it may be taped or screwed down. Under a wire it falls onto the lower guide.
    report = error if part and process is Process.WIRE else warning
    return report(Code.LOOSE_PART, message, line, tooth if tooth >= 0 else None)
