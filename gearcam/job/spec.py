"""A job: a gear, and whatever else is known about it."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from msgspec import Meta
from msgspec.structs import force_setattr

from gearcam.findings import InputError
from gearcam.gear.spec import PITCH_KEYS, Gear, Root
from gearcam.job.duty import Fem, Load, Material
from gearcam.machine.cut import Cut
from gearcam.schema import Length, Section
from gearcam.units import Units

FORMAT = 1
Member = Literal["gear", "mate"]

INHERITED = (
    *PITCH_KEYS, "pressure_angle", "drive_pressure_angle", "addendum", "dedendum",
    "root", "root_radius", "tip_radius", "face_width", "mirror",
)  # fmt: skip


class Pair(Section, frozen=True, kw_only=True):
    center_distance: Annotated[Length | None, "Default: the mesh is tight before backlash is taken off."] = None


class Inspect(Section, frozen=True, kw_only=True):
    pin_diameter: Annotated[Length | None, "The pins at hand. Default: a round size that suits."] = None
    span_teeth: Annotated[Annotated[int, Meta(ge=1, le=1000)] | None, "Default: touches at mid-flank."] = None


class Job(Section, frozen=True, kw_only=True):
    """The tables of a job file. Each may be given as its type or as a dict."""

    format: Annotated[Annotated[int, Meta(ge=1, le=FORMAT)], "Version of the job file's format."] = FORMAT
    name: Annotated[str, "Goes into the program's header and onto the set-up sheet."] = "gear"
    units: Annotated[Units, "Of lengths in the job, the program and reports. Module is always mm."] = Units.MM
    gear: Annotated[Gear, "The gear."]
    mate: Annotated[Gear | None, "The gear that it meshes with."] = None
    pair: Annotated[Pair, "How the two are mounted."] = Pair()
    cut: Annotated[Cut, "How it is cut."] = Cut()
    inspect: Annotated[Inspect, "How it is measured."] = Inspect()
    load: Annotated[Load, "What the pair carries."] = Load()
    material: Annotated[Material, "What it is made of. Default: steel."] = Material()
    mate_material: Annotated[Material | None, "The mate's, if it differs."] = None
    fem: Annotated[Fem, "The finite-element model."] = Fem()

    def __post_init__(self) -> None:
        mate: object = self.mate
        if isinstance(mate, Mapping):
            force_setattr(self, "mate", {**_inheritance(self.gear, mate), **mate})
        super().__post_init__()

    def check(self) -> None:
        if self.pair.center_distance and not self.mate:
            raise InputError("a center_distance needs a [mate]", "pair.center_distance")

    def dump(self) -> dict[str, Any]:
        """The mate lists only what it does not inherit, so that a change to the gear carries over to it."""
        table = super().dump()
        if self.mate:
            own = table["mate"]
            if all(getattr(self.gear, key) == getattr(self.mate, key) for key in PITCH_KEYS):
                own = {key: value for key, value in own.items() if key not in PITCH_KEYS}
            inherited = _inheritance(self.gear, own)
            stated = {"root": self.mate.root_kind.value, "drive_pressure_angle": self.mate.drive_angle}
            for key in INHERITED[len(PITCH_KEYS) :]:
                value = getattr(self.mate, key)
                if key in inherited and inherited[key] == value:
                    own.pop(key, None)
                elif key in inherited and (value := stated.get(key, value)) is not None:
                    own[key] = value
            table["mate"] = own
        return table

    def member(self, name: Member) -> Gear:
        if name not in ("gear", "mate"):
            raise InputError(f'part must be "gear" or "mate", not {name!r}')
        if not (gear := self.gear if name == "gear" else self.mate):
            raise InputError("the job has no mate; add a [mate] table, or --set mate.teeth=N", "mate")
        return gear

    def in_units(self, units: Units) -> "Job":
        """The same gears and cut, with their lengths converted."""
        return self if units is self.units else self.scaled(self.units.mm / units.mm).replace(units=units)


def _inheritance(gear: object, mate: Mapping[str, Any]) -> dict[str, Any]:
    table = gear.dump() if isinstance(gear, Gear) else gear if isinstance(gear, Mapping) else {}
    skipped = set(PITCH_KEYS) if any(key in mate for key in PITCH_KEYS) else set()
    if mate.get("internal") and table.get("root") == Root.TROCHOID:
        skipped.add("root")
    return {key: table[key] for key in INHERITED if key in table and key not in skipped}
