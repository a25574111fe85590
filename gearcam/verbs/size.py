"""From a load and a ratio to the smallest pairs that carry it; or from two counts of teeth to their shifts."""

from typing import Unpack

from msgspec import Struct

from gearcam.codes import Code
from gearcam.findings import Finding, InputError, Refusal, error, errors
from gearcam.gear.spec import PITCH_KEYS
from gearcam.job.edit import edited
from gearcam.job.parts import parts_of
from gearcam.job.spec import Job
from gearcam.keywords import SizeKeywords
from gearcam.optimization.shifts import good_shifts
from gearcam.optimization.sizing import Sizer
from gearcam.report.meshing import meshing_of
from gearcam.report.text import Rows, figure, table
from gearcam.strength.verdict import Judged
from gearcam.units import Units, plain
from gearcam.verbs.common.own_keys import MOST_LISTED, SizeKeys
from gearcam.verbs.common.result import JobResult
from gearcam.verbs.common.subject import Subject, own_and_job_keys, table_of


class Pairing(Struct, frozen=True):
    """The pairs of figures are those of gear and mate."""

    module: float
    diametral_pitch: float | None
    teeth: int
    mate_teeth: int
    profile_shift: float
    mate_profile_shift: float
    addendum: float
    face_width: float | None
    center_distance: float
    contact_ratio: float
    root_safety: float | None
    flank_safety: float | None


class Sizing(JobResult, frozen=True, kw_only=True):
    candidates: tuple[Pairing, ...]
    assumptions: tuple[str, ...]

    def __str__(self) -> str:
        rows: Rows = [("", "pitch", "teeth", "shifts", "addendum", "width", "centers", "contact", "root", "flank")]
        for number, each in enumerate(self.candidates, 1):
            pitch = f"{each.diametral_pitch:g} DP" if each.diametral_pitch else f"module {each.module:g}"
            shifts = f"{plain(each.profile_shift, 3)}, {plain(each.mate_profile_shift, 3)}"
            sizes = (plain(size, 3) if size else "-" for size in (each.addendum, each.face_width, each.center_distance))
            figures = (figure(value, 2) for value in (each.contact_ratio, each.root_safety, each.flank_safety))
            rows.append((str(number), pitch, f"{each.teeth}, {each.mate_teeth}", shifts, *sizes, *figures))
        assumed: Rows = [("" if index else "assumed", text) for index, text in enumerate(self.assumptions)]
        return "\n\n".join(table(each) for each in (rows, assumed) if each)


def size(job: Subject = None, **keys: Unpack[SizeKeywords]) -> Sizing:
    """`keys` also holds ratio or mate_teeth, and choose. A center_distance, a face_width or a cutter is kept to."""
    own, changes = own_and_job_keys(SizeKeys, keys)
    asked, stated = SizeKeys.from_table(own), table_of(job, changes)
    gear = stated.get("gear", {})
    mate_teeth = asked.mate_teeth or stated.get("mate", {}).get("teeth")
    if not asked.ratio and not (mate_teeth and gear.get("teeth")):
        raise InputError(
            "give ratio, with a load, a speed and a grade; or teeth and mate_teeth, for their shifts", "ratio"
        )
    lacking = {"gear.teeth": gear.get("teeth", 20), "mate.teeth": mate_teeth or 20}
    whole = Job.from_table(edited(stated, lacking | ({} if gear.keys() & set(PITCH_KEYS) else {"gear.module": 1})))
    if whole.member("gear").internal or whole.member("mate").internal or whole.member("gear").drive_pressure_angle:
        raise InputError("size is for external gears with symmetric teeth; `optimize` goes on from there", "gear")
    metric = whole.in_units(Units.MM)
    found = _for_load(metric, asked.ratio, whole.units) if asked.ratio else _for_counts(metric)
    if not found:
        raise Refusal(
            error(Code.TOO_WEAK if asked.ratio else Code.NO_MESH, "no standard pair meets all of this; ease a limit")
        )
    if asked.choose > len(found):
        raise InputError(f"choose must be at most {len(found)}", "choose")
    chosen, judged = found[asked.choose - 1]
    findings: tuple[Finding, ...] = (*parts_of(chosen).findings(), *(judged.findings if judged else ()))
    return Sizing(
        units=whole.units,
        findings=findings,
        candidates=tuple(_pairing(*each, whole.units) for each in found),
        assumptions=judged.verdict.assumptions if judged else (),
        _job=chosen.in_units(whole.units),
    )


def _for_load(job: Job, ratio: float, units: Units) -> list[tuple[Job, Judged | None]]:
    if not (job.load.is_given and job.load.speed and job.material.is_rated):
        raise InputError("sizing needs a power or a torque, a speed, and a grade", "load")
    if job.load.normal_force:
        raise InputError("a normal_force is another torque on each size; give torque or power", "load.normal_force")
    return [
        (each.job, each.judged) for each in Sizer(job, ratio, units).candidates(job.pair.center_distance)[:MOST_LISTED]
    ]


def _for_counts(job: Job) -> list[tuple[Job, Judged | None]]:
    found: list[tuple[Job, Judged | None]] = []
    for shifted in good_shifts(job.member("gear"), job.member("mate"), job.pair.center_distance):
        trial = job.replace(gear=shifted.gear, mate=shifted.mate, pair={})
        try:
            found += [] if errors(parts_of(trial).findings()) else [(trial, None)]
        except Refusal:
            continue
        if len(found) == MOST_LISTED:
            break
    return found


def _pairing(job: Job, judged: Judged | None, units: Units) -> Pairing:
    parts, gear, mate = parts_of(job), job.member("gear"), job.member("mate")
    mesh = meshing_of(parts.gear.tooth, parts["mate"].tooth, units)
    return Pairing(
        module=gear.pitch_module,
        diametral_pitch=gear.diametral_pitch,
        teeth=gear.teeth,
        mate_teeth=mate.teeth,
        profile_shift=gear.profile_shift,
        mate_profile_shift=mate.profile_shift,
        addendum=gear.addendum,
        face_width=gear.face_width and gear.face_width / units.mm,
        center_distance=mesh.center_distance,
        contact_ratio=mesh.contact_ratio,
        root_safety=judged and min(each.root or 0 for each in judged.safeties),
        flank_safety=judged and min(each.flank for each in judged.safeties),
    )
