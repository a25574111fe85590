"""A program with its proof: all that a summary, a plot or a set-up sheet is made from."""

from msgspec import Struct

from gearcam.findings import Finding, errors
from gearcam.gear.part import Part
from gearcam.job.spec import Inspect
from gearcam.proof.verify import Proof
from gearcam.report.header import part_notes
from gearcam.report.text import Rows, duration, figure, length
from gearcam.units import Units


class Evidence(Struct, frozen=True):
    texts: tuple[str, ...]  # of each file
    proof: Proof
    part: Part | None
    findings: tuple[Finding, ...]
    units: Units
    inspect: Inspect  # in millimeters

    @property
    def size(self) -> int:
        return sum(map(len, self.texts))

    @property
    def passed(self) -> bool:
        return not errors(self.findings)

    @property
    def verdict(self) -> str:
        if count := len(errors(self.findings)):
            return f"FAILED, with {count} error{'s' * (count > 1)}"
        return "passed" if self.proof.comparison else "no alarm found; there is no gear to compare the cut with"

    def summary_rows(self) -> Rows:
        proof, units = self.proof, self.units
        notes = part_notes(self.part, units) if self.part else []
        rows: Rows = [("" if index else "gear", note) for index, note in enumerate(notes)]
        has_feeds = 0 not in proof.lengths
        pace = (
            "the programmed feeds"
            if has_feeds
            else f"a nominal {units.show(proof.setup.machine.limits.nominal_feed)}/min"
        )
        files = f" in {len(self.texts)} files" if self.texts[1:] else ""
        rows += [
            ("program", f"{proof.trace.blocks:,} blocks, {self.size:,} bytes{files}, for {proof.setup.machine.name}"),
            ("path", f"{figure(proof.cut_length / units.mm, 1, units)}, about {duration(proof.minutes)} at {pace}"),
        ]
        if found := proof.comparison:
            gouge, excess = (length(value / units.mm, units) for value in (found.max_gouge, found.max_excess))
            rows.append(("worst", f"gouge {gouge}, leftover {excess}; tolerance {units.show(proof.setup.tolerance)}"))
        rows.append(("not checked", ", ".join(proof.not_checked)))
        return [*rows, ("simulation", self.verdict)]
