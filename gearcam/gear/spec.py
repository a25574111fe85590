"""The parameters of one gear, as a user states them."""

import math
from enum import StrEnum
from typing import Annotated, Literal

from msgspec import Meta

from gearcam.findings import InputError
from gearcam.schema import Allowance, Length, Positive, Section
from gearcam.units import INCH

PITCH_KEYS = ("module", "diametral_pitch", "circular_pitch")
SMALLEST_MODULE, LARGEST_MODULE = 0.1, 50.0

Angle = Annotated[float, Meta(ge=10, le=45)]
Modules = Annotated[float, Meta(ge=0, le=3)]
SignedModules = Annotated[float, Meta(ge=-5, le=5)]
Handle = Annotated[float, Meta(ge=0.001, le=5)]


class Root(StrEnum):
    TROCHOID = "trochoid"
    CIRCULAR = "circular"
    BEZIER = "bezier"


class Keyway(Section, frozen=True, kw_only=True):
    width: Annotated[Length, "Width of the keyway."]
    depth: Annotated[Length, "From the bore's circle to the bottom of the keyway, on its center line."]


class BezierShape(Section, frozen=True, kw_only=True):
    """Everything is in modules, and is listed from the drive flank to the coast flank."""

    joints: Annotated[
        tuple[SignedModules, SignedModules],
        "Where the root meets each flank: the depth from the reference circle toward the root.",
    ]
    handles: Annotated[
        tuple[Handle, SignedModules, Handle, SignedModules],
        "For each flank, the first two steps of the control polygon along the flank's tangent.",
    ]
    points: Annotated[
        tuple[tuple[SignedModules, SignedModules], ...],
        "Further control points, each raising the degree from 5: [depth, distance toward the coast flank].",
    ] = ()

    def check(self) -> None:
        if len(self.points) > 10:
            raise InputError("points takes at most 10 control points", "points")


class Gear(Section, frozen=True, kw_only=True):
    """A spur gear. Its lengths are in the job's units: millimeters, unless the job says inch."""

    teeth: Annotated[Annotated[int, Meta(ge=5, le=2000)], "Number of teeth."]
    module: Annotated[Annotated[float, Meta(ge=SMALLEST_MODULE, le=LARGEST_MODULE)] | None, "Module, always in mm."] = (
        None
    )
    diametral_pitch: Annotated[Positive | None, "Teeth per inch of diameter, in place of module."] = None
    circular_pitch: Annotated[Length | None, "Pitch along the reference circle, in place of module."] = None
    pressure_angle: Annotated[Angle, "Pressure angle of both flanks, in degrees."] = 20.0
    drive_pressure_angle: Annotated[Angle | None, "Pressure angle of the drive flank, if it differs."] = None
    profile_shift: Annotated[Annotated[float, Meta(ge=-3, le=3)], "Profile shift, in modules."] = 0.0
    addendum: Annotated[Modules, "Addendum, in modules."] = 1.0
    dedendum: Annotated[Modules, "Dedendum, in modules."] = 1.25
    root: Annotated[Root | None, "Kind of root. Default: trochoid, or circular on an internal gear."] = None
    root_radius: Annotated[
        Modules | Literal["auto", "full"],
        "Radius of the rack's tip (trochoid) or of the fillet (circular), in modules. "
        "auto is 0.38, or less if that does not fit the gap or clear the mate.",
    ] = "auto"
    bezier: Annotated[BezierShape | None, "Shape of a Bezier root. Default: the roundest that clears."] = None
    tip_radius: Annotated[Modules, "Radius on the tooth's corners, in modules."] = 0.0
    backlash: Annotated[Allowance, "Length taken off this gear's tooth thickness."] = 0.0
    face_width: Annotated[Length | None, "Face width, which is the thickness of the stock."] = None
    internal: Annotated[bool, "A ring gear, with its teeth on the inside."] = False
    mirror: Annotated[bool, "Swap the drive and coast flanks."] = False
    bore: Annotated[Length | None, "Diameter of the bore."] = None
    keyway: Annotated[Literal["din6885"] | Keyway | None, "Keyway in the bore, under tooth 0."] = None
    spokes: Annotated[Annotated[int, Meta(ge=0, le=60)], "Cut windows that leave this many spokes."] = 0
    spoke_width: Annotated[Length | None, "Default: in proportion to the wheel."] = None
    hub_diameter: Annotated[Length | None, "Where the windows start. Default: in proportion, clear of the bore."] = None
    rim_diameter: Annotated[Length | None, "Where the windows end. Default: a sound rim under the teeth."] = None
    holes: Annotated[Annotated[int, Meta(ge=0, le=500)], "A circle of this many holes, the first on +X."] = 0
    hole_diameter: Annotated[Length | None, "Of each of the holes."] = None
    hole_circle: Annotated[Length | None, "Diameter of the circle that the holes lie on."] = None
    outside_diameter: Annotated[Length | None, "Cut the outside of an internal gear too."] = None

    def check(self) -> None:
        pitches = [name for name in PITCH_KEYS if getattr(self, name) is not None]
        if not pitches:
            raise InputError("the pitch is missing: give module, diametral_pitch or circular_pitch", "module")
        if len(pitches) > 1:
            raise InputError(f"give one pitch only, not {' and '.join(pitches)}", pitches[1])
        if self.internal and self.root is Root.TROCHOID:
            raise InputError('no rack can cut an internal gear: use root "circular" or "bezier"', "root")
        if self.internal and self.bore:
            raise InputError("an internal gear has no bore", "bore")
        if self.keyway and not self.bore:
            raise InputError("a keyway needs a bore", "keyway")
        if self.bezier and self.root is not Root.BEZIER:
            raise InputError('a bezier shape needs root = "bezier"', "bezier")
        self._check_body()

    def _check_body(self) -> None:
        if self.spokes == 1 or (self.spokes and self.internal):
            raise InputError("spokes must be 2 or more, on an external gear", "spokes")
        for key in ("spoke_width", "hub_diameter", "rim_diameter"):
            if getattr(self, key) and not self.spokes:
                raise InputError(f"{key} needs spokes", key)
        if len({bool(self.holes), bool(self.hole_diameter), bool(self.hole_circle)}) > 1:
            raise InputError("holes, hole_diameter and hole_circle go together", "holes")
        if self.outside_diameter and not self.internal:
            raise InputError(
                "outside_diameter is for an internal gear; a tip diameter follows from addendum", "outside_diameter"
            )

    @property
    def root_kind(self) -> Root:
        return self.root or (Root.CIRCULAR if self.internal else Root.TROCHOID)

    @property
    def drive_angle(self) -> float:
        return self.drive_pressure_angle or self.pressure_angle

    @property
    def pitch_module(self) -> float:
        """The module, whichever key states it. The gear's lengths must be in millimeters."""
        if self.module:
            return self.module
        module = INCH / self.diametral_pitch if self.diametral_pitch else (self.circular_pitch or 0) / math.pi
        if not SMALLEST_MODULE - 1e-9 <= module <= LARGEST_MODULE + 1e-9:
            key = "diametral_pitch" if self.diametral_pitch else "circular_pitch"
            limits = f"{SMALLEST_MODULE:g} to {LARGEST_MODULE:g} mm"
            raise InputError(f"this {key} makes a module of {module:.4g} mm, outside {limits}", key)
        return module
