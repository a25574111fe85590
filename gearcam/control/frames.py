"""From the program's coordinates to the machine's: work offsets, G92 and rotation."""

import math
from typing import NamedTuple

from msgspec import Struct

from gearcam.curves.segment import cis

WORK_OFFSETS = (54, 55, 56, 57, 58, 59, 59.1, 59.2, 59.3)


class Shift(NamedTuple):
    xy: complex = 0
    z: float = 0.0
    degrees: float = 0.0


class Frames(Struct):
    """Every work offset is zero until the program sets it."""

    active: float = 54
    work: dict[float, Shift] = {}
    g92: Shift = Shift()
    g68: Shift = Shift()  # xy is the center

    def placement(self) -> tuple[complex, complex, float]:
        """Origin, turn and height, such that a point p lies at origin + turn * p."""
        work = self.work.get(self.active, Shift())
        outer, inner = cis(math.radians(work.degrees)), cis(math.radians(self.g68.degrees))
        origin = work.xy + outer * (self.g92.xy + self.g68.xy * (1 - inner))
        return origin, outer * inner, work.z + self.g92.z
