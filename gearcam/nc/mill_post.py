"""What mill and router posts share. The defaults are Fanuc's, which most controls follow."""

import math

from gearcam.machine.setup import Setup
from gearcam.nc.post import Post
from gearcam.nc.words import number
from gearcam.toolpath.steps import Hand, LoadTool, Rapid, Repeat, Step, Toolpath


class MillPost(Post):
    def __init__(self, setup: Setup, toolpath: Toolpath) -> None:
        super().__init__(setup, toolpath)
        self.tool: LoadTool | None = None
        self._bodies: list[list[str]] = []
        self._rings: dict[Repeat, int] = {}

    def setup_notes(self) -> list[str]:
        setup = self.setup
        notes = [f"Z0 is the top of the stock, which is {self.length(setup.thickness or 0)} thick"]
        notes += [f"T{tool} D={self.length(2 * radius)} flat end mill" for tool, radius in setup.radii.items()]
        if rings := {step for step in self.toolpath.steps if isinstance(step, Repeat)}:
            notes.append(f"its subprograms take O{self.program_number + 1} to O{self.program_number + 2 * len(rings)}")
        return [*notes, self.register_note()] if setup.control_offsets else notes

    def register_note(self) -> str:
        tool = self.setup.tool_number
        return f"set D{tool} = {self.length(self.setup.registers[tool])}, the radius of T{tool}"

    def modes(self) -> None:
        self.line(self.units_code())
        self.line(*map(self.g, (17, 40, 49, 80, 90, 94)))
        self.line(self.g(54))

    def change_tool(self, tool: LoadTool, is_first: bool) -> None:
        self.line(f"T{tool.number}", "M06" if self.pads_codes else "M6")

    def approach(self, tool: LoadTool) -> None:
        """From the tool change to the safe height over the first cut."""
        self.step(Rapid(tool.over))
        self.line(self.g(0), self.g(43), f"H{tool.number}", self.safe_z())

    def safe_z(self) -> str:
        return f"Z{self.length(self.setup.cut.safe_height or 0)}"

    def offset_on(self, hand: Hand) -> str:
        return f"{super().offset_on(hand)} D{self.setup.tool_number}"

    def switch(self, is_on: bool) -> None:
        coolant = (self.codes.coolant_on if is_on else self.codes.coolant_off) if self.setup.cut.coolant else ()
        if is_on and self.tool:
            self.line(f"S{self.tool.speed}", *self.codes.on[:1])
            self.write([*self.codes.on[1:], *coolant])
        else:
            self.write([*coolant, *self.codes.off])

    def finish(self) -> None:
        self.switch(False)

    def rotate(self, degrees: str) -> None:
        """Turn the coordinates about the gear's center."""
        self.line(self.g(68), self.xy(0), f"R{degrees}")

    def unrotate(self) -> None:
        self.line(self.g(69))

    def after_end(self) -> None:
        for program, body in enumerate(self._bodies, self.program_number + 1):
            self.write([f"O{program:04}", *body, "M99"])

    def step(self, step: Step) -> None:
        if isinstance(step, LoadTool):
            is_first, self.tool = self.tool is None, step
            if not is_first:
                self.switch(False)
            self.change_tool(step, is_first)
            self.approach(step)
            self.switch(True)
        elif isinstance(step, Repeat):
            if step not in self._rings:
                self._rings[step] = self._ring(step)
            self.line(f"M98 P{self._rings[step]}")
            self.moved_to(None)
        else:
            super().step(step)

    def _duty_notes(self, body: list[str]) -> list[str]:
        cut = self.setup.cut
        has_lengths = any("G43" in line and "H" in line and line[0] != "(" for line in body)
        notes = []
        for tool in {step.number: step for step in self.toolpath.steps if isinstance(step, LoadTool)}.values():
            figures = [f"rpm {tool.speed}"]
            if tool.feed:
                figures.append(f"feed {self._feed_number(tool.feed)}")
                figures.append(f"plunge {self._feed_number(cut.plunge_feed or cut.feed or 0)}")
            if tool.step_down:
                figures.append(f"step {self.length(tool.step_down)}")
            if has_lengths:
                figures.append(f"length offset {tool.number}")
            notes += self._runs_with(f"T{tool.number}", figures)
        heights = (self.length(height or 0) for height in (cut.safe_height, cut.break_through))
        return [*notes, "safe height {}, break-through {}".format(*heights)]

    def _ring(self, repeat: Repeat) -> int:
        """Two subprograms: the tooth, and one that calls it at each angle. Angles are absolute, so none drifts."""
        # The caller comes first, since LinuxCNC seeks only forward.
        main, ring, tooth = self.lines, list[str](), list[str]()
        self._bodies += [ring, tooth]
        last = self.program_number + len(self._bodies)
        self.lines = ring
        for angle in repeat.angles:
            self.rotate(number(math.degrees(angle), self.output.angle_decimals))
            self.line(f"M98 P{last}")
        self.lines = tooth
        self.moved_to(None)
        for step in repeat.steps:
            self.step(step)
        self.unrotate()
        self.lines = main
        return last - 1
