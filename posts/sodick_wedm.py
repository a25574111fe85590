"""Sodick wire. C picks the condition and H the register, which the program fills itself."""

from gearcam.nc import WirePost


class SodickWire(WirePost):
    block_end = ";"

    def register(self, number: int) -> str:
        return f"H{number:03}"

    def condition(self, number: int) -> str:
        return f"C{number:03}"

    def register_note(self, number: int, offset: float) -> str:
        return f"{self.register(number)} = {self.length(offset)} is set below"

    def modes(self) -> None:
        super().modes()
        for number, offset in self.setup.registers.items():
            self.line(f"{self.register(number)} = {self.length(offset)}")
