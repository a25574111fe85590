"""An arc from its words, by a control's rules."""

import cmath
import math

from gearcam.codes import Code
from gearcam.control.moves import Log
from gearcam.machine.spec import Control, Dialect

_SAME = 1e-9  # mm
_R_SLACK = {Dialect.GRBL: 1e-9, Dialect.LINUXCNC: 0.00127}  # mm by which half a chord may exceed R


def center_from_radius(
    start: complex, end: complex, radius: float, sense: int, control: Control, line: int, log: Log
) -> complex | None:
    """A negative radius picks the arc of more than half a turn."""
    half = abs(end - start) / 2
    if half < _SAME:
        if control.dialect in _R_SLACK:
            log.add(Code.BAD_ARC, "an R arc cannot end where it starts; use I and J for a full circle", line)
        return None
    if half > abs(radius) + _R_SLACK.get(control.dialect, control.arc_tolerance):
        log.add(Code.BAD_ARC, f"R is {log.show(abs(radius))}, too small for a chord of {log.show(2 * half)}", line)
    height = math.sqrt(max(radius**2 - half**2, 0)) * sense * math.copysign(1, radius)
    return (start + end) / 2 + 1j * (end - start) / (2 * half) * height


def sweep_of(start: complex, end: complex, center: complex, sense: int, control: Control, line: int, log: Log) -> float:
    """The signed angle of the arc, or 0 if it has no radius."""
    first, last = abs(start - center), abs(end - center)
    if min(first, last) < (_R_SLACK[Dialect.LINUXCNC] if control.dialect is Dialect.LINUXCNC else _SAME):
        log.add(Code.BAD_ARC, "the arc has no radius", line)
        return 0.0
    mismatch = abs(first - last)
    if mismatch > control.arc_tolerance and mismatch > min(control.arc_share * first, 100 * control.arc_tolerance):
        message = f"the arc's radius is {log.show(first)} at its start and {log.show(last)} at its end"
        log.add(Code.ARC_RADIUS_MISMATCH, message, line)
    angle = sense * cmath.phase((end - center) / (start - center))
    return sense * (angle if angle * first > _SAME else angle + math.tau)
