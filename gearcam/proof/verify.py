"""The whole proof of a program: the control's rules, then the cut, then the gear."""

from collections import defaultdict
from functools import cached_property

from msgspec import Struct

from gearcam.codes import Code
from gearcam.control.moves import Trace
from gearcam.findings import Finding, InputError, error, errors, warning
from gearcam.gear.part import Part
from gearcam.machine.cut import Process
from gearcam.machine.setup import Setup
from gearcam.proof.bite import bite_findings
from gearcam.proof.collisions import collisions
from gearcam.proof.compare import Comparer, Comparison
from gearcam.proof.cuts import Cuts, cuts_of
from gearcam.proof.loose import loose_pieces


class Proof(Struct, frozen=True, dict=True):
    trace: Trace
    setup: Setup
    part: Part | None
    comparison: Comparison | None
    findings: tuple[Finding, ...]

    @property
    def passed(self) -> bool:
        return not errors(self.findings)

    @cached_property
    def lengths(self) -> dict[float | None, float]:
        """How far the cutter goes at each feed."""
        totals: dict[float | None, float] = defaultdict(float)
        for move in self.trace.moves:
            totals[move.feed] += move.length
        return totals

    @property
    def cut_length(self) -> float:
        return sum(length for feed, length in self.lengths.items() if feed is not None)

    @property
    def minutes(self) -> float:
        """At the programmed feeds, with nothing for acceleration or for the operator."""
        limits = self.setup.machine.limits
        feeds = {None: limits.rapid_feed, 0.0: limits.nominal_feed}
        moving = sum(length / feeds.get(feed, feed or 1) for feed, length in self.lengths.items())
        return moving + self.trace.dwell / 60


def verify(trace: Trace, setup: Setup, part: Part | None, stock_diameter: float | None = None) -> Proof:
    findings, process = list(trace.findings), setup.process
    if not part:
        # On wire, nothing in a program says where the stock is, or whether a rapid is made with the wire in.
        if process is Process.MILL:
            findings += collisions(trace, process, setup.origin, None, stock_diameter)
        if trace.radii and (process is Process.WIRE or setup.thickness):
            through = cuts_of(trace, process, setup.origin).down_to(-(setup.thickness or 0))
            findings += loose_pieces(trace, through, process, None)
        return Proof(trace, setup, None, None, tuple(dict.fromkeys(findings)))
    findings = [_doubt(finding) for finding in findings]
    cuts = cuts_of(trace, process, setup.origin)
    _check_cutters(trace, cuts, setup)
    bottom = -(setup.thickness or 0)
    if process is Process.MILL and not setup.thickness:
        bottom = float(cuts.floors.min(initial=0))
        findings.append(warning(Code.DEPTH_ASSUMED, "with no face_width, the deepest pass is taken to go through"))
    comparison = Comparer(trace, cuts, part, setup, bottom).compare()
    findings += [*comparison.findings, *collisions(trace, process, setup.origin, part, stock_diameter)]
    through = cuts.down_to(bottom)
    findings += loose_pieces(trace, through, process, part)
    if setup.is_roughed:
        findings += bite_findings(trace, through, part, setup)
    return Proof(trace, setup, part, comparison, tuple(dict.fromkeys(findings)))


def _doubt(finding: Finding) -> Finding:
    """A path can be drawn on a guess, but a gear cannot be passed on one."""
    if finding.code != Code.UNKNOWN_WORK_OFFSET:
        return finding
    return error(finding.code, "this work offset is not set in the program; set it with G10 L2", finding.line)


def _check_cutters(trace: Trace, cuts: Cuts, setup: Setup) -> None:
    cutters = {trace.moves[index].state.cutter for index in cuts.order[cuts.floors < 0].tolist()}
    if not (unknown := cutters - trace.radii.keys()):
        return
    number = next(iter(unknown))
    if setup.process is Process.WIRE:
        raise InputError(f"the offset of register {number} is not known; give offsets, or --register", "cut.offsets")
    which, flag = (f"T{number}", f" or --tool {number}=DIAMETER") if number else ("the cutter", "")
    raise InputError(f"the size of {which} is not known; give --tool-diameter{flag}", "cut.tool_diameter")
