"""LinuxCNC. The program states the tool's diameter itself, and rotates by turning G54."""

from gearcam.findings import InputError
from gearcam.nc import Hand, LoadTool, MillPost


class LinuxCnc(MillPost):
    pads_codes = False

    def register_note(self) -> str:
        return "D on each G41.1 or G42.1 is the diameter, whatever the tool table says"

    def setup_notes(self) -> list[str]:
        warning = "this program rotates G54. After an abort, enter G10 L2 P1 R0"
        return [*super().setup_notes(), warning] if self.setup.cut.subprogram else super().setup_notes()

    def modes(self) -> None:
        super().modes()
        # Left to itself, LinuxCNC rounds corners by as much as it takes to keep its speed.
        self.line("G91.1 G64", f"P{self.length(self.setup.corner_rounding)}", "Q0")
        if self.setup.cut.subprogram:
            self.unrotate()

    def retract(self) -> None:
        self.line("G53 G0 Z0.")  # M6 lifts the spindle only if the machine's ini file says so

    def resume(self, tool: LoadTool) -> None:
        self.approach(tool)

    def change_tool(self, tool: LoadTool, is_first: bool) -> None:
        self.retract()
        super().change_tool(tool, is_first)

    def stop(self, task: str) -> None:
        first = len(self.lines)
        self.comment(task)
        self.lines[first:] = [f"(MSG, {line[1:]}" for line in self.lines[first:]]  # it shows these on the screen
        self.write(self.codes.stop)

    def finish(self) -> None:
        super().finish()
        self.retract()

    def offset_on(self, hand: Hand) -> str:
        diameter = 2 * self.setup.registers[self.setup.tool_number]
        return f"{'G41.1' if hand is Hand.LEFT else 'G42.1'} D{self.length(diameter)}"

    def offset_off(self, move: str) -> list[str]:
        # G40 straight after an arc alarms if rounding has lengthened that arc's offset.
        return [move, f"G40 {move}"]

    def rotate(self, degrees: str) -> None:
        if self.setup.origin:
            raise InputError("LinuxCNC rotates about the work origin, so a subprogram needs origin 0,0", "cut.origin")
        self.line(f"G10 L2 P1 R{degrees}")

    def unrotate(self) -> None:
        self.rotate("0.")
