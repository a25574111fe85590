"""A job's cut on its machine, in millimeters, with every default filled in."""

import math
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from gearcam.codes import Code
from gearcam.curves.segment import cis
from gearcam.findings import InputError, Refusal, error
from gearcam.machine.cut import Compensation, Cut, Process, ToolChange, processes_of
from gearcam.machine.duty import Duty
from gearcam.machine.spec import Machine
from gearcam.schema import keys
from gearcam.shapes.placement import Placement
from gearcam.units import Units

USUAL_TOLERANCE = 0.002
SKIN = 0.2  # mm: a thinner floor or a narrower tab no longer holds a part
_USUAL_CHANGE_HEIGHT = 25.0  # mm
_LEAST_STEPS = 1.5  # a printed point alone may be 0.71 step off, and an arc's center adds to that


class Setup(Struct, frozen=True, dict=True):
    name: str
    units: Units
    machine: Machine
    cut: Cut
    thickness: float | None
    has_bore: bool = False  # or any other contour besides the main ones; on wire they have registers of their own

    @property
    def process(self) -> Process:
        return self.machine.process

    @cached_property
    def decimals(self) -> int:
        return self.machine.output.inch_decimals if self.units is Units.INCH else self.machine.output.decimals

    @cached_property
    def step(self) -> float:
        """The control's resolution."""
        return self.units.mm / int(10**self.decimals)

    def is_within_travel(self, point: complex) -> bool:
        """As far as the machine file gives its travel in work coordinates."""
        place, limits = point + self.origin, self.machine.limits
        axes = (place.real, limits.x), (place.imag, limits.y)
        return all(min(travel) <= value <= max(travel) for value, travel in axes if isinstance(travel, tuple))

    def on_grid(self, length: float) -> float:
        return round(length / self.step) * self.step

    @property
    def tolerance(self) -> float:
        return self.cut.tolerance or max(USUAL_TOLERANCE, 2 * self.step)

    @property
    def corner_rounding(self) -> float:
        """What a control that blends its moves is allowed."""
        return max(self.tolerance / 4, self.step)

    @property
    def control_offsets(self) -> bool:
        usual = Compensation.CONTROL if self.process is Process.WIRE else Compensation.COMPUTER
        return (self.cut.compensation or usual) is Compensation.CONTROL

    def offset_by_computer(self) -> "Setup":
        """For roughing and clearing, which gain nothing from a register."""
        return replace(self, cut=self.cut.replace(compensation=Compensation.COMPUTER))

    @property
    def origin(self) -> complex:
        """Where the gear's center is. A subprogram turns about it, and then it must be printable."""
        place = self.cut.origin or (0, 0)
        return complex(*map(self.on_grid, place)) if self.cut.subprogram else complex(*place)

    @property
    def tool_number(self) -> int:
        return self.cut.tool_number or 1

    @property
    def rough_tool_number(self) -> int:
        return self.cut.rough_tool_number or self.tool_number + 1

    @property
    def is_roughed(self) -> bool:
        return self.process is Process.MILL and bool(self.cut.rough_diameter)

    @cached_property
    def radii(self) -> dict[int, float]:
        """How far each cutter reaches from its center: by tool number, or on wire by pass."""
        if self.process is Process.WIRE:
            return dict(enumerate(self.cut.offsets * (2 if self.has_bore else 1), self.machine.control.first_register))
        rough = self.cut.rough_diameter if self.is_roughed else None
        diameters = {self.tool_number: self.cut.tool_diameter, self.rough_tool_number: rough}
        return {number: diameter / 2 for number, diameter in diameters.items() if diameter}

    def first_register(self, is_main: bool) -> int:
        """Of a contour's wire passes. Correcting the size of the teeth must not change that of the bore."""
        return self.machine.control.first_register + (0 if is_main else len(self.cut.offsets))

    def pass_number(self, register: int) -> int:
        """0 for a rough cut, 1 for the first skim."""
        return (register - self.machine.control.first_register) % len(self.cut.offsets)

    def wire_duty(self, pass_number: int) -> Duty:
        cut = self.cut
        condition = cut.conditions[pass_number] if pass_number < len(cut.conditions) else None
        return Duty(feed=cut.skim_feed or cut.feed if pass_number else cut.feed, condition=condition)

    @property
    def finishing_duty(self) -> Duty:
        cut = self.cut
        if self.process is Process.LASER:
            return Duty(speed=cut.power, feed=cut.feed)
        return Duty(
            speed=cut.spindle_speed,
            feed=cut.feed,
            plunge_feed=cut.plunge_feed,
            step_down=cut.step_down,
            flute_length=cut.flute_length,
        )

    @property
    def roughing_duty(self) -> Duty:
        cut = self.cut
        return Duty(
            speed=cut.rough_spindle_speed or cut.spindle_speed,
            feed=cut.rough_feed or cut.feed,
            plunge_feed=cut.plunge_feed,
            step_down=cut.rough_step_down or cut.step_down,
            flute_length=cut.rough_flute_length,
        )

    @property
    def registers(self) -> dict[int, float]:
        """What the operator enters, which has no more digits than the control."""
        return {number: self.on_grid(radius) for number, radius in self.radii.items()}

    @property
    def guide_radius(self) -> float | None:
        """Of the largest cutter that follows the finished contour."""
        return self.radii.get(self.first_register(is_main=True) if self.process is Process.WIRE else self.tool_number)

    def inside_radius(self, radius: float) -> float:
        """The tightest inside arc that is written for a cutter.

        A control alarms on an arc no larger than its offset, and on one so close to it that rounding
        makes the offset path run backward.
        """
        if not self.control_offsets:
            return radius + self.step
        return radius + max(10 * self.step, radius * (0.03 if self.machine.output.arcs else 0.3))

    @property
    def max_bite(self) -> float:
        return self.cut.max_bite or (self.cut.tool_diameter or 0) / 4

    @property
    def tab_height(self) -> float:
        return self.cut.tab_height or min((self.thickness or 0) / 4, 2.0)

    @property
    def change_height(self) -> float:
        """High enough to get a hand or a tool under the spindle, if the machine's travel allows."""
        travel, highest = self.machine.limits.z, _USUAL_CHANGE_HEIGHT
        if isinstance(travel, tuple):
            highest = min(highest, max(travel))
        elif travel:
            highest = min(highest, travel - (self.thickness or 0) - (self.cut.break_through or 0))
        return max(self.cut.change_height or self.on_grid(highest - self.step / 2.1), self.cut.safe_height or 0)

    @property
    def placement(self) -> Placement:
        """Of the part, before the origin is added."""
        return Placement(cis(math.radians(self.cut.rotation))) if self.cut.rotation else Placement()

    @property
    def least_tab_height(self) -> float:
        """A thinner floor holds nothing. In thin sheet it is a share of the thickness."""
        return min(SKIN, (self.thickness or 0) / 5)


def with_sender(machine: Machine, cut: Cut) -> Machine:
    """A sender that handles M6 takes it out of the stream, so the two together know the code; any other does not."""
    way = cut.tool_change or machine.defaults.tool_change
    if not way or not machine.control.rules.is_streamed:
        return machine
    m_codes = [code for code in machine.control.m_codes.split() if float(code) != 6]
    if way is ToolChange.M6:
        m_codes.append("6")
    return machine.replace(control=machine.control.replace(m_codes=" ".join(m_codes)))


def with_defaults(bare: Setup) -> Setup:
    """The set-up with the machine's defaults, wherever the job is silent."""
    machine, cut = bare.machine, bare.cut
    defaults = machine.defaults.dump()
    if cut.offsets:
        defaults.pop("conditions", None)  # they belong to the machine's own list of passes
    defaults["offsets"] = [bare.on_grid(offset) for offset in machine.defaults.offsets]
    return replace(bare, cut=Cut.from_table(defaults | cut.dump()))


def check_setup(setup: Setup) -> None:
    """Refuse what this machine cannot be programmed to do."""
    machine, cut, units = setup.machine, setup.cut, setup.units
    if setup.control_offsets and not machine.knows("41"):
        raise InputError(f'{machine.name} has no G41/G42; use compensation = "computer"', "cut.compensation")
    if setup.tolerance < _LEAST_STEPS * setup.step * (1 - 1e-9):
        message = (
            f"{machine.name} prints steps of {units.show(setup.step)} and cannot hold {units.show(setup.tolerance)}; "
            f"use a tolerance of at least {units.at_least(_LEAST_STEPS * setup.step)}, or more decimals"
        )
        raise Refusal(error(Code.TOLERANCE_TOO_FINE, message))
    if not cut.feed and machine.control.needs_feed:
        raise InputError(f"{machine.name} has no default feed; give feed", "cut.feed")
    if cut.tool_change is ToolChange.STOP and machine.has_tool_change and not machine.control.rules.is_streamed:
        raise InputError(f'{machine.name} changes tools with M6; tool_change = "stop" is for GRBL', "cut.tool_change")
    if cut.subprogram and not machine.can_rotate:
        raise InputError(f"{machine.name} cannot rotate a subprogram; leave out subprogram", "cut.subprogram")
    if setup.process is Process.WIRE:
        _check_wire(setup)


def _check_wire(setup: Setup) -> None:
    cut, wire = setup.cut, setup.machine.limits.wire_diameter
    if setup.machine.control.one_pass_only and (setup.has_bore or len(cut.offsets) > 1):
        message = f"{setup.machine.name} is known to run one contour in one pass only; leave out bores and skims"
        raise InputError(message, "cut.offsets" if len(cut.offsets) > 1 else "cut.machine")
    if cut.conditions and len(cut.conditions) != len(cut.offsets):
        message = f"conditions lists {len(cut.conditions)} passes, but offsets lists {len(cut.offsets)}"
        raise InputError(message, "cut.conditions")
    if wire and cut.offsets and min(cut.offsets) < wire / 2:
        raise InputError(f"no offset can be less than the wire's radius, {setup.units.show(wire / 2)}", "cut.offsets")


def unused_keys(stated: Cut, setup: Setup) -> list[str]:
    """Those of the keys given that are for another process, or that the rest of the set-up leaves with no effect."""
    cut, machine = setup.cut, setup.machine
    needs = {
        "skim_feed": len(cut.offsets) > 1,
        "bore_start_hole": setup.has_bore,
        "conditions": not machine.control.one_pass_only,
        "change_height": not machine.has_tool_change or machine.post not in ("fanuc_mill", "haas_mill", "linuxcnc"),
        "tab_height": cut.tabs,
        "secure_stop": not cut.tabs,
        "coolant": machine.codes.coolant_on,
        "program_number": machine.output.tape_marks or cut.subprogram or machine.post.endswith(".py"),
        "max_bite": setup.is_roughed,
    }
    needs |= {name: setup.is_roughed for name in keys(Cut) if name.startswith("rough_")}
    return [name for name in stated.dump() if setup.process not in processes_of(name) or not needs.get(name, True)]
