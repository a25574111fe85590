"""Most controls do not roll around an outside corner. They run on along its tangents, and that takes more room."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from gearcam.curves.curve import Chain, Curve
from gearcam.machine.setup import Setup
from gearcam.shapes.contour import Contour, Stretch
from gearcam.toolpath.face import loops_reached, stretch_reached

_SPARE = 6  # steps, for the fit and the rounding of both walls
_NOTICED = 12  # steps: a shorter overrun fits in the room that every inside arc has to spare


def overrun_corner(contour: Contour, radius: float, setup: Setup) -> complex | None:
    """A corner at which the cutter would then touch another wall, in the contour's own coordinates."""
    if not setup.control_offsets or setup.machine.control.rules.rolls_around_corners:
        return None
    needed = radius + _SPARE * setup.step
    for stretch in contour.stretches:
        farthest = list(_farthest_points(_followed(contour, stretch, setup.inside_radius(radius)), radius, setup.step))
        if not farthest:
            continue
        corners, points = np.array(farthest).T
        distances, _ = stretch.period.nearby(points, needed)
        if distances.min() < needed:
            return complex(corners[distances.argmin()])
    return None


def _followed(contour: Contour, stretch: Stretch, radius: float) -> Chain:
    if contour.is_one_loop:
        return tuple(map(Curve, loops_reached(stretch, radius)[0].path))
    return stretch_reached(stretch, radius)[0]


def _farthest_points(chain: Chain, radius: float, step: float) -> Iterator[tuple[complex, complex]]:
    """Each outside corner, with where the cutter's center leaves one tangent and where it meets the other."""
    # A tinier arc, such as a tip radius of a few steps, may be written as a corner.
    curves = [curve for curve in chain if curve.length > math.sqrt(radius * step)]
    for before, after in pairwise(curves):
        arriving, leaving = complex(before.ends.tangents[1]), complex(after.ends.tangents[0])
        turn = cmath.phase(leaving / arriving)
        beyond = radius * min(math.tan(turn / 2), 1)
        if beyond > 0 and math.hypot(beyond, radius) > radius + _NOTICED * step:
            yield after.start, before.end + arriving * complex(beyond, -radius)
            yield after.start, after.start + leaving * complex(-beyond, -radius)
