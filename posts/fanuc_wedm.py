"""Fanuc Robocut. S picks the condition and D the register, which the operator fills from the header."""

from gearcam.nc import WirePost


class FanucWire(WirePost):
    def title(self) -> None:
        self.line(f"O{self.program_number:04}", f"(JOB {self.label(self.setup.name)})")
