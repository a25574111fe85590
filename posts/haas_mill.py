"""Haas machining centers: five-digit program numbers, and home by machine coordinates."""

from gearcam.nc import MillPost
from gearcam.toolpath.steps import LoadTool


class HaasMill(MillPost):
    def title(self) -> None:
        self.line(f"O{self.program_number:05}", f"(JOB {self.label(self.setup.name)})")

    def change_tool(self, tool: LoadTool, is_first: bool) -> None:
        self.line("G53 G00 Z0.")
        super().change_tool(tool, is_first)

    def finish(self) -> None:
        super().finish()
        self.line("G53 G00 Z0.")
