"""The outline as a drawing, as points or as a solid."""

from typing import Any

from gearcam.codes import Code
from gearcam.files import StrPath, check_outputs, ending, write_file
from gearcam.findings import warning
from gearcam.job.designs import design_of
from gearcam.job.slips import GEOMETRY, idle_key_findings, inch_findings
from gearcam.job.spec import Job, Member
from gearcam.machine.setup import USUAL_TOLERANCE
from gearcam.parts.design import Design
from gearcam.report.exports.outline import WRITERS
from gearcam.report.exports.step import step_text
from gearcam.report.exports.stl import stl_bytes
from gearcam.units import Units
from gearcam.verbs.common.result import Result
from gearcam.verbs.common.subject import Subject, advised, job_of

_SOLIDS = ("step", "stp", "stl")
_STL_TOLERANCE = 0.005  # mm: finer than any printer


class Export(Result, frozen=True, kw_only=True):
    path: str
    tolerance: float

    def __str__(self) -> str:
        return f"wrote {self.path}, within {self.units.show(self.tolerance * self.units.mm)} of the exact shape"


def export(job: Subject, path: StrPath, *, part: Member = "gear", **keys: Any) -> Export:
    """By the path's ending: the outline as .dxf, .svg, .png or .csv, a solid as .step or .stl, a drawing as .pdf."""
    subject, job, kind = job, job_of(job, keys), ending(path, *WRITERS, *_SOLIDS, "pdf")
    check_outputs([job.profile.file if job.profile else None], [path])
    read = ("inspect", "material", "cut.stock_material") if kind == "pdf" else ()
    idle = idle_key_findings(job, keys, (*GEOMETRY, "cut.tolerance", *read), "export")
    with advised(subject, keys) as advise:
        design = design_of(job, part)
    findings = [*advise(design.findings), *inch_findings(job, is_milled=False), *idle]
    asked = (
        job.cut.tolerance * job.units.mm
        if job.cut.tolerance
        else _STL_TOLERANCE
        if kind == "stl"
        else USUAL_TOLERANCE / 4
    )
    tolerance = min(max(asked, 1e-5), *(contour.detail / 30 for contour in design.plate.contours if contour.is_main))
    if kind in _SOLIDS and not all(workpiece.outline for workpiece in design.plate.workpieces):
        findings.append(warning(Code.OUTSIDE_ASSUMED, "no outside is given, so the solid has a round one of its own"))
    write_file(path, _content(kind, design, job, tolerance, part))
    return Export(units=job.units, findings=tuple(findings), path=str(path), tolerance=tolerance / job.units.mm)


def _content(kind: str, design: Design, job: Job, tolerance: float, part: Member) -> str | bytes:
    if kind == "pdf":
        from gearcam.report.exports.pdf import pdf_bytes

        of_mate = (
            {"name": f"mate of {job.name}", "material": job.mate_material or job.material} if part == "mate" else {}
        )
        return pdf_bytes(design, job.in_units(Units.MM).replace(**of_mate), job.units)
    if kind in _SOLIDS:
        return stl_bytes(design, tolerance) if kind == "stl" else step_text(design, job.name, tolerance)
    return WRITERS[kind](design, job.name, tolerance, job.units)
