"""Mitsubishi wire. E picks the condition and H the register, which the program fills itself."""

from gearcam.nc import WirePost


class MitsubishiWire(WirePost):
    def title(self) -> None:
        self.line(f"L{self.program_number}")

    def condition(self, number: int) -> str:
        return f"E{number}"

    def register_note(self, number: int, offset: float) -> str:
        return f"{self.register(number)} = {self.length(offset)} is set below"

    def modes(self) -> None:
        super().modes()
        for number, offset in self.setup.registers.items():
            self.line(f"{self.register(number)}={self.length(offset)}")
