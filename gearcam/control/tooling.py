"""How large each cutter is and what each offset register holds, from whoever knows."""

import re
from collections.abc import Mapping
from typing import Any

from msgspec import Struct

from gearcam.machine.cut import Process

_TOOL_NOTE = re.compile(r"T(\d{1,4}) +D=(\d{1,6}\.?\d*)", re.ASCII)  # as gearcam and Fusion write it
_KERF_NOTE = re.compile(r"KERF = (\d{1,6}\.?\d*)", re.ASCII)
_REGISTER_NOTE = re.compile(r"(?:SET )?[DH](\d{1,4}) = (\d{1,6}\.?\d*)", re.ASCII)


class Tooling(Struct, frozen=True):
    """What the user states, in millimeters. On wire a cutter goes by the number of its register."""

    radii: Mapping[int, float] = {}
    registers: Mapping[int, float] = {}
    unnumbered: float | None = None  # the radius of the one cutter that nothing else accounts for


def _merged(*sources: Mapping[Any, float]) -> dict[int | None, float]:
    """The last source counts most."""
    return {number: size for source in sources for number, size in source.items()}


class ToolRoom:
    """The user's word counts before the program's comments; a register that the program sets, before both."""

    def __init__(self, tooling: Tooling, process: Process) -> None:
        self._tooling, self._is_wire = tooling, process is Process.WIRE
        self.set_by_program: dict[int | None, float] = {}
        self.used: dict[int | None, float] = {}  # the offset that each cutter ran with
        self._noted_radii: dict[int | None, float] = {}
        self._noted_registers: dict[int | None, float] = {}
        self._spare_taken_by: list[int | None] = []

    def note(self, comment: str, scale: float) -> None:
        if found := _TOOL_NOTE.match(comment):
            self._noted_radii[int(found[1])] = float(found[2]) * scale / 2
        elif (found := _KERF_NOTE.match(comment)) and not self._tooling.unnumbered:
            self._noted_radii[None] = float(found[1]) * scale / 2
        elif found := _REGISTER_NOTE.match(comment):
            self._noted_registers[int(found[1])] = float(found[2]) * scale
            if self._is_wire:
                self._noted_radii[int(found[1])] = float(found[2]) * scale

    def offset(self, register: int | None, cutter: int | None) -> float | None:
        stated = self._tooling.registers
        known = _merged(self._noted_registers, stated, self.set_by_program)
        if register in known:
            return known[register]
        if register == 0:
            return 0.0
        if register is None and self._is_wire and len(stated) == 1:
            return next(iter(stated.values()))
        return self.radius(cutter)

    def radius(self, cutter: int | None) -> float | None:
        registers = _merged(self._tooling.registers, self.set_by_program) if self._is_wire else {}
        known = _merged(registers, self.used, self._noted_radii, self._tooling.radii)
        if known.get(cutter):
            return abs(known[cutter])
        if not self._spare_taken_by:
            self._spare_taken_by.append(cutter)
        return self._tooling.unnumbered if cutter in self._spare_taken_by else None
