"""From a job to a program that has been read back and proved."""

from pathlib import Path
from typing import Any

from gearcam.codes import Code
from gearcam.control.run import run_program
from gearcam.control.tooling import Tooling
from gearcam.files import StrPath, write_file
from gearcam.findings import GearcamError, InputError, errors, refuse_errors
from gearcam.gear.part import Part
from gearcam.job.parts import parts_of
from gearcam.job.slips import idle_keys, inch_findings
from gearcam.job.spec import Member
from gearcam.machine.cut import Process
from gearcam.machine.machine_file import load_machine
from gearcam.machine.setup import Setup, unused_keys, with_defaults
from gearcam.nc.find import find_post
from gearcam.progress import Progress, unwatched
from gearcam.proof.verify import verify
from gearcam.report.evidence import Evidence
from gearcam.report.header import header_notes
from gearcam.report.text import table
from gearcam.shapes.plate import Plate
from gearcam.toolpath.plan import plan
from gearcam.toolpath.steps import Toolpath
from gearcam.verbs.proved import READ_BY_PROOF, Proved, proved_fields
from gearcam.verbs.subject import Subject, advised, job_of

# Now and then a job rounds so unluckily that it fails its proof. It is then fitted more closely.
_SHARES = (0.97, 0.6, 0.3)
_BAD_LUCK = (Code.GOUGE, Code.UNCUT, Code.COMPENSATION_INTERFERENCE)


class Program(Proved, frozen=True, kw_only=True):
    @property
    def text(self) -> str:
        """With the machine's own line ends."""
        return self._evidence.text

    def write(self, path: StrPath) -> Path:
        """Replace the file in one step."""
        return write_file(path, self.text)

    def __str__(self) -> str:
        machine = self._evidence.proof.setup.machine
        return table([*self._summary_rows(), ("proved against", machine.proved_against)])


def post(job: Subject = None, *, part: Member = "gear", progress: Progress = unwatched, **keys: Any) -> Program:
    """The verified program. Raises Refusal if the gear, the cut or the program fails a check."""
    subject, job = job, job_of(job, keys)
    machine = load_machine(job.cut.machine)
    with advised(subject, keys) as advise:
        parts = parts_of(job, part)
        findings, chosen = refuse_errors(parts.findings()), parts[part]
    findings = (*advise(findings), *inch_findings(job, is_milled=machine.process is Process.MILL))
    name = job.name if part == "gear" else f"mate of {job.name}"
    plate, cut = Plate((chosen.workpiece(name),)), job.cut.scaled(job.units.mm)
    setup = with_defaults(Setup(name, job.units, machine, cut, chosen.tooth.gear.face_width, plate.has_bore))
    for share in _SHARES:
        toolpath = plan(chosen, setup, share)
        text = _write(chosen, setup, toolpath)
        trace = run_program(
            text, machine, Tooling(setup.radii, setup.registers, setup.guide_radius), job.units, progress
        )
        proof = verify(trace, setup, plate)
        if proof.passed or any(finding.code not in _BAD_LUCK for finding in errors(proof.findings)):
            break
    # Where both warn of the same thing, the toolpath can name the cure.
    said = {(finding.code, finding.severity) for finding in toolpath.findings}
    unsaid = [finding for finding in proof.findings if (finding.code, finding.severity) not in said]
    findings = refuse_errors([*findings, *toolpath.findings, *unsaid])
    evidence = Evidence(text, proof, chosen, findings, job.units, job.inspect.scaled(job.units.mm))
    return Program(
        **proved_fields(evidence), unused_keys=(*unused_keys(job.cut, setup), *idle_keys(job, keys, READ_BY_PROOF))
    )


def _write(part: Part, setup: Setup, toolpath: Toolpath) -> str:
    dialect = find_post(setup.machine)
    try:
        text = dialect(setup, toolpath).text(header_notes(part, setup))
        text.encode("ascii")
    except GearcamError:
        raise
    except Exception as problem:  # a shop's own post may hold any mistake
        raise InputError(f"the post {setup.machine.post} failed: {type(problem).__name__}: {problem}") from problem
    return text
