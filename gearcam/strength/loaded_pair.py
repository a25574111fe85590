"""A job's pair under its load."""

import math

from msgspec import Struct
from msgspec.structs import replace

from gearcam.findings import Finding, InputError, refuse_errors
from gearcam.gear.contact import Contact, contact
from gearcam.gear.profile import Side
from gearcam.gear.tooth import Tooth
from gearcam.job.parts import parts_of
from gearcam.job.spec import Job
from gearcam.units import Units

MEMBERS = (0, 1)  # the gear and its mate, as they index a pair's tuples
NAMES = ("gear", "mate")


class LoadedPair(Struct, frozen=True):
    job: Job  # in millimeters
    teeth: tuple[Tooth, Tooth]
    findings: tuple[Finding, ...]
    rims: tuple[float, float]  # the thickness under each root, where a bore, a window or an outside sets one

    @property
    def drive(self) -> Side:
        return self.teeth[0].profile.drive

    def path(self, member: int) -> Contact:
        return contact(self.teeth[member], self.teeth[1 - member], self.drive)

    @property
    def torque(self) -> float:
        """In N m on the gear, without the load factors."""
        load = self.job.load
        if load.power and load.speed:
            return load.power * 30_000 / (math.pi * load.speed)
        return load.torque or (load.normal_force or 0) * self.teeth[0].profile.flank(self.drive).r_base / 1000

    def normal_force(self, side: Side) -> float:
        """In N, when these flanks carry the torque."""
        return 1000 * self.torque / self.teeth[0].profile.flank(side).r_base

    def line_load(self, side: Side) -> float:
        """N on each millimeter of the narrower face, with the load factors."""
        return self.job.load.factor * self.normal_force(side) / min(tooth.gear.face_width or 0 for tooth in self.teeth)

    def nominal_stress(self, member: int) -> float:
        """The tangential force on the reference circle, over face width and module."""
        profile = self.teeth[member].profile
        return self.line_load(self.drive) * math.cos(profile.flank(self.drive).pressure_angle) / profile.module


def missing_duty(job: Job) -> list[str]:
    """All that a rating lacks."""
    needs = {
        "a mate ([mate], or --set mate.teeth=N)": job.mate,
        "a load (torque, power with speed, or normal_force)": job.load.is_given,
        "a face_width": job.member("gear").face_width and (not job.mate or job.mate.face_width),
    }
    return [need for need, given in needs.items() if not given]


def require_duty(job: Job) -> None:
    if missing := missing_duty(job):
        raise InputError(f"a rating needs {' and '.join(missing)}")


def loaded_pair(job: Job) -> LoadedPair:
    """Refuses a pair that cannot run."""
    require_duty(job)
    parts = parts_of(job)
    gear, mate = (_unrelieved(parts[member].tooth) for member in ("gear", "mate"))
    rims = parts.gear.body.rim, parts["mate"].body.rim
    return LoadedPair(job.in_units(Units.MM), (gear, mate), refuse_errors(parts.findings()), rims)


def _unrelieved(tooth: Tooth) -> Tooth:
    """The models take each flank to be a true involute."""
    mesh = tooth.mesh
    if not (mesh.gear.relief or mesh.mate.relief):
        return tooth
    return replace(tooth, mesh=replace(mesh, gear=replace(mesh.gear, relief=0.0), mate=replace(mesh.mate, relief=0.0)))
