"""The most stock that a finishing tool meets after roughing.

A stroke is a run of moves without a sharp turn. Its bite is the farthest that it reaches beyond what
was clear before it began.
"""

import numpy as np

from gearcam.codes import Code
from gearcam.control.moves import Trace
from gearcam.findings import Finding, error
from gearcam.gear.part import Part
from gearcam.machine.setup import Setup
from gearcam.proof.cuts import Cuts

_SHARP = 1.0  # radians
_AROUND = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 5))  # the front half of the tool


def bite_findings(trace: Trace, through: Cuts, part: Part, setup: Setup) -> list[Finding]:
    bite, row, point = largest_bite(through, part, setup.max_bite)
    if bite <= setup.max_bite + setup.tolerance:
        return []
    amount = f"over {setup.units.show(2 * setup.max_bite)}" if bite > 2 * setup.max_bite else setup.units.show(bite)
    message = f"the finishing tool meets {amount} of stock; max_bite is {setup.units.show(setup.max_bite)}"
    line, tooth = trace.moves[through.order[row]].line, int(part.tooth_at(np.array([point]))[0])
    return [error(Code.BITE_TOO_LARGE, message, line, tooth)]


def largest_bite(cuts: Cuts, part: Part, expected: float) -> tuple[float, int, complex]:
    """The bite, up to twice what is expected, with the row and the place of it."""
    table, radius = cuts.table, float(cuts.radii.min(initial=np.inf))
    _, headings, _ = table.samples(np.ones(len(table), np.intp))
    is_joined = np.abs(table.starts[1:] - table.ends[:-1]) < 1e-6
    is_joined &= np.abs(np.angle(headings[2::2] / headings[1:-1:2])) < _SHARP
    strokes = np.cumsum(np.append(True, ~is_joined | (np.diff(cuts.radii) != 0)))
    rows = np.flatnonzero((cuts.radii == radius) & (part.tooth_at(table.starts) >= 0))
    if not len(rows) or cuts.radii.max() == radius:
        return 0.0, 0, 0j
    rows = rows[rows > np.argmax(cuts.radii)]
    centers, headings, owners = table.chosen(rows).samples((table.lengths[rows] / radius).astype(np.intp) + 2)
    points, owners = (
        (centers[:, None] + radius * headings[:, None] * _AROUND).ravel(),
        rows[owners].repeat(len(_AROUND)),
    )
    bites = np.full(len(points), np.inf)
    for size in sorted(set(cuts.radii.tolist()), reverse=True):
        earlier, unsettled = np.flatnonzero(cuts.radii == size), np.flatnonzero(bites > expected / 2)
        same = table.chosen(earlier)
        for near, segments in same.pairs(points[unsettled], size + 2 * expected):
            is_earlier = strokes[earlier[segments]] < strokes[owners[unsettled[near]]]
            near, segments = unsettled[near[is_earlier]], segments[is_earlier]
            np.minimum.at(bites, near, same.distances(points[near], segments) - size)
    worst = int(bites.argmax())
    return float(bites[worst]), int(owners[worst]), complex(points[worst])
