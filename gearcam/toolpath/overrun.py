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
_GRAZE = 0.5  # steps: the corner itself is not another wall


def overrun_corner(contour: Contour, radius: float, setup: Setup) -> complex | None:
    """A corner at which the cutter would then touch another wall, in the contour's own coordinates."""
    if not setup.control_offsets or setup.machine.control.rules.rolls_around_corners:
        return None
    for stretch in contour.stretches:
        farthest = list(_farthest_points(_followed(contour, stretch, setup.inside_radius(radius)), radius, setup.step))
        if not farthest:
            continue
        corners, points = np.array(farthest).T
        distances, _ = stretch.period.nearby(points, radius + _SPARE * setup.step)
        needed = np.minimum(radius + _SPARE * setup.step, np.abs(points - corners) - _GRAZE * setup.step)
        if (distances < needed).any():
            return complex(corners[(distances - needed).argmin()])
    return None


def _followed(contour: Contour, stretch: Stretch, radius: float) -> Chain:
    if contour.is_one_loop:
        return tuple(map(Curve, loops_reached(stretch, radius)[0].path))
    return stretch_reached(stretch, radius)[0]


def _farthest_points(chain: Chain, radius: float, step: float) -> Iterator[tuple[complex, complex]]:
    """Each outside corner, with where the cutter's center leaves one tangent and where it meets the other."""
    for before, after in pairwise(chain):
        arriving, leaving = complex(before.ends.tangents[1]), complex(after.ends.tangents[0])
        turn = cmath.phase(leaving / arriving)
        beyond = radius * min(math.tan(turn / 2), 1)
        if beyond > step:
            yield after.start, after.start + arriving * complex(beyond, -radius)
            yield after.start, after.start + leaving * complex(-beyond, -radius)
