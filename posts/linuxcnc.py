"""LinuxCNC. The program states the tool's diameter itself, and rotates by turning G54."""

from gearcam.findings import InputError
from gearcam.nc import MillPost
from gearcam.toolpath.steps import Hand, LoadTool, Rapid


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
        self.line("G91.1 G64", f"P{self.length(max(self.setup.tolerance / 4, self.setup.step))}", "Q0")
        if self.setup.cut.subprogram:
            self.unrotate()

    def approach(self, tool: LoadTool) -> None:
        self.line("G0 G43", f"H{tool.number}", self.safe_z())
        self.step(Rapid(tool.over))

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
