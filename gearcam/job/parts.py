"""The exact parts that a job describes."""

from msgspec import Struct

from gearcam.findings import Finding
from gearcam.gear.interference import pair_findings
from gearcam.gear.part import Part, pair_parts, single_part
from gearcam.job.spec import Job, Member
from gearcam.units import Units


class Parts(Struct, frozen=True):
    gear: Part
    mate: Part | None
    units: Units

    def __getitem__(self, member: Member) -> Part:
        return self.mate if member == "mate" and self.mate else self.gear

    def findings(self) -> tuple[Finding, ...]:
        """Those of each gear, and whether the pair can run."""
        if not self.mate:
            return self.gear.findings
        return (*self.gear.findings, *self.mate.findings, *pair_findings(self.gear.tooth, self.mate.tooth, self.units))


def parts_of(job: Job, member: Member = "gear") -> Parts:
    """`member` is the one that the caller needs."""
    job.member(member)
    metric = job.in_units(Units.MM)
    if not metric.mate:
        return Parts(single_part(metric.gear, job.units), None, job.units)
    return Parts(*pair_parts(metric.gear, metric.mate, metric.pair.center_distance, job.units), job.units)
