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
from gearcam.job.parts import parts_of
from gearcam.job.spec import Inspect, Job, Member
from gearcam.machine.cut import Cut, Process
from gearcam.machine.limits import MOST_BYTES
from gearcam.machine.machine_file import load_machine
from gearcam.machine.setup import Setup
from gearcam.progress import Progress, unwatched
from gearcam.proof.verify import verify
from gearcam.report.evidence import Evidence
from gearcam.report.inspection import Inspection, inspection_of, inspection_rows
from gearcam.report.text import table
from gearcam.units import Units
from gearcam.verbs.post import Program
from gearcam.verbs.proved import Proved, proved_fields
from gearcam.verbs.subject import Subject, table_of


class Simulation(Proved, frozen=True, kw_only=True):
    inspection: Inspection | None

    def __str__(self) -> str:
        tables = [self._evidence.summary_rows(), inspection_rows(self.inspection, self.units)]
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
    if isinstance(program, Program):
        name, text = program._evidence.proof.setup.name, program.text
    else:
        name, text = Path(program).name, decode(read_bytes(program, MOST_BYTES), program)
    setup, chosen, inspect = _set_up(name, table_of(job, keys), job is not None, part)
    units, scale = setup.units, setup.units.mm
    _check_sizes(
        {"a tool": (tools or {}).values(), "stock_diameter": [1 if stock_diameter is None else stock_diameter]}
    )
    _check_sizes({"a register": (registers or {}).values()}, least=-1e6)
    tooling = Tooling(
        radii=setup.radii | {number: scale * diameter / 2 for number, diameter in (tools or {}).items()},
        registers={number: scale * offset for number, offset in (registers or {}).items()},
        unnumbered=setup.guide_radius,
    )
    trace = run_program(text, setup.machine, _with_job_registers(tooling, setup, chosen), units, progress)
    # The default tolerance is two steps of the control, in the units that the program runs in.
    proof = verify(trace, replace(setup, units=trace.units), chosen, stock_diameter and stock_diameter * scale)
    evidence = Evidence(text, proof, proof.findings, units, inspect)
    return Simulation(**proved_fields(evidence), inspection=inspection_of(proof, units))


def _set_up(name: str, stated: Table, has_job: bool, member: Member) -> tuple[Setup, Part | None, Inspect]:
    """The machine's default offsets and the like are left out: they say nothing of another's program."""
    if has_job or "mate" in stated or stated.get("gear", {}).keys() - {"face_width"}:
        job = Job.from_table(stated)
        machine, metric, part = load_machine(job.cut.machine), job.in_units(Units.MM), parts_of(job, member)[member]
        return Setup(name, job.units, machine, metric.cut, part.tooth.gear.face_width), part, metric.inspect
    units = all_keys()["units"].check(stated.get("units", Units.MM))
    cut = Cut.from_table(stated.get("cut", {})).scaled(units.mm)
    width = all_keys()["gear.face_width"].check(stated.get("gear", {}).get("face_width"))
    return Setup(name, units, load_machine(cut.machine), cut, width and width * units.mm), None, Inspect()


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
