"""Sharing the tolerance between rounding, fitting and chords."""

import math

import numpy as np
from msgspec import Struct

from gearcam.codes import Code
from gearcam.findings import Refusal, error
from gearcam.gear.part import Part
from gearcam.machine.setup import Setup

_ROUNDING = 0.9  # steps: the most that the writer moves a path to put it on the grid
_CHORDS = 0.7  # of what is left, where the machine has no arcs


class Budget(Struct, frozen=True):
    fit: float
    chord: float


def share_tolerance(setup: Setup, part: Part, share: float) -> Budget:
    """`share` is how much to use of what rounding leaves."""
    lost, cause = _ROUNDING * setup.step, "rounding"
    if setup.control_offsets:
        lost += max(abs(setup.registers[number] - radius) for number, radius in setup.radii.items())
    if setup.cut.subprogram:
        lost, cause = lost + _rotation_error(setup, part), "rounding of the subprogram's angles"
    spare = setup.tolerance - lost
    if spare < 0.3 * setup.step:
        message = f"{cause} alone takes {setup.units.show(lost)}; use a tolerance of at least"
        raise Refusal(error(Code.TOLERANCE_TOO_FINE, f"{message} {setup.units.at_least(lost + setup.step / 2)}"))
    # A generous tolerance must not let the fit lose the tooth's shape, or wander across a gap.
    spare = share * min(spare, part.tooth.profile.module / 30)
    return Budget(spare, 0.0) if setup.machine.output.arcs else Budget((1 - _CHORDS) * spare, _CHORDS * spare)


def _rotation_error(setup: Setup, part: Part) -> float:
    degrees = np.arange(part.tooth.profile.teeth) * 360 / part.tooth.profile.teeth
    worst = np.abs(degrees - degrees.round(setup.machine.output.angle_decimals)).max()
    return math.radians(worst) * (part.r_outer + max(setup.radii.values()))
