"""Where two offset moves cross, each taken as an endless line or a whole circle."""

import math
from typing import NamedTuple


class Line(NamedTuple):
    point: complex
    direction: complex  # of unit length


class Circle(NamedTuple):
    center: complex
    radius: float


def crossings(first: Line | Circle, second: Line | Circle) -> list[complex]:
    if isinstance(first, Circle):
        return _circles(first, second) if isinstance(second, Circle) else crossings(second, first)
    if isinstance(second, Line):
        slant = (first.direction / second.direction).imag
        if abs(slant) < 1e-12:
            return []
        return [first.point - first.direction * ((first.point - second.point) / second.direction).imag / slant]
    center = (second.center - first.point) / first.direction
    return [first.point + first.direction * (center.real + half) for half in _roots(second.radius**2 - center.imag**2)]


def _circles(first: Circle, second: Circle) -> list[complex]:
    apart = abs(second.center - first.center)
    if apart < 1e-12:
        return []
    along = (first.radius**2 - second.radius**2 + apart**2) / (2 * apart)
    toward = (second.center - first.center) / apart
    return [first.center + toward * complex(along, half) for half in _roots(first.radius**2 - along**2)]


def _roots(square: float) -> list[float]:
    return [math.sqrt(square), -math.sqrt(square)] if square >= 0 else []
