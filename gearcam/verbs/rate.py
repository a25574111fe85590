"""The strength of a pair, by each method."""

import math
from pathlib import Path
from typing import Any, Unpack

from msgspec.structs import replace

from gearcam.files import StrPath
from gearcam.findings import InputError
from gearcam.job.slips import DUTY, GEOMETRY, idle_key_findings
from gearcam.job.spec import Member
from gearcam.keywords import Keywords
from gearcam.report.rating_rows import contact_rows, rating_rows
from gearcam.report.text import table
from gearcam.report.verdict_rows import verdict_rows
from gearcam.strength.loaded_pair import loaded_pair
from gearcam.strength.rating import ContactRating, GearRating, contact_rating, gear_ratings, judged
from gearcam.strength.verdict import Verdict, is_asked
from gearcam.verbs.common.result import Result
from gearcam.verbs.common.subject import Subject, advised, for_rating, job_of


class Rating(Result, frozen=True, kw_only=True):
    """Stresses are in MPa, with the load factors. Forces are in N and torque in N m, without them."""

    verdict: Verdict | None  # with a material
    torque: float
    normal_force: float
    tangential_force: float  # on the working pitch circle
    load_factor: float
    gear: GearRating
    mate: GearRating
    contact: ContactRating | None
    _cycle: Any  # a Cycle, whose module is not imported for the formulas alone
    _name: str

    def write_plot(self, path: StrPath) -> Path:
        """The stress fields and the mesh cycle, as PNG or SVG."""
        from gearcam.report.plots.stress import write_cycle_plot

        if not self._cycle:
            raise InputError("the plot needs the finite elements")
        return write_cycle_plot(self._cycle, self._name, self.units, path)

    def __str__(self) -> str:
        forces = f"normal force {self.normal_force:.1f} N, tangential {self.tangential_force:.1f} N"
        tables = [
            rating_rows(self.gear, self.mate, self.units),
            *([contact_rows(self.contact, self.units)] if self.contact else []),
        ]
        is_judged = self.verdict and self.gear.safety and self.mate.safety
        opening = verdict_rows(self.verdict, self.gear.safety, self.mate.safety) if is_judged else []  # type: ignore[arg-type]
        return "\n\n".join(
            [
                *map(table, opening),
                f"{self.torque:.6g} N m: {forces}, load factor {self.load_factor:.4g}",
                *map(table, tables),
            ]
        )


def rate(
    job: Subject = None, *, part: Member = "gear", finite_elements: bool = True, **keys: Unpack[Keywords]
) -> Rating:
    """Root and contact stress of both gears. With part="mate" their ratings change places."""
    changes = for_rating(keys)
    subject, job = job, job_of(job, changes)
    with advised(subject, changes) as advise:
        pair, cycle = loaded_pair(job), None
    read: tuple[str, ...] = (*GEOMETRY, *DUTY) if finite_elements else (*GEOMETRY, "load")
    job.member(part)
    if finite_elements:
        from gearcam.strength.fem import pair_cycle

        cycle = pair_cycle(pair)
    ratings = gear_ratings(pair, cycle, job.units)
    found = judged(pair, ratings) if is_asked(job) else None
    if found:
        ratings = [replace(rating, safety=safety) for rating, safety in zip(ratings, found.safeties, strict=True)]
        read = (*read, "material", "mate_material", "cut.machine", "cut.offsets")
    gear, mate = reversed(ratings) if part == "mate" else ratings
    force = pair.normal_force(pair.drive)
    return Rating(
        units=job.units,
        findings=(
            *advise(pair.findings),
            *(found.findings if found else ()),
            *idle_key_findings(job, changes, read, "this rating"),
        ),
        verdict=found.verdict if found else None,
        torque=pair.torque,
        normal_force=force,
        tangential_force=force * math.cos(pair.teeth[0].mesh.pressure_angle(pair.drive)),
        load_factor=job.load.factor,
        gear=gear,
        mate=mate,
        contact=contact_rating(pair, cycle, job.units) if cycle else None,
        _cycle=cycle,
        _name=job.name,
    )
