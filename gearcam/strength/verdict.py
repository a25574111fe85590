"""Whether a pair is strong enough, how long it lasts, and what limits it. Stresses are in MPa."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from gearcam.codes import Code
from gearcam.curves.solve import last_true
from gearcam.findings import Finding, InputError, warning
from gearcam.gear.spec import Root
from gearcam.gear.tooth import Tooth
from gearcam.job.spec import Job
from gearcam.machine.cut import Process
from gearcam.machine.machine_file import load_machine
from gearcam.strength.drive import Drive, Wheel
from gearcam.strength.endurance import LifeCurve, flank_curve, root_curve
from gearcam.strength.grades import endurance_of
from gearcam.strength.iso import Iso
from gearcam.strength.load_factors import FULL_LOAD, LoadFactors, MeshModel
from gearcam.strength.loaded_pair import MEMBERS, NAMES, LoadedPair

USUAL_HOURS = 20_000
_UNSKIMMED = 0.7  # of the root's limit: a judgement, since no fatigue test of wire-cut teeth is published
_AS_TEST_GEAR = 2.0, 2.5  # Y_S and q_s at which no credit is taken for a notch


class RootStress(NamedTuple):
    """One gear's root at the job's load, with the job's own factors."""

    iso: Iso
    tension: float | None = None  # by finite elements
    von_mises: float | None = None


class Safety(Struct, frozen=True, kw_only=True):
    root: float | None  # None if it needs the finite elements
    flank: float
    yielding: float | None  # of the compressed fillet, where ISO 6336 does not cover the tooth
    hours: float | None  # at the required safeties; None if it has no end
    root_stress: float | None
    root_limit: float
    flank_stress: float
    flank_limit: float
    greatest_torque: float  # on [gear]
    limited_by: str


class Verdict(Struct, frozen=True, kw_only=True):
    holds: bool
    hours: float | None
    greatest_torque: float
    limited_by: str
    factors: LoadFactors
    assumptions: tuple[str, ...]


class Judged(NamedTuple):
    verdict: Verdict
    safeties: tuple[Safety, Safety]  # of gear and mate
    findings: tuple[Finding, ...]


class _Mode(NamedTuple):
    """A way to fail. Its stress is that at the job's torque, with no load factor."""

    name: str
    stress: float
    curve: LifeCurve
    limit: float
    required: float

    def stress_at(self, share: float, factors: LoadFactors) -> float:
        return self.stress * (math.sqrt(share * factors.flank) if self.name == "pitting" else share * factors.root)


def is_asked(job: Job) -> bool:
    return job.material.is_rated


def is_covered(tooth: Tooth) -> bool:
    return tooth.profile.is_symmetric and tooth.gear.root_kind is not Root.BEZIER


def judge(pair: LoadedPair, roots: Sequence[RootStress]) -> Judged:
    job, load = pair.job, pair.job.load
    if not load.speed:
        raise InputError("a verdict needs speed, in rpm", "load.speed")
    passes, wheels = _wire_passes(job), []
    for tooth, material in zip(pair.teeth, (job.material, job.mate_material or job.material), strict=True):
        limits = endurance_of(material if material.is_rated else job.material)
        limits = replace(limits, root_limit=_UNSKIMMED * limits.root_limit) if passes == 1 else limits
        wheels.append(Wheel(tooth, limits, load.speed * pair.teeth[0].gear.teeth / tooth.gear.teeth))
    first = int(wheels[1].tooth.gear.teeth < wheels[0].tooth.gear.teeth)
    drive = Drive(wheels[first], wheels[1 - first], pair.path(first), load)
    model, force = MeshModel(drive), 2000 * pair.torque / wheels[0].diameter
    factors = model.factors(force)
    modes = [
        list(_modes(pair, drive, member, wheels[member], roots[member], force, bool(passes))) for member in MEMBERS
    ]
    gear, mate = (_safety(own, wheel, model, force, pair.torque) for own, wheel in zip(modes, wheels, strict=True))
    weaker = min(MEMBERS, key=lambda member: (gear, mate)[member].greatest_torque)
    worst, is_whole = (gear, mate)[weaker], gear.root is not None and mate.root is not None
    verdict = Verdict(
        holds=is_whole
        and all(mode.limit >= mode.required * mode.stress_at(1, factors) for own in modes for mode in own),
        hours=min((each.hours for each in (gear, mate) if each.hours is not None), default=None),
        greatest_torque=worst.greatest_torque,
        limited_by=f"{worst.limited_by} of the {NAMES[weaker]}",
        factors=factors,
        assumptions=tuple(_assumptions(drive, wheels, roots)),
    )
    return Judged(verdict, (gear, mate), tuple(_warnings(verdict, wheels, passes, is_whole, pair.torque)))


def _wire_passes(job: Job) -> int:
    """0 unless it is cut on wire."""
    machine = load_machine(job.cut.machine) if job.cut.machine else None
    if not machine or machine.process is not Process.WIRE:
        return 0
    return len(job.cut.offsets or machine.defaults.offsets)


def _modes(
    pair: LoadedPair, drive: Drive, member: int, wheel: Wheel, root: RootStress, force: float, is_wired: bool
) -> Iterator[_Mode]:
    load = drive.load
    cycles, curve = 60 * wheel.speed * (load.hours or USUAL_HOURS), flank_curve(drive, wheel)
    yield _Mode("pitting", _flank_stress(drive, wheel, force), curve, curve.stress_at(cycles), load.flank_safety)
    # A wider gear carries with up to a module more on each side.
    nominal = drive.width / min(wheel.width, drive.width + 2 * drive.module) / load.factor
    if _is_by_standard(wheel, root):
        stress = nominal * (root.iso.stress or 0) * _rim_factor(pair, member)
        curve = root_curve(drive, wheel, root.iso.stress_correction or 0, root.iso.notch_parameter or 0, is_wired)
    elif root.tension:
        stress, curve = nominal * root.tension, root_curve(drive, wheel, *_AS_TEST_GEAR, is_wired)
        if root.von_mises and (strength := wheel.material.yield_strength):
            yield _Mode("yield", nominal * root.von_mises, LifeCurve(curve.cycles, (strength,) * 3), strength, 1.0)
    else:
        return
    yield _Mode("root breakage", stress, curve, curve.stress_at(cycles), load.root_safety)


def _is_by_standard(wheel: Wheel, root: RootStress) -> bool:
    return is_covered(wheel.tooth) and bool(root.iso.stress)


def _flank_stress(drive: Drive, wheel: Wheel, force: float) -> float:
    """Hertz's pressure at the pitch point or the inner point of single contact, eased for the contact ratio."""
    path, softness = (
        drive.path,
        sum((1 - each.material.poisson_ratio**2) / each.material.modulus for each in drive.wheels),
    )
    radius, step = drive.pitch_radius, min(drive.contact_ratio, 1) * path.step
    if not wheel.tooth.gear.internal:
        radius = min(
            radius, drive.relative_radius(path.highest - step if wheel is drive.pinion else path.lowest + step)
        )
    normal = force / math.cos(drive.angle) / drive.width
    return math.sqrt(normal / (math.pi * radius * softness) * (4 - min(drive.contact_ratio, 2.5)) / 3)


def _rim_factor(pair: LoadedPair, member: int) -> float:
    tooth, fem = pair.teeth[member], pair.job.fem
    rim, module = (fem.mate_rim_thickness if member else fem.rim_thickness) or pair.rims[member], tooth.profile.module
    share = rim / module if tooth.gear.internal else rim / abs(tooth.profile.r_tip - tooth.r_root)
    thinnest, thick, slope, constant = (1.75, 3.5, 1.15, 8.324) if tooth.gear.internal else (0.5, 1.2, 1.6, 2.242)
    if share <= thinnest:
        raise InputError(f"ISO 6336 rules out a rim as thin as the {NAMES[member]}'s", NAMES[member])
    return slope * math.log(constant / share) if share < thick else 1.0


def _safety(modes: list[_Mode], wheel: Wheel, model: MeshModel, force: float, torque: float) -> Safety:
    factors = model.factors(force)
    stresses = {mode.name: mode.stress_at(1, factors) for mode in modes}
    limits = {mode.name: mode.limit for mode in modes}
    safeties = {name: limits[name] / stresses[name] for name in limits}

    def margins(share: float) -> dict[str, float]:
        at_share = model.factors(share * force)
        return {mode.name: mode.limit / mode.required / mode.stress_at(share, at_share) for mode in modes}

    share = math.exp(last_true(lambda log: min(margins(math.exp(log)).values()) >= 1, -16, 24, 22))
    cycles = min(mode.curve.cycles_at(mode.required * stresses[mode.name]) for mode in modes)
    return Safety(
        root=safeties.get("root breakage"),
        flank=safeties["pitting"],
        yielding=safeties.get("yield"),
        hours=cycles / (60 * wheel.speed) if math.isfinite(cycles) else None,
        root_stress=stresses.get("root breakage"),
        root_limit=limits.get("root breakage", 0.0),
        flank_stress=stresses["pitting"],
        flank_limit=limits["pitting"],
        greatest_torque=share * torque,
        limited_by=min(margins(share).items(), key=lambda margin: margin[1])[0],
    )


def _assumptions(drive: Drive, wheels: list[Wheel], roots: Sequence[RootStress]) -> Iterator[str]:
    load = drive.load
    for name, wheel, root in zip(NAMES, wheels, roots, strict=True):
        steel = wheel.material
        limits = f"limits {steel.flank_limit:.0f} and {steel.root_limit:.0f} MPa"
        yield f"{name}: {steel.name} ({steel.kind}), {limits}; class {wheel.iso_class}, Rz {wheel.roughness:g} um"
        if root.tension and not _is_by_standard(wheel, root):
            yield f"{name}: the root's stress is by finite elements, which is outside the standard"
            yield f"{name}: " + (
                f"it yields at {steel.yield_strength:g} MPa" if steel.yield_strength else "yield is not checked"
            )
    way = "both ways" if load.reverses else "one way"
    yield f"{load.hours or USUAL_HOURS:g} h, {way}, in oil of {load.oil_viscosity:g} mm2/s, with 99 % surviving"
    yield f"required safeties {load.root_safety:g} at the root and {load.flank_safety:g} on the flanks"
    place = f"{load.shaft_offset:g} mm off the middle" if load.shaft_offset else "midway between its bearings"
    yield f"the pinion is {place}, and its contact pattern is {'' if load.pattern_verified else 'not '}verified"


def _warnings(verdict: Verdict, wheels: list[Wheel], passes: int, is_whole: bool, torque: float) -> Iterator[Finding]:
    factors = verdict.factors
    if not is_whole:
        yield warning(Code.NO_FIGURE, "ISO 6336 does not cover this root, so its safety needs the finite elements")
    elif not verdict.holds:
        carries = f"the pair carries {verdict.greatest_torque:.4g} N m, not {torque:.4g}"
        yield warning(Code.TOO_WEAK, f"{carries}, limited by {verdict.limited_by}")
    if factors.is_resonant:
        yield warning(
            Code.RESONANCE, f"the teeth mesh at {factors.speed_ratio:.2f} of their resonance; change the speed"
        )
    if factors.line_load < FULL_LOAD:
        light = f"at {factors.line_load:.3g} N/mm the load is below the {FULL_LOAD} that the load factors are meant for"
        yield warning(
            Code.LIGHT_LOAD, light + (", and the teeth may rattle" if factors.line_load < FULL_LOAD / 2 else "")
        )
    if passes == 1:
        message = (
            f"a wire-cut root with no skim keeps its recast layer; by judgement its limit is taken times {_UNSKIMMED}"
        )
        yield warning(Code.NO_SKIM, message)
    if any(wheel.material.has_case for wheel in wheels):
        message = "this holds if the teeth are hardened after cutting: those cut into a hardened blank have no case"
        yield warning(Code.NO_CASE, f"{message}, and then need hardened_before_cutting = true")
