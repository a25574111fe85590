"""From an ordinary job to a stronger one that still meshes and can be cut."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Unpack

from msgspec import Struct

from gearcam.codes import Code
from gearcam.files import StrPath
from gearcam.findings import Finding, InputError, Refusal, warning
from gearcam.job.spec import Job, Member
from gearcam.keywords import OptimizeKeywords
from gearcam.optimization.flanks import Found, balanced_shift, best_angle, largest_angle
from gearcam.optimization.limits import Goal, Hold, Limits
from gearcam.optimization.roots import best_of_all, best_root
from gearcam.optimization.study import Study
from gearcam.progress import Progress, unwatched
from gearcam.report.comparison import Design, comparison_rows, design_of
from gearcam.report.text import table
from gearcam.schema import did_you_mean
from gearcam.strength.cycle import Cycle
from gearcam.strength.fem import pair_cycle
from gearcam.strength.loaded_pair import MEMBERS, NAMES, LoadedPair, loaded_pair
from gearcam.strength.rating import judged_by_cycle
from gearcam.strength.verdict import is_asked
from gearcam.verbs.common.result import JobResult
from gearcam.verbs.common.subject import Subject, job_of, own_and_job_keys

_FINAL_FINENESS = 1.6
_AGAINST_YIELD = 0.5  # the compression_weight where the compressed fillet may be what fails first
_LEAST_GAIN = 0.003  # less is the noise of the mesh
_NOTICED_RISE = 1.1  # times the von Mises stress
_LIMITS: dict[str, str] = {Code.THIN_TIP: "min_tip_thickness", Code.LOW_CONTACT_RATIO: "min_contact_ratio"}


class Optimization(JobResult, frozen=True, kw_only=True):
    """Stresses are peak root tension in MPa at the job's torque: of the gear whose root was sought, or the worse."""

    goal: Goal
    improved: bool
    baseline_stress: float
    stress: float
    before: Design
    after: Design
    binding: tuple[str, ...]  # the limits that the result stands against
    largest_angle: float | None  # that the limits on the flanks allow
    baseline_torque: float | None  # the greatest at the required safeties, where `all` has a material
    torque: float | None
    limited_by: str | None
    _cycles: tuple[Cycle, Cycle]

    def write_plot(self, path: StrPath) -> Path:
        """Both teeth and their stress, before and after, as PNG or SVG."""
        from gearcam.report.plots.stress import write_comparison_plot

        return write_comparison_plot(*self._cycles, self.job.name, self.units, path)

    def __str__(self) -> str:
        gain = 100 * (1 - self.stress / self.baseline_stress)
        change = f"{abs(gain):.1f} % {'below' if gain >= 0 else 'above'} the job as given"
        verdict = f"{self.baseline_stress:.2f} to {self.stress:.2f} MPa: {change}"
        rows = [("root stress", verdict if self.improved else f"{self.stress:.2f} MPa, unchanged")]
        if self.torque and self.baseline_torque:
            more = f"{100 * (self.torque / self.baseline_torque - 1):.1f} % more, limited by {self.limited_by}"
            rows.insert(0, ("greatest torque", f"{self.baseline_torque:.4g} to {self.torque:.4g} N m: {more}"))
        if self.improved:
            rows.append(("limits that bind", ", ".join(self.binding) or "none"))
        if self.largest_angle:
            rows.append(("largest drive angle", f"{self.largest_angle:.2f} deg, by tip and contact ratio"))
        return f"{table(comparison_rows(self.before, self.after, self.units))}\n\n{table(list(rows))}"


class _Rated(Struct, frozen=True):
    pair: LoadedPair
    cycle: Cycle
    design: Design


def optimize(
    job: Subject,
    goal: str = "all",
    *,
    part: Member = "gear",
    progress: Progress = unwatched,
    **keys: Unpack[OptimizeKeywords],
) -> Optimization:
    """`goal` is pressure-angle, root, shift or all. `keys` may also hold the limits, such as min_contact_ratio."""
    if goal not in (goals := [each.value for each in Goal]):
        raise InputError(f"the goal must be one of {', '.join(goals)}, not {goal!r}{did_you_mean(goal, goals)}")
    goal = Goal(goal)
    asked, changes = own_and_job_keys(Limits, keys)
    # A search for the root leaves the flanks alone, so it holds them only to limits that are asked for.
    limits = Limits.from_table(({"min_contact_ratio": 1, "min_tip_thickness": 0} if goal is Goal.ROOT else {}) | asked)
    if limits.hold is not Hold.CENTER_DISTANCE and goal is not Goal.SHIFT:
        raise InputError("only `optimize shift` can let the center distance change", "hold")
    stated = job_of(job, changes)
    by_torque = goal is Goal.ALL and is_asked(stated)
    if by_torque and "compression_weight" not in asked:
        limits = limits.replace(compression_weight=_AGAINST_YIELD)
    study = Study(stated, limits, progress)
    members = [int(part == "mate")] if goal is Goal.ROOT else MEMBERS
    found = _search(study, goal, members[0])
    before, after = _rated(study.baseline, study.given), _rated(loaded_pair(found.trial.job), study.given)
    old, new = (rated.design.worst(members, limits.coast_weight) for rated in (before, after))
    verdicts = [judged_by_cycle(rated.pair, rated.cycle) for rated in (before, after)] if by_torque else []
    if verdicts:
        old, new = (1 / each.verdict.greatest_torque for each in verdicts)
    breach = _breach(study, goal, members)
    improved = new < (1 - _LEAST_GAIN) * old or bool(breach)
    after = after if improved else before
    final = verdicts[improved] if verdicts else None
    remarks = _remarks(study, goal, improved, before.design, after.design)
    if final:  # the verdict has held the compression against yield
        remarks = [*(each for each in remarks if each.code is not Code.HIGHER_COMPRESSION), *final.findings]
    return Optimization(
        units=study.given.units,
        findings=(*after.pair.findings, *breach, *remarks),
        goal=goal,
        improved=improved,
        baseline_stress=before.design.worst(members),
        stress=after.design.worst(members),
        before=before.design,
        after=after.design,
        binding=tuple(dict.fromkeys(_LIMITS.get(code, code) for code in found.binding if improved)),
        largest_angle=largest_angle(study) if goal in (Goal.PRESSURE_ANGLE, Goal.ALL) else None,
        baseline_torque=verdicts[0].verdict.greatest_torque if verdicts else None,
        torque=final.verdict.greatest_torque if final else None,
        limited_by=final.verdict.limited_by if final else None,
        _source=job if isinstance(job, str | PathLike) else None,
        _cycles=(before.cycle, after.cycle),
        _job=found.trial.job if improved else study.given,
    )


def _search(study: Study, goal: Goal, member: int) -> Found:
    match goal:
        case Goal.PRESSURE_ANGLE:
            return best_angle(study)
        case Goal.SHIFT:
            return balanced_shift(study)
        case Goal.ROOT:
            return best_root(study, member)
        case Goal.ALL:
            return best_of_all(study)


def _rated(pair: LoadedPair, given: Job) -> _Rated:
    """On a fresh mesh, finer than any that the search used."""
    cycle = pair_cycle(pair, _FINAL_FINENESS, steps=4)
    return _Rated(pair, cycle, design_of(pair, cycle, given.units))


def _breach(study: Study, goal: Goal, members: Sequence[int]) -> list[Finding]:
    """A job that breaks a limit gives way even to a weaker one that does not."""
    try:
        study.allowed(study.given)
    except Refusal as refusal:
        return [warning(Code.JOB_BREAKS_LIMIT, f"in the job as given, {refusal}")]
    deepest = study.limits.max_dedendum if goal in (Goal.ROOT, Goal.ALL) else None
    for tooth in (study.baseline.teeth[member] for member in members):
        profile = tooth.profile
        dedendum = tooth.gear.dedendum + profile.sign * (profile.r_root - tooth.r_root) / profile.module
        if deepest is not None and dedendum > deepest + 1e-6:
            return [warning(Code.JOB_BREAKS_LIMIT, f"in the job as given, a root is {dedendum:.3f} module deep")]
    return []


def _remarks(study: Study, goal: Goal, improved: bool, before: Design, after: Design) -> list[Finding]:
    if not improved:
        return [warning(Code.NO_GAIN, "found nothing stronger than the job as given, which is left as it is")]
    remarks = []
    if goal in (Goal.ROOT, Goal.ALL) and not study.setup.guide_radius:
        remarks.append(warning(Code.NO_CUTTER, "the job names no tool or wire, so the root may be too tight for yours"))
    if goal is not Goal.SHIFT and study.limits.coast_weight < 1:
        reverse = ", ".join(
            f"{name} {old:.1f} to {new:.1f}"
            for name, old, new in zip(NAMES, before.reverse_stress, after.reverse_stress, strict=True)
        )
        message = (
            f"the teeth are shaped for the drive flanks, so mount them the right way up. In reverse: {reverse} MPa"
        )
        remarks.append(warning(Code.ONE_WAY, f"{message}; coast_weight = 1 treats both ways alike"))
    if (new := max(after.von_mises)) > _NOTICED_RISE * (old := max(before.von_mises)):
        message = (
            f"von Mises stress in the compressed fillet rises from {old:.1f} to {new:.1f} MPa: check it against yield"
        )
        cure = "; a larger compression_weight lowers it" if goal in (Goal.ROOT, Goal.ALL) else ""
        remarks.append(warning(Code.HIGHER_COMPRESSION, message + cure))
    if any(tooth.has_sharp_root for tooth in study.baseline.teeth):
        remarks.append(
            warning(Code.SHARP_ROOT, "the job's sharp root has no finite stress, so the gain is larger than stated")
        )
    return remarks
