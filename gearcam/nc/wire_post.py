"""What wire EDM posts share."""

from gearcam.nc.post import Post
from gearcam.toolpath.steps import CutWire, Step, Thread, WirePass


class WirePost(Post):
    _has_started = False

    def register(self, number: int) -> str:
        """The word that picks an offset register."""
        return f"{self.setup.machine.control.register_letter}{number}"

    def condition(self, number: int) -> str:
        """The word that picks a cutting condition."""
        return f"S{number}"

    def register_note(self, number: int, offset: float) -> str:
        return f"set {self.register(number)} = {self.length(offset)}"

    def setup_notes(self) -> list[str]:
        holes = [step.at for step in self.toolpath.steps if isinstance(step, Thread)]
        notes = [f"start hole at {self.xy(hole)}" for hole in holes]
        notes[0] += ", where the wire must stand"
        for number, offset in self.setup.registers.items():
            where = "" if self.setup.control_offsets else ", which is in the path already"
            title = f"skim {number - 1}" if number > 1 else "the rough cut"
            notes.append(f"{self.register_note(number, offset)} for {title}{where}")
        return notes

    def modes(self) -> None:
        self.line(self.units_code())
        self.line(self.g(40), self.g(90))

    def stop(self, task: str) -> None:
        self.write(self.codes.drain)
        super().stop(task)
        self.write(self.codes.fill)

    def step(self, step: Step) -> None:
        match step:
            case Thread(at):
                self.line(self.g(0 if self._has_started else 92), self.xy(at))
                self.moved_to(at)
                self.write([*self.codes.thread, *self.codes.fill])
                self._has_started = True
            case WirePass(register, condition):
                self.write(self.codes.rough if register == 1 else self.codes.skim)
                self.line(self.condition(condition), self.register(register))
            case CutWire():
                self.write([*self.codes.cut_wire, *self.codes.drain])
            case _:
                super().step(step)
