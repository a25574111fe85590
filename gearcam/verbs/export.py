"""The outline as a drawing or as points."""

from typing import Any

from gearcam.files import StrPath, ending, write_file
from gearcam.job.designs import design_of
from gearcam.job.slips import GEOMETRY, idle_key_findings, inch_findings
from gearcam.job.spec import Member
from gearcam.machine.setup import USUAL_TOLERANCE
from gearcam.report.drawing import WRITERS
from gearcam.verbs.result import Result
from gearcam.verbs.subject import Subject, advised, job_of


class Export(Result, frozen=True, kw_only=True):
    path: str
    tolerance: float

    def __str__(self) -> str:
        return f"wrote {self.path}, within {self.units.show(self.tolerance * self.units.mm)} of the exact shape"


def export(job: Subject, path: StrPath, *, part: Member = "gear", **keys: Any) -> Export:
    """Write the outline as .dxf, .svg, .png or .csv, by the path's ending."""
    subject, job, writer = job, job_of(job, keys), WRITERS[ending(path, *WRITERS)]
    idle = idle_key_findings(job, keys, (*GEOMETRY, "cut.tolerance"), "export")
    with advised(subject, keys) as advise:
        chosen = design_of(job, part)
    findings = (*advise(chosen.findings), *inch_findings(job, is_milled=False), *idle)
    asked = job.cut.tolerance * job.units.mm if job.cut.tolerance else USUAL_TOLERANCE / 4
    tolerance = min(max(asked, 1e-5), *(contour.detail / 30 for contour in chosen.plate.contours if contour.is_main))
    write_file(path, writer(chosen, job.name, tolerance, job.units))
    return Export(units=job.units, findings=findings, path=str(path), tolerance=tolerance / job.units.mm)
