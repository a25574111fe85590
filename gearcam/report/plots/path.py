"""A simulated program: its path over the part, one tooth, and the deviation."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from gearcam.control.moves import Move
from gearcam.curves.curve import chain_at, chain_stations
from gearcam.curves.segment import Points, polyline
from gearcam.files import StrPath
from gearcam.gear.features import GearFeatures
from gearcam.gear.part import Part
from gearcam.proof.cuts import Cuts
from gearcam.proof.shape.deviation import stock_on
from gearcam.report.evidence import Evidence
from gearcam.report.plots.figures import (
    BLUE,
    GRAY,
    GREEN,
    ORANGE,
    RED,
    SKY,
    draw,
    look_at,
    new_figure,
    part_patch,
    plate_patch,
    save,
)
from gearcam.report.plots.plate import frame
from gearcam.units import Units

_MOST_SAMPLES = 400_000


def write_path_plot(evidence: Evidence, path: StrPath) -> Path:
    proof, units = evidence.proof, evidence.units
    part, origin = evidence.part, proof.setup.origin
    turn = proof.setup.placement.turn
    figure = new_figure(
        *((11, 9) if part else (8, 8)), f"{proof.setup.name[:30]} on {proof.setup.machine.name}: {evidence.verdict}"
    )
    panes = figure.subplot_mosaic("AB;AB;CC" if part else "A")
    moves = [move for move in proof.trace.moves if not move.state.is_blind] or proof.trace.moves
    sagitta = part.tooth.profile.module / 1000 if part else 0.002
    cuts, rapids = (_plan_view([m for m in moves if m.is_rapid == is_rapid], sagitta) for is_rapid in (False, True))
    for axes in (panes[name] for name in "AB" if name in panes):
        if part:
            axes.add_patch(part_patch(part, units, turn=turn, shift=origin))
        elif evidence.design:
            axes.add_patch(plate_patch(proof.walk.plate, units, origin))
        draw(axes, rapids, units, ORANGE, "--", "rapid")
        draw(axes, cuts, units, BLUE, label="cutter's center")
    seen = np.concatenate([cuts, rapids, origin + part.r_outer * np.array([1, 1j, -1, -1j]) if part else []])
    seen = seen[np.isfinite(seen)] if len(seen) else np.zeros(1, complex)
    low, high = complex(seen.real.min(), seen.imag.min()), complex(seen.real.max(), seen.imag.max())
    look_at(panes["A"], (low + high) / 2, 0.53 * max((high - low).real, (high - low).imag, 1e-3), units)
    if evidence.design and not part:
        frame(panes["A"], seen, units)
    figure.legend(*panes["A"].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    if part and proof.comparison:
        profile = part.tooth.profile
        tooth = _deviation(panes["C"], part, proof.comparison.finishing.turned(1 / turn), proof.setup.tolerance, units)
        middle = (profile.r_tip + part.tooth.r_root) / 2 * np.exp(1j * profile.pitch * tooth)
        look_at(panes["B"], origin + middle * turn, 2.6 * profile.module, units)
        panes["B"].set_title(f"tooth {tooth}, the worst", fontsize="medium")
    return save(figure, path)


def _plan_view(moves: list[Move], sagitta: float) -> Points:
    """One line with gaps. A path that is run at many depths is drawn once."""
    points: list[complex] = []
    for move in {(move.start, move.end, move.sweep): move for move in moves}.values():
        if not points or points[-1] != move.start:
            points += [complex(np.nan, np.nan), move.start]
        points += polyline(move.segments(), max(sagitta, move.length / 2000)).tolist()[1:]
    return np.array(points[1:], complex)


def _deviation(axes: Axes, part: Part, cuts: Cuts, tolerance: float, units: Units) -> int:
    """Along one period, for every tooth. Returns the worst tooth."""
    outline = part.tooth.outline
    spacing = sum(curve.length for curve in outline.period) / min(600, _MOST_SAMPLES / outline.repeats)
    points = chain_at(outline.period, chain_stations(outline.period, 1.0, spacing)).points
    along = np.append(0, np.cumsum(np.abs(np.diff(points)))) / units.mm
    everywhere = np.outer(outline.turns, points)
    stock = stock_on(everywhere.ravel(), cuts)[0].reshape(everywhere.shape).clip(max=1e3)
    # What all teeth share, such as stock in the root, does not make one of them the worst.
    row, column = divmod(int(np.abs(stock - np.median(stock, axis=0) * 0.99).argmax()), len(points))
    scale, name = (1000.0, "µm") if units is Units.MM else (1000 / units.mm, "0.001 inch")
    axes.axhspan(-tolerance * scale, tolerance * scale, color=GREEN, alpha=0.12, label="tolerance")
    axes.fill_between(along, stock.min(axis=0) * scale, stock.max(axis=0) * scale, color=SKY, label="all teeth")
    axes.plot(along, stock[row] * scale, color=RED, linewidth=1, label="the worst")
    axes.axhline(0, color=GRAY, linewidth=0.5)
    if np.abs(stock).max() > 8 * tolerance:
        axes.set_yscale("symlog", linthresh=2 * tolerance * scale)
    axes.set(xlabel=f"along the outline from one tip to the next, {units}", ylabel=f"gouge (-) and stock (+), {name}")
    axes.margins(x=0, y=0.3)
    axes.legend(loc="upper right", ncols=3, fontsize="small")
    return int(GearFeatures(part.tooth).tooth_at(everywhere[row, column : column + 1])[0])
