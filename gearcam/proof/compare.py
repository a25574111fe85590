"""Whether the cut is the gear: gouge and leftover, tooth by tooth."""

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from gearcam.codes import Code
from gearcam.control.moves import Trace
from gearcam.curves.curve import chain_at
from gearcam.curves.outline import Outline
from gearcam.curves.segment import Floats, Mask
from gearcam.findings import Finding, error, warning
from gearcam.gear.part import Part
from gearcam.gear.swept import swept_zone
from gearcam.machine.cut import Compensation, Process
from gearcam.machine.setup import Setup
from gearcam.proof.cuts import LEVEL, Cuts
from gearcam.proof.deviation import Measured, between_strangers, path_clearance, sample, stock_on
from gearcam.proof.unreachable import out_of_reach

_MOST_TEETH = 30  # that get a finding of their own


class Comparison(Struct, frozen=True):
    max_gouge: float
    max_excess: float  # beyond what the cutter cannot reach, and apart from tabs
    stock_left: float  # what it cannot reach in the roots
    finishing: Cuts  # those that make the finished face
    findings: tuple[Finding, ...]


class Comparer:
    def __init__(self, trace: Trace, cuts: Cuts, part: Part, setup: Setup, bottom: float) -> None:
        self._trace, self._cuts, self._part, self._setup = trace, cuts, part, setup
        self._tolerance, self._show = setup.tolerance, setup.units.show
        self._through = cuts.down_to(bottom)
        self._findings: list[Finding] = []
        self._stock_left = 0.0
        lengths = {
            r: self._through.table.lengths[self._through.radii == r].sum() for r in set(self._through.radii.tolist())
        }
        followers = [r for r, length in lengths.items() if length > 0.2 * max(lengths.values())] or [
            *cuts.radii[:1],
            1.0,
        ]
        self._radius = float(min(followers))
        if setup.process is Process.WIRE:
            # Each pass takes off only what the next one allows for, so all are judged by the last offset.
            self._guide, self._radius = max(followers), min([self._radius, *setup.cut.offsets])
            self._finishing = replace(self._through, radii=np.minimum(self._through.radii, self._radius))
            self._tab_cuts, self._tabs = self._through, 1
        else:
            self._guide, self._finishing = min(lengths, default=self._radius), self._through
            self._tab_cuts, self._tabs = cuts.down_to(bottom + setup.tab_height + setup.step), setup.cut.tabs or 0

    def compare(self) -> Comparison:
        gouges, leftovers = [path_clearance(self._cuts, self._part)], []
        for outline in self._part.outlines:
            gouge, leftover = self._outline(outline)
            gouges.append(gouge)
            leftovers.append(leftover)
        gouge, leftover = Measured.joined(*gouges), Measured.joined(*leftovers)
        gouge = replace(gouge, values=-gouge.values)
        self._report(Code.GOUGE, gouge)
        self._report(Code.UNCUT, leftover)
        worst = (float(measured.values.max(initial=0)) for measured in (gouge, leftover))
        return Comparison(next(worst), next(worst), self._stock_left, self._finishing, tuple(self._findings))

    def _outline(self, outline: Outline) -> tuple[Measured, Measured]:
        samples = sample(outline, min(self._tolerance, 0.002), self._radius)
        coarse = stock_on(samples.points.ravel(), self._finishing)
        stations, points = between_strangers(samples, coarse.moves)
        leftover = Measured.joined(coarse, stock_on(points, self._finishing))
        are_same = len(self._finishing) == len(self._cuts) and (self._finishing.radii == self._cuts.radii).all()
        gouge = leftover if are_same else stock_on(leftover.points, self._cuts, looks_far=False)
        # With nothing cut through at all, the whole depth of the tooth is left.
        values = np.minimum(
            leftover.values, np.where(leftover.moves < 0, 2.25 * self._part.tooth.profile.module, np.inf)
        )
        if values.max() > self._tolerance:
            depths = self._unreachable(outline, np.append(samples.stations, stations))
            count = len(samples.stations)
            values = values - np.append(np.tile(depths[:count], outline.repeats), depths[count:])
            values[self._on_tabs(replace(leftover, values=values))] = 0
        return gouge, replace(leftover, values=values)

    def _unreachable(self, outline: Outline, stations: Floats) -> Floats:
        setup = self._setup
        if self._trace.is_compensated:
            setup = replace(setup, cut=setup.cut.replace(compensation=Compensation.CONTROL))
        points = chain_at(outline.period, stations).points
        depths, surface = out_of_reach(outline, points, setup.inside_radius(self._guide))
        deepest, is_deep = float(depths.max()), depths > self._tolerance
        if outline.repeats == 1:
            if deepest > 0.5 * setup.inside_radius(self._guide):  # more than a square corner holds
                self._findings.append(error(Code.TOOL_TOO_LARGE, "the cutter does not fit in the keyway"))
            elif is_deep.any():
                self._findings.append(
                    warning(Code.KEYWAY_CORNER_RADIUS, "the cutter's radius stays in the keyway's corners")
                )
        elif is_deep.any():
            self._stock_left, leaves = deepest, f"the cutter cannot reach {self._show(deepest)} of each root"
            if swept_zone(self._part.tooth.mesh).clearance(surface[is_deep]).min() < -2 * self._tolerance - 2e-3:
                self._findings.append(error(Code.TOOL_TOO_LARGE, f"{leaves}, in the way of the mating tip"))
            else:
                self._findings.append(warning(Code.ROOT_STOCK_LEFT, f"{leaves}, clear of the mating tip"))
        return depths

    def _on_tabs(self, leftover: Measured) -> Mask:
        """Stock on no more tips than there are tabs, which is cut as far as a tab is."""
        profile = self._part.tooth.profile
        is_tab = leftover.values > self._tolerance / 2
        is_tab &= np.abs(np.abs(leftover.points) - profile.r_tip) <= profile.tip_round + LEVEL
        is_tab[is_tab] = stock_on(leftover.points[is_tab], self._tab_cuts, looks_far=False).values <= self._tolerance
        faulty = is_tab & (leftover.values > self._tolerance)
        teeth = self._part.tooth_at(leftover.points)
        tabs = sorted(set(teeth[faulty].tolist()))
        if len(tabs) > self._tabs:
            return np.zeros_like(is_tab)
        if len(tabs) and self._setup.process is Process.WIRE:
            left = self._show(float(leftover.values[faulty].max()))
            message = f"the tab is cut off at the roughing offset, which leaves {left} on this tip to dress"
            self._findings.append(warning(Code.TAB_LEFT, message, tooth=int(tabs[0])))
        return np.asarray(is_tab & (teeth[:, None] == np.array(tabs)).any(axis=1))

    def _report(self, code: Code, measured: Measured) -> None:
        faulty = np.flatnonzero(measured.values > self._tolerance)
        if not len(faulty):
            return
        faulty = faulty[np.argsort(-measured.values[faulty], kind="stable")]
        teeth, firsts = np.unique(self._part.tooth_at(measured.points[faulty]), return_index=True)
        for rank in np.argsort(firsts)[:_MOST_TEETH].tolist():
            row, tooth = faulty[firsts[rank]], int(teeth[rank])
            amount, move = self._show(float(measured.values[row])), int(measured.moves[row])
            message = (
                f"the cutter goes {amount} into the part" if code == Code.GOUGE else self._uncut(measured, row, amount)
            )
            message = f"{message}{' at the bore' if tooth < 0 else ''}; the tolerance is {self._show(self._tolerance)}"
            line = self._trace.moves[move].line if move >= 0 else None
            self._findings.append(error(code, message, line, tooth if tooth >= 0 else None))
        if len(teeth) > _MOST_TEETH:
            self._findings.append(error(code, f"the same on {len(teeth) - _MOST_TEETH} more teeth"))

    def _uncut(self, measured: Measured, row: int, amount: str) -> str:
        if self._setup.process is Process.MILL and len(self._cuts):
            rows = np.arange(len(self._cuts))
            away = self._cuts.table.distances(np.full(len(rows), measured.points[row]), rows) - self._cuts.radii
            floor = float(self._cuts.floors[away <= self._tolerance].min(initial=np.inf))
            if floor < 0:
                return f"the face is finished only to a depth of {self._show(-floor)}"
        return f"{amount} of stock is left" if measured.moves[row] >= 0 else "nothing is cut through"
