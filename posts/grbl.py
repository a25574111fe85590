"""GRBL routers. There is no length offset and no wait for the spindle."""

from gearcam.nc import LoadTool, MillPost, Rapid

SPIN_UP = "G4 P3."


class Grbl(MillPost):
    pads_codes = False

    def modes(self) -> None:
        self.line(self.units_code(), "G17 G40 G90 G94")

    def change_tool(self, tool: LoadTool, is_first: bool) -> None:
        if not is_first:
            self.retract()
        if self.setup.machine.has_tool_change:  # the sender or grblHAL sees to it
            super().change_tool(tool, is_first)
            return
        self.line(f"T{tool.number}")
        if not is_first:
            change = f"change to T{tool.number}, diameter {self.length(tool.diameter)}"
            self.stop(f"{change}, at the same length or with Z0 set again")

    def approach(self, tool: LoadTool) -> None:
        self.line("G0", self.safe_z())
        self.step(Rapid(tool.over))

    def switch(self, is_on: bool) -> None:
        super().switch(is_on)
        if is_on:
            self.line(SPIN_UP)
