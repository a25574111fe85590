"""Turning the core of a hole into chips, from its center outward, so that no slug comes loose."""

import math

import numpy as np

from gearcam.curves.outline import Outline
from gearcam.curves.segment import Segment, circle, reverse, unit
from gearcam.machine.setup import Setup
from gearcam.toolpath.track import contour

STEPOVER = 0.8  # cutter radii


def first_circle(hole: Outline, radius: float, backward: bool) -> list[Segment]:
    """Small enough to leave no core. It starts on the way to the outline's start."""
    size = min(STEPOVER * radius, (hole.r_start - radius) / 2)
    return circle(0, size * unit(hole.period[0].start), 1 if backward else -1)


def clearing_path(
    hole: Outline, radius: float, stepover: float, backward: bool, tolerance: float, setup: Setup
) -> list[Segment]:
    """Ever larger loops, which stop one stepover short of the face."""
    path = first_circle(hole, radius, backward)
    deepest = hole.r_start - abs(path[0].start)
    for standoff in np.linspace(deepest, radius, math.ceil((deepest - radius) / stepover) + 1)[1:-1].tolist():
        loop = contour(hole, standoff, tolerance, setup.offset_by_computer()).offset(standoff).loop()
        loop = reverse(loop) if backward else loop
        path += [Segment(path[-1].end, loop[0].start), *loop]
    return path
