"""Running any NC file as a control would, and comparing the cut with a gear."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from gearcam.control.run import run_program
from gearcam.control.tooling import Tooling
from gearcam.files import StrPath, decode, read_bytes
from gearcam.findings import InputError
from gearcam.gear.part import Part
from gearcam.job.edit import Table, all_keys
from gearcam.job.parts import parts_of, with_usual_root
from gearcam.job.slips import idle_keys
from gearcam.job.spec import Inspect, Job, Member
from gearcam.machine.cut import Cut, Process, other_process_keys
from gearcam.machine.limits import MOST_BYTES
from gearcam.machine.machine_file import load_machine
from gearcam.machine.setup import Setup
from gearcam.progress import Progress, unwatched
from gearcam.proof.verify import Proof, verify
from gearcam.report.evidence import Evidence
from gearcam.report.inspection import Inspection, inspection_of, inspection_rows
from gearcam.report.text import table
from gearcam.shapes.plate import Plate, round_blank
from gearcam.units import Units
from gearcam.verbs.post import Program
from gearcam.verbs.proved import READ_BY_PROOF, Proved, proved_fields
from gearcam.verbs.subject import Subject, table_of


class Simulation(Proved, frozen=True, kw_only=True):
    inspection: Inspection | None

    def __str__(self) -> str:
        tables = [self._summary_rows(), inspection_rows(self.inspection, self.units)]
        return "\n\n".join(table(rows) for rows in tables if rows)


def simulate(
    program: StrPath | Program,
    job: Subject = None,
    *,
    part: Member = "gear",
    registers: Mapping[int, float] | None = None,
    tools: Mapping[int, float] | None = None,
    stock_diameter: float | None = None,
    progress: Progress = unwatched,
    **keys: Any,
) -> Simulation:
    """Run an NC file. `registers` holds offsets and `tools` diameters, each by its number."""
    name, text = _read(program)
    _check_sizes(
        {"a tool": (tools or {}).values(), "stock_diameter": [] if stock_diameter is None else [stock_diameter]}
    )
    _check_sizes({"a register": (registers or {}).values()}, least=-1e6)
    stated = table_of(job, keys)
    has_part = job is not None or "mate" in stated or stated.get("gear", {}).keys() - {"face_width"}
    whole = Job.from_table(stated) if has_part else None
    setup, chosen = _set_up(name, whole, part) if whole else (_bare_set_up(name, stated), None)
    units, scale = setup.units, setup.units.mm
    tooling = Tooling(
        radii=setup.radii | {number: scale * diameter / 2 for number, diameter in (tools or {}).items()},
        registers={number: scale * offset for number, offset in (registers or {}).items()},
        unnumbered=setup.guide_radius,
    )
    trace = run_program(text, setup.machine, _with_job_registers(tooling, setup, chosen), units, progress)
    blank = round_blank(stock_diameter * scale) if stock_diameter else None

    def proved(against: Part | None) -> Proof:
        # The default tolerance is two steps of the control, in the units that the program runs in.
        return verify(
            trace, replace(setup, units=trace.units), Plate((against.workpiece(name),) if against else (), blank)
        )

    proof = proved(chosen)
    findings = proof.findings
    if whole and not proof.passed and (usual := with_usual_root(whole)) and (second := proved(usual)).passed:
        chosen, proof, findings = usual, second, (*second.findings, *usual.findings[-1:])
    evidence = Evidence(text, proof, chosen, findings, units, whole.inspect.scaled(scale) if whole else Inspect())
    unused = [*other_process_keys(setup.cut, setup.process), *(idle_keys(whole, keys, READ_BY_PROOF) if whole else ())]
    return Simulation(**proved_fields(evidence), unused_keys=tuple(unused), inspection=inspection_of(evidence))


def _read(program: StrPath | Program) -> tuple[str, str]:
    """Its name and its text."""
    if isinstance(program, Program):
        return program._evidence.proof.setup.name, program.text
    return Path(program).name, decode(read_bytes(program, MOST_BYTES), program, is_lenient=True)


def _set_up(name: str, job: Job, member: Member) -> tuple[Setup, Part]:
    """The machine's default offsets and the like are left out: they say nothing of another's program."""
    machine, part = load_machine(job.cut.machine), parts_of(job, member)[member]
    cut = job.cut.scaled(job.units.mm)
    return Setup(name, job.units, machine, cut, part.tooth.gear.face_width, bool(part.bore)), part


def _bare_set_up(name: str, stated: Table) -> Setup:
    units = all_keys()["units"].check(stated.get("units", Units.MM))
    cut = Cut.from_table(stated.get("cut", {})).scaled(units.mm)
    width = all_keys()["gear.face_width"].check(stated.get("gear", {}).get("face_width"))
    return Setup(name, units, load_machine(cut.machine), cut, width and width * units.mm)


def _with_job_registers(tooling: Tooling, setup: Setup, part: Part | None) -> Tooling:
    """An operator would fill the registers from the job, and failing that would use the machine's usual offset."""
    usual = setup.machine.defaults.offsets if part and setup.process is Process.WIRE else ()
    registers = setup.registers | dict(tooling.registers)
    return replace(tooling, registers=registers, unnumbered=tooling.unnumbered or next(iter(usual), None))


def _check_sizes(sizes: Mapping[str, Any], least: float = 1e-6) -> None:
    for name, values in sizes.items():
        for value in values:
            if not (isinstance(value, int | float) and math.isfinite(value) and least <= value <= 1e6):
                raise InputError(f"{name} must be a {'positive ' * (least > 0)}length, not {value!r}")
