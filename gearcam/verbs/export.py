"""The outline as a drawing or as points."""

from typing import Any

from gearcam.files import StrPath, ending, write_file
from gearcam.job.parts import parts_of
from gearcam.job.spec import Member
from gearcam.machine.setup import USUAL_TOLERANCE
from gearcam.report.drawing import WRITERS
from gearcam.verbs.result import Result
from gearcam.verbs.subject import Subject, job_of


class Export(Result, frozen=True, kw_only=True):
    path: str
    tolerance: float

    def __str__(self) -> str:
        return f"wrote {self.path}, within {self.units.show(self.tolerance * self.units.mm)} of the exact gear"


def export(job: Subject, path: StrPath, *, part: Member = "gear", **keys: Any) -> Export:
    """Write the outline as .dxf, .svg, .png or .csv, by the path's ending."""
    job, writer = job_of(job, keys), WRITERS[ending(path, *WRITERS)]
    chosen = parts_of(job, part)[part]
    asked = job.cut.tolerance * job.units.mm if job.cut.tolerance else USUAL_TOLERANCE / 4
    tolerance = min(max(asked, 1e-5), chosen.tooth.profile.module / 30)
    write_file(path, writer(chosen, job.name, tolerance, job.units))
    return Export(units=job.units, findings=chosen.findings, path=str(path), tolerance=tolerance / job.units.mm)
