"""What a pair has to carry, what it is made of, and how its teeth are modeled."""

from enum import StrEnum
from typing import Annotated

from msgspec import Meta

from gearcam.findings import InputError
from gearcam.schema import Length, Positive, Section

Factor = Annotated[float, Meta(ge=1, le=10)]


class Load(Section, frozen=True, kw_only=True):
    torque: Annotated[Positive | None, "N m on [gear]."] = None
    power: Annotated[Positive | None, "kW, with speed, in place of torque."] = None
    speed: Annotated[Positive | None, "rpm of [gear]."] = None
    normal_force: Annotated[Positive | None, "N along the line of action, in place of torque."] = None
    application_factor: Annotated[Factor, "K_A. The four factors multiply the load, for every method."] = 1.0
    dynamic_factor: Annotated[Factor, "K_V."] = 1.0
    face_load_factor: Annotated[Factor, "K_beta."] = 1.0
    transverse_load_factor: Annotated[Factor, "K_alpha."] = 1.0

    def check(self) -> None:
        given = [name for name in LOAD_KEYS if getattr(self, name)]
        if len(given) > 1:
            raise InputError(f"give one load only, not {' and '.join(given)}", given[1])
        if self.power and not self.speed:
            raise InputError("power needs speed, in rpm", "speed")

    @property
    def is_given(self) -> bool:
        return any(getattr(self, name) for name in LOAD_KEYS)

    @property
    def factor(self) -> float:
        return self.application_factor * self.dynamic_factor * self.face_load_factor * self.transverse_load_factor


LOAD_KEYS = ("torque", "power", "normal_force")


class Material(Section, frozen=True, kw_only=True):
    modulus: Annotated[Annotated[float, Meta(ge=0.1, le=1000)], "Young's modulus, in GPa."] = 210.0
    poisson_ratio: Annotated[Annotated[float, Meta(ge=0, le=0.48)], "Poisson's ratio."] = 0.3


class Plane(StrEnum):
    STRAIN = "strain"
    STRESS = "stress"


class Fem(Section, frozen=True, kw_only=True):
    plane: Annotated[Plane, "strain suits a wide gear; stress, one cut from sheet."] = Plane.STRAIN
    rim_thickness: Annotated[Length | None, "Of a thin rim under the gear's root. Default: solid."] = None
    mate_rim_thickness: Annotated[Length | None, "The same for the mate."] = None
