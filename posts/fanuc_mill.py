"""Fanuc machining centers. The spindle goes home before each tool change, at each stop and at the end."""

from gearcam.nc import LoadTool, MillPost


class FanucMill(MillPost):
    def title(self) -> None:
        self.line(f"O{self.program_number:04}", f"(JOB {self.label(self.setup.name)})")

    def modes(self) -> None:
        super().modes()
        if self.setup.cut.subprogram:  # rotation is an option, and G69 alarms without it
            self.unrotate()

    def home(self) -> None:
        self.line("G91 G28 Z0.")
        self.line("G90")

    def retract(self) -> None:
        self.home()

    def resume(self, tool: LoadTool) -> None:
        self.approach(tool)

    def change_tool(self, tool: LoadTool, is_first: bool) -> None:
        self.home()
        super().change_tool(tool, is_first)

    def finish(self) -> None:
        super().finish()
        self.home()
