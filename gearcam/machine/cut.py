"""How a gear is to be cut, as a user states it."""

from enum import StrEnum
from itertools import pairwise
from typing import Annotated

from msgspec import Meta

from gearcam.findings import InputError
from gearcam.schema import Allowance, Coordinate, Length, Section


class Process(StrEnum):
    WIRE = "wire"
    MILL = "mill"
    LASER = "laser"


class Compensation(StrEnum):
    COMPUTER = "computer"
    CONTROL = "control"


class Direction(StrEnum):
    CLIMB = "climb"
    CONVENTIONAL = "conventional"


class Entry(StrEnum):
    PLUNGE = "plunge"
    RAMP = "ramp"
    HELIX = "helix"


Place = tuple[Coordinate, Coordinate]
ToolNumber = Annotated[int, Meta(ge=1, le=99)]
Condition = Annotated[int, Meta(ge=0, le=99999)]


class Cut(Section, frozen=True, kw_only=True):
    """A key that is left out takes the machine's default, if it has one."""

    machine: Annotated[str | None, "A built-in machine's name, or the path of a machine file."] = None
    tolerance: Annotated[
        Length | None,
        "From the exact gear to the cut, rounding included. Default: 0.002 mm, or two steps of the control.",
    ] = None
    compensation: Annotated[
        Compensation | None, "Who offsets the path. Default: control (G41/G42) on wire, computer elsewhere."
    ] = None
    origin: Annotated[Place | None, "Work coordinates X,Y of the gear's center. Default: 0,0."] = None
    program_number: Annotated[Annotated[int, Meta(ge=1, le=7900)] | None, "Default: 1."] = None
    feed: Annotated[Length | None, "Cutting feed, in length a minute."] = None

    offsets: Annotated[
        tuple[Length, ...], "Wire: from its center to the finished face, one a pass, roughing first."
    ] = ()
    conditions: Annotated[tuple[Condition, ...], "Wire: each pass's cutting condition. Default: 1,2,3..."] = ()
    skim_feed: Annotated[Length | None, "Wire: the feed of the skims."] = None
    start_hole: Annotated[Place | None, "Wire: X,Y of the teeth's start hole, from the gear's center."] = None
    bore_start_hole: Annotated[Place | None, "Wire: the same for the bore. Default: its center."] = None
    tab_width: Annotated[Length | None, "Wire: the least width of the tab that is cut last."] = None

    tool_diameter: Annotated[Length | None, "Mill: the finishing end mill. Laser: the kerf. Never guessed."] = None
    tool_number: Annotated[ToolNumber | None, "Mill: the finishing tool's number. Default: 1."] = None
    step_down: Annotated[Length | None, "Mill: the deepest pass. Default: half the tool's diameter."] = None
    break_through: Annotated[Allowance | None, "Mill: how far the last pass goes below the stock."] = None
    safe_height: Annotated[Length | None, "Mill: the Z of rapid moves, above the clamps."] = None
    plunge_feed: Annotated[Length | None, "Mill: the feed into the stock."] = None
    spindle_speed: Annotated[Annotated[int, Meta(ge=1, le=200_000)] | None, "Mill: in rpm."] = None
    direction: Annotated[Direction | None, "Mill: default climb."] = None
    entry: Annotated[Entry | None, "Mill: how each pass goes down, in the scrap. Default: plunge."] = None
    coolant: Annotated[bool | None, "Mill: switch the coolant on."] = None
    tabs: Annotated[Annotated[int, Meta(ge=0, le=100)] | None, "Mill: holding tabs, each on a tooth's tip."] = None
    tab_height: Annotated[Length | None, "Mill: default a quarter of the face width, at most 2 mm."] = None
    secure_stop: Annotated[
        bool | None, "Mill: without tabs, stop before the pass that frees the part. Default: true."
    ] = None
    rough_diameter: Annotated[Length | None, "Mill: a larger end mill that cuts the teeth first."] = None
    rough_tool_number: Annotated[ToolNumber | None, "Mill: default the finishing tool's number plus 1."] = None
    rough_stock: Annotated[Allowance | None, "Mill: what roughing leaves. Default: 0.4 of max_bite."] = None
    rough_step_down: Annotated[Length | None, "Mill: default step_down, or half the roughing tool."] = None
    rough_feed: Annotated[Length | None, "Mill: the roughing tool's feed. Default: feed."] = None
    rough_spindle_speed: Annotated[
        Annotated[int, Meta(ge=1, le=200_000)] | None, "Mill: the roughing tool's rpm. Default: spindle_speed."
    ] = None
    max_bite: Annotated[
        Length | None, "Mill: the most stock that finishing meets after roughing. Default: a quarter of its tool."
    ] = None
    subprogram: Annotated[bool | None, "Mill: write one tooth, and rotate it, to save memory."] = None

    power: Annotated[Annotated[int, Meta(ge=1, le=100_000)] | None, "Laser: the S value while it cuts."] = None
    passes: Annotated[Annotated[int, Meta(ge=1, le=100)] | None, "Laser: turns around each outline."] = None

    def check(self) -> None:
        if len(self.offsets) > 20:
            raise InputError("offsets takes at most 20 passes", "offsets")
        if any(later > earlier for earlier, later in pairwise(self.offsets)):
            raise InputError("offsets must not grow: give the roughing pass first", "offsets")
        if self.rough_diameter and self.tool_diameter and self.rough_diameter < self.tool_diameter:
            raise InputError("rough_diameter must not be less than tool_diameter", "rough_diameter")
        if self.rough_tool_number == (self.tool_number or 1):
            raise InputError("the roughing and finishing tools need different numbers", "rough_tool_number")
