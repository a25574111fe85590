"""The exact parts that a job describes."""

from msgspec import Struct
from msgspec.structs import replace

from gearcam.codes import Code
from gearcam.findings import Finding, warning
from gearcam.gear.as_drawn import as_built
from gearcam.gear.interference import pair_findings
from gearcam.gear.part import Part, finished_part, pair_parts, single_part
from gearcam.gear.tooth import build_tooth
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
    pin, span_teeth = metric.inspect.pin_diameter, metric.inspect.span_teeth
    gear, drawn = as_built(metric.member("gear"), pin, span_teeth, job.units)
    if not metric.mate:
        return Parts(replace(single_part(gear, job.units), drawn=drawn), None, job.units)
    mate, mates_drawn = as_built(metric.mate, pin, span_teeth, job.units)
    first, second = pair_parts(gear, mate, metric.pair.center_distance, job.units)
    return Parts(replace(first, drawn=drawn), replace(second, drawn=mates_drawn), job.units)


def with_usual_root(job: Job) -> Part | None:
    """The gear with the root that any CAM gives it, where `auto` differs from that only to clear an unnamed mate.

    A program for it is right for the job as it stands. The last of its findings says what it would not mesh with.
    """
    part = parts_of(job).gear
    radius = part.tooth.gear.root_radius
    if job.mate or radius == job.member("gear").root_radius:
        return None
    tooth = build_tooth(part.tooth.gear.replace(root_radius="auto"), part.tooth.mesh, job.units)
    message = f"the program cuts the usual root, which a large mate would strike; a root_radius of {radius} clears"
    usual = finished_part(tooth, part.drawn, job.units)
    return replace(usual, findings=(*tooth.findings, warning(Code.TIP_ROOT_INTERFERENCE, message)))
