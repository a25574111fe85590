"""The machine around the path: its tool, spindle, wire or beam, and its stops."""

from gearcam.codes import Code
from gearcam.control.moves import Log, Pause, State
from gearcam.control.reader import Block
from gearcam.control.vocabulary import Vocabulary
from gearcam.machine.cut import Process


class Switches:
    def __init__(self, blocks: list[Block], vocabulary: Vocabulary, log: Log) -> None:
        self._vocabulary = vocabulary
        self._is_wire = vocabulary.machine.process is Process.WIRE
        used = {code for block in blocks for code in block.m_codes}
        # A wire control can be set to switch on with the program, and a wire can be threaded by hand.
        self._is_switched_on = self._is_wire and used.isdisjoint(vocabulary.on | vocabulary.off)
        if self._is_switched_on and vocabulary.on:
            log.warn(
                Code.POWER_ASSUMED, f"there is no {min(vocabulary.on)}, so cutting is taken to be on from the start"
            )
        self._has_speed = vocabulary.machine.process is not Process.LASER
        self._next_tool: int | None = None
        self.state = State(is_on=self._is_switched_on, is_threaded=used.isdisjoint(vocabulary.thread))
        self.pauses: list[Pause] = []

    def before_motion(self, block: Block) -> None:
        vocabulary, state = self._vocabulary, self.state
        if "S" in block.words and not self._is_wire:
            self._has_speed = block.words["S"] > 0
        if "T" in block.words:
            self._next_tool = int(block.words["T"]) or None
        if not self._is_wire and ("M6" in block.m_codes or "M6" not in vocabulary.m_codes):
            state = state._replace(cutter=self._next_tool)
        for code in sorted(block.m_codes, key=lambda code: code != "M6"):
            if code in vocabulary.on or code in vocabulary.off:
                self._is_switched_on = code in vocabulary.on
            if code in vocabulary.thread or code in vocabulary.cut_wire:
                state = state._replace(is_threaded=code in vocabulary.thread)
        self.state = state._replace(is_on=self._is_switched_on and self._has_speed)

    def after_motion(self, block: Block, line: int, comment: str) -> None:
        if not self._vocabulary.stop.isdisjoint(block.m_codes):
            self.pauses.append(Pause(line, comment))
            self.state = self.state._replace(stops=len(self.pauses))
