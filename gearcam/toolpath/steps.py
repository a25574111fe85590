"""What a machine is to do, in order. Points are millimeters from the gear's center."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

from gearcam.curves.segment import Segment, reverse
from gearcam.findings import Finding


class Hand(Enum):
    """The side of the written path on which the control is to keep the cutter."""

    LEFT = 1
    RIGHT = -1


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Stop:
    """Wait for the operator, with nothing cutting."""

    task: str


@dataclass(frozen=True)
class Switch:
    """The spindle, the sparks or the beam."""

    is_on: bool


@dataclass(frozen=True)
class Thread:
    at: complex


@dataclass(frozen=True)
class CutWire:
    pass


@dataclass(frozen=True)
class WirePass:
    register: int
    condition: int


@dataclass(frozen=True)
class LoadTool:
    """Change tools, and bring the new one to the safe height over a point."""

    number: int
    diameter: float
    speed: int
    over: complex


@dataclass(frozen=True)
class Rapid:
    to: complex


@dataclass(frozen=True)
class Height:
    """Move in Z alone; at rapid if there is no feed."""

    z: float
    feed: float | None = None


@dataclass(frozen=True, eq=False)
class Run:
    """Cut along a path. With a hand, the control offsets it, and its first and last segments are lines."""

    path: tuple[Segment, ...]
    feed: float | None
    hand: Hand | None = None
    down_to: float | None = None  # the Z at its end, for a ramp or a helix

    def reversed(self) -> "Run":
        hand = Hand(-self.hand.value) if self.hand else None
        return Run(tuple(reverse(self.path)), self.feed, hand, self.down_to)


@dataclass(frozen=True, eq=False)
class Repeat:
    """The same steps, turned about the gear's center by each angle."""

    steps: "tuple[Step, ...]"
    angles: tuple[float, ...]


Step = Note | Stop | Switch | Thread | CutWire | WirePass | LoadTool | Rapid | Height | Run | Repeat


@dataclass(frozen=True)
class Toolpath:
    steps: tuple[Step, ...]
    chord_error: float  # what is left of the tolerance for writing arcs as lines
    findings: tuple[Finding, ...]


def turned(steps: Iterable[Step], turn: complex) -> list[Step]:
    def one(step: Step) -> Step:
        if isinstance(step, Run):
            return Run(tuple(segment.turned(turn) for segment in step.path), step.feed, step.hand, step.down_to)
        return Rapid(step.to * turn) if isinstance(step, Rapid) else step

    return [one(step) for step in steps]
