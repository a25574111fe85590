"""From the measured size of a first part to the register or the key that corrects it."""

import math
from typing import Any, Unpack

from msgspec.structs import replace

from gearcam.codes import Code
from gearcam.control.run import run_program
from gearcam.control.tooling import Tooling
from gearcam.findings import Finding, InputError, Refusal, error, errors, warning
from gearcam.gear.gauging import PinGauge, SpanGauge
from gearcam.gear.part import Part
from gearcam.gear.profile import Side
from gearcam.job.spec import Job, Member
from gearcam.job.typed import with_numbers
from gearcam.keywords import CorrectKeywords
from gearcam.machine.cut import Process
from gearcam.proof.verify import Proof, verify
from gearcam.report.dimensions import dimensions_of
from gearcam.report.text import Rows, length, table
from gearcam.units import plain
from gearcam.verbs.common.own_keys import FirstPart
from gearcam.verbs.common.result import Result
from gearcam.verbs.common.subject import Subject, job_of
from gearcam.verbs.post import Program, post

_LARGEST = 0.3  # of the cutter's radius: a larger error has another cause


class Correction(Result, frozen=True, kw_only=True):
    measured: float
    target: float
    stock: float  # on each face; negative where too much is cut
    registers: dict[str, float]  # to enter at the control, with the same program
    keys: dict[str, Any]  # or else: to change in the job, and post again

    def __str__(self) -> str:
        rows: Rows = [(name, length(getattr(self, name), self.units)) for name in ("measured", "target")]
        rows.append(("stock on each face", length(self.stock, self.units)))
        rows += [(f"set {name} to", f"{plain(value, 5)} {self.units}") for name, value in self.registers.items()]
        rows += [("post again with", f"{key} = {value}") for key, value in self.keys.items()]
        return table([*rows, ("simulation", "the corrected cut passes")])


def correct(
    job: Subject = None,
    *,
    over_pins: float | str | None = None,
    span: float | str | None = None,
    bore: float | str | None = None,
    part: Member = "gear",
    **keys: Unpack[CorrectKeywords],
) -> Correction:
    """The error is put down to the cutter's true size. Raises Refusal if the corrected cut fails its proof."""
    try:
        job = job_of(job, keys)
    except InputError as problem:
        if job is not None or not bore:
            raise
        hint = "here bore is the measured one, so give the part as a job file: `post --save-job` writes it"
        raise InputError(f"{problem}; {hint}", problem.key) from None
    units = job.units
    first = FirstPart.from_table(with_numbers(FirstPart, {"over_pins": over_pins, "span": span, "bore": bore}, units))
    if len(first.dump()) != 1:
        raise InputError("give one measured size: over_pins, span or bore")
    program = post(job, part=part)
    proof, gear = program._evidence.proof, program._evidence.part
    if not gear:
        raise InputError("correct works on a gear or an involute spline; for another part, change the cutter's size")
    measured = next(iter(first.dump().values()))
    target, stock = _stock(first.scaled(units.mm), gear, program)
    stock = proof.setup.on_grid(stock)
    if abs(stock) > _LARGEST * min(proof.setup.radii.values()):
        off = f"the faces are {units.show(abs(stock))} off, too much for a cutter's size"
        raise Refusal(error(Code.SIZES_CONTRADICT, f"{off}; check the measurement, the pins and the units"))
    registers, findings = _registers(program, stock, is_bore=bool(first.bore))
    new_keys = {} if registers else _keys(job, proof, stock)
    if new_keys:
        post(job.with_keys(new_keys), part=part)
    return Correction(
        units=units,
        findings=tuple(findings),
        measured=measured,
        target=target / units.mm,
        stock=stock / units.mm,
        registers=registers,
        keys=new_keys,
    )


def _stock(first: FirstPart, part: Part, program: Program) -> tuple[float, float]:
    """The size to aim at, and how much too much stands on each face."""
    if first.bore:
        if not part.bore or part.bore.contour.features:
            raise InputError("the job has no plain bore", "bore")
        return 2 * part.bore.radius, part.bore.radius - first.bore / 2
    units, profile = program.units, part.tooth.profile
    sizes = dimensions_of(part, program._evidence.inspect, units)
    gauge: PinGauge | SpanGauge
    if first.over_pins and sizes.pin_diameter:
        gauge = PinGauge(profile, sizes.pin_diameter * units.mm)
    elif first.span and sizes.span_teeth:
        gauge = SpanGauge(profile, sizes.span_teeth)
    else:
        raise InputError("that size cannot be taken on these teeth; `gearcam check` lists those that can")
    designed = profile.thickness(profile.r_ref)
    thicker = gauge.thickness(first.over_pins or first.span or 0) - designed
    return gauge.size(designed), thicker / sum(1 / math.cos(profile.flank(side).pressure_angle) for side in Side)


def _registers(program: Program, stock: float, is_bore: bool) -> tuple[dict[str, float], list[Finding]]:
    """None where the path is offset already, where the program fills its own, or where the control would alarm."""
    proof = program._evidence.proof
    setup, trace = proof.setup, proof.trace
    numbers = [setup.tool_number]
    if setup.process is Process.WIRE:
        numbers = [setup.first_register(not is_bore) + index for index in range(len(setup.cut.offsets))]
    if trace.set_registers or not all(number in trace.registers for number in numbers):
        return {}, []
    true = replace(setup, cut=setup.cut.replace(**_cutter(proof, stock)))
    run = run_program(program.texts, setup.machine, Tooling(true.radii, true.registers, true.guide_radius), setup.units)
    # The header still has the old sizes, by which the operator is now told not to go. And a smaller cutter could get
    # farther into corners, but leaves the same face as before.
    excused = {Code.HEADER_MISMATCH, Code.UNCUT} if stock > 0 else {Code.HEADER_MISMATCH}
    faults = [each for each in errors(verify(run, true, proof.walk.plate).findings) if each.code not in excused]
    if faults:
        message = f"with that in the registers the control would alarm or the cut fail ({faults[0].message})"
        return {}, [warning(Code.REGISTER_TOO_LARGE, f"{message}; so post the program again")]
    letter = setup.machine.control.register_letter
    return {f"{letter}{number}": round(true.registers[number] / setup.units.mm, 6) for number in numbers}, []


def _cutter(proof: Proof, stock: float) -> dict[str, Any]:
    """Its true size, in millimeters."""
    cut = proof.setup.cut
    if proof.setup.process is Process.WIRE:
        return {"offsets": [offset - stock for offset in cut.offsets]}
    return {"tool_diameter": (cut.tool_diameter or 0) - 2 * stock}


def _keys(job: Job, proof: Proof, stock: float) -> dict[str, Any]:
    def shown(size: Any) -> Any:
        return [shown(each) for each in size] if isinstance(size, list) else round(size / job.units.mm, 6)

    return {key: shown(size) for key, size in _cutter(proof, stock).items()}
