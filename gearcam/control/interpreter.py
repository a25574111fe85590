"""The modal state of a control, block by block."""

from msgspec.structs import replace

from gearcam.codes import Code
from gearcam.control.arcs import center_from_radius, sweep_of
from gearcam.control.compensation import Compensator
from gearcam.control.moves import Log, Move, Sight
from gearcam.control.position import Position, Words
from gearcam.control.reader import Block
from gearcam.control.switches import Switches
from gearcam.control.tooling import ToolRoom
from gearcam.control.vocabulary import MOTIONS, WORK_OFFSETS, Vocabulary
from gearcam.machine.cut import Process
from gearcam.machine.spec import Dialect
from gearcam.units import Units

_LENGTHS = frozenset("XYZIJKRF")
_PATH_WORDS = frozenset("XYZIJRFN")
_PLAIN_MOTIONS = {(), (0,), (1,), (2,), (3,)}
_IN_SIGHT = Sight()
_MOST_KNOWN = 50_000
_TAKE_AXES = frozenset((10, 28, 30, 68, 92))
_USERS = {"I": {92}, "J": {92}, "K": set(), "R": {10, 68}, "P": {4, 10, 22, 30, 64}, "L": {10, 22}, "Q": {10, 64}}


class Interpreter:
    def __init__(self, vocabulary: Vocabulary, switches: Switches, tools: ToolRoom, units: Units, log: Log) -> None:
        self._vocabulary, self._switches, self._tools, self._log = vocabulary, switches, tools, log
        machine = vocabulary.machine
        self._control, self._output, self._is_wire = machine.control, machine.output, machine.process is Process.WIRE
        self._is_strict = self._control.dialect in (Dialect.GRBL, Dialect.LINUXCNC)
        self.moves: list[Move] = []
        self.registers: dict[int, float] = {}
        self.stray_registers: dict[int, int] = {}
        self.dwell, self.is_compensated = 0.0, False
        self._at = Position("XYZ" if machine.process is Process.MILL else "XY", log)
        self._compensator = Compensator(self.moves, self._control, 10.0**-self._output.decimals, log)
        self._set_units(units)
        self._motion: float | None = None if self._control.dialect is Dialect.LINUXCNC else 0
        self._is_incremental, self._absolute_centers = False, self._control.absolute_centers
        self._feed, self._side, self._offset, self._comment = 0.0, 0, 0.0, ""
        self._register: int | None = None
        self._known_arcs: dict[tuple[int, complex], tuple[float, complex, float, complex]] = {}

    def run(self, block: Block, line: int) -> None:
        for code, message in block.faults:
            self._log.add(code, message, line)
        if known := self._known_arcs.get((id(block), self._at.xy)):
            self._motion, end, sweep, center = known
            self._travel(end, self._at.z, block.words, self._feed, line, sweep, center)
        elif (
            block.words and not block.m_codes and block.g_codes in _PLAIN_MOTIONS and block.words.keys() <= _PATH_WORDS
        ):
            self._run_plainly(block, line)
        elif block.is_empty:
            self._comment = block.comment or self._comment
            return
        else:
            self._run_fully(block, line)
        self._compensator.idle_blocks += 1

    def finish(self) -> None:
        if self._side:
            self._log.warn(Code.COMPENSATION_LEFT_ON, "the program ends with no G40")
        self._compensator.cancel()

    def _run_plainly(self, block: Block, line: int) -> None:
        self._motion = block.g_codes[0] if block.g_codes else self._motion
        at, start, reported = self._at, self._at.xy, self._log.count
        is_settled = not (at.unknown or at.is_newly_rotated) and self._feed > 0
        if "F" in block.words and block.words["F"] <= 0:
            self._known_arcs.clear()
        arc = self._move(self._millimeters(block, line), line, block.g_codes in ((2,), (3,)))
        # Depth passes repeat their arcs, and a flat one that was sound before is sound again.
        is_alone = block.g_codes and "Z" not in block.words and "F" not in block.words
        if arc and is_alone and is_settled and self._log.count == reported and len(self._known_arcs) < _MOST_KNOWN:
            self._known_arcs[id(block), start] = block.g_codes[0], at.xy, *arc

    def _run_fully(self, block: Block, line: int) -> None:
        self._known_arcs.clear()
        g_codes, at = block.g_codes, self._at
        self._switches.before_motion(block, line, len(self.moves))
        if "M6" in block.m_codes and not self._is_strict and not self._is_wire:
            at.lift()
        for code in g_codes:
            self._set_mode(code, line)
        words = self._millimeters(block, line)
        self._feed = words.pop("F", self._feed)
        if block.register:
            self._tools.set_by_program[block.register[0]] = block.register[1] * self._scale
        if self._side and not {10, 28, 30, 53, 68, 69, 92, *WORK_OFFSETS}.isdisjoint(g_codes):
            self._log.add(Code.NOT_MODELED, "a change of coordinates, or a move home, must come after G40", line)
        self._set_compensation(block, words, line)
        self._set_length_and_rounding(block, words)
        self._drop_used_words(block, words, line)
        if 4 in g_codes:
            self._dwell(block, words, line)
        if 92 in g_codes:
            at.declare(words)
        elif 10 in g_codes:
            self._set_data(block, words, line)
        elif 68 in g_codes:
            if self._is_incremental:
                self._log.add(Code.NOT_MODELED, "whether G68 adds up under G91 is a parameter; use G90", line)
            at.rotate(words, block.words.get("R", 0.0) / (1000 if "R" in block.whole else 1))
        elif 28 in g_codes or 30 in g_codes:
            self._go_home(words, line)
        elif 53 in g_codes:
            self._machine_move(words, self._motion == 0 or not self._is_strict, line)
        elif 43.1 in g_codes:
            self._log.warn(Code.LENGTH_OFFSET, "G43.1 is taken to match the tool, like G43", line)
        else:
            self._move(words, line, 2 in g_codes or 3 in g_codes)
        self._switches.after_motion(block, line, block.comment or self._comment, len(self.moves))

    def _set_units(self, units: Units) -> None:
        self._scale, self._compensator.is_inch = units.mm, units is Units.INCH
        usual = self._vocabulary.control
        is_other = units is Units.INCH and usual.inch_arc_tolerance
        self._control = replace(usual, arc_tolerance=usual.inch_arc_tolerance) if is_other else usual
        self._increment = 10.0 ** -(self._output.inch_decimals if units is Units.INCH else self._output.decimals)

    def _set_mode(self, code: float, line: int) -> None:
        if code in MOTIONS:
            self._motion = code
        elif code in (20, 21):
            self._set_units(Units.INCH if code == 20 else Units.MM)
        elif code in (90, 91):
            self._is_incremental = code == 91
        elif code in (90.1, 91.1):
            self._absolute_centers = code == 90.1
        elif code in WORK_OFFSETS:
            self._at.select(code, line)
        elif code == 69:
            self._at.rotate({}, 0.0)
        elif code == 92.1:
            self._at.undeclare()
        elif code == 80 and self._control.dialect is Dialect.GRBL:
            self._motion = None

    def _millimeters(self, block: Block, line: int) -> Words:
        words, scale = block.words, self._scale
        words = dict(words) if scale == 1 else {k: v * scale if k in _LENGTHS else v for k, v in words.items()}
        for letter in _LENGTHS.intersection(block.whole):
            needs_point = self._control.feed_needs_point if letter == "F" else self._control.needs_point
            if needs_point and words.get(letter) and 4 not in block.g_codes:
                words[letter] *= self._increment
                message = f"{letter}{block.words[letter]:.0f} has no decimal point, so it counts in steps of"
                self._log.warn(Code.NO_DECIMAL_POINT, f"{message} {self._increment:g}", line)
        return words

    def _set_compensation(self, block: Block, words: Words, line: int) -> None:
        letter, switches = self._control.register_letter, self._switches
        code = next((code for code in reversed(block.g_codes) if 40 <= code < 43), None)
        is_linuxcnc = self._control.dialect is Dialect.LINUXCNC
        if is_linuxcnc and self._side and (code or 0) > 40:
            self._log.add(Code.COMPENSATION_ALREADY_ON, "LinuxCNC needs a G40 before another G41 or G42", line)
        if letter in words or (is_linuxcnc and code):
            self._register = int(words[letter]) if letter in words else switches.state.cutter
            if self._is_wire:
                switches.set(cutter=self._register)
        if code == 40:
            self._side = 0
            self._compensator.cancel()
        elif code and code in self._vocabulary.g_codes:
            self._side, self.is_compensated = 1 if code < 42 else -1, True
        if self._side and (code or letter in words):
            is_direct = code in (41.1, 42.1)
            offset = words.get("D", 0) * self._scale / 2 if is_direct else self._look_up(line)
            self._offset = self._side * offset
            self._tools.used.setdefault(switches.state.cutter, offset)

    def _set_length_and_rounding(self, block: Block, words: Words) -> None:
        switches, g_codes = self._switches, block.g_codes
        if self._is_wire:
            return
        if 49 in g_codes:
            switches.set(length_register=None)
        elif "H" in words and (43 in g_codes or switches.state.length_register is not None):
            switches.set(length_register=int(words["H"]))
        elif 43 in g_codes:
            switches.set(length_register=switches.state.cutter if self._is_strict else 0)
        if 61 in g_codes or 61.1 in g_codes:
            switches.set(rounding=0.0)
        elif 64 in g_codes:
            stated = max(words.get("P", 0), words.get("Q", 0)) * self._scale
            switches.set(rounding=stated if words.get("P") else None)

    def _look_up(self, line: int) -> float:
        offset = self._tools.offset(self._register, self._switches.state.cutter)
        if self._register is None and not self._is_wire:
            self._log.add(Code.REGISTER_UNKNOWN, "no D word or tool gives the offset, so the control takes zero", line)
            return 0.0
        if self._register and not self._tools.is_named(self._register):
            self.stray_registers.setdefault(self._register, line)
        if offset is None:
            number = 1 if self._register is None else self._register
            self._log.add(Code.REGISTER_UNKNOWN, f"the offset is not known; give --register {number}=RADIUS", line)
        else:
            self.registers[1 if self._register is None else self._register] = offset
        return offset or 0.0

    def _drop_used_words(self, block: Block, words: Words, line: int) -> None:
        is_arc = self._motion in (2, 3) and _TAKE_AXES.isdisjoint(block.g_codes)
        for letter in _USERS.keys() & words.keys():
            is_used = not _USERS[letter].isdisjoint(block.g_codes) or (letter in "IJR" and is_arc)
            # P and L also go with calls and with a machine's own M codes.
            is_used |= letter in "PL" and bool(block.m_codes) and self._control.dialect is not Dialect.GRBL
            is_used |= letter == "K" and is_arc and not words["K"] and not self._is_strict
            if letter == "P" and "M99" in block.m_codes:
                self._log.add(Code.NOT_MODELED, "a return to a sequence number is not modeled", line)
            if not is_used:
                self._unused(letter, line)
                del words[letter]

    def _unused(self, letter: str, line: int) -> None:
        if self._is_strict and not (letter == "P" and self._motion in (2, 3)):
            self._log.add(Code.UNUSED_WORD, f"nothing in the block uses the {letter} word", line)
        else:
            self._log.add(Code.NOT_MODELED, f"the {letter} word is not modeled in this kind of block", line)

    def _dwell(self, block: Block, words: Words, line: int) -> None:
        if self._is_strict:
            if "P" not in words:
                self._log.add(Code.BAD_WORD, "G4 needs a P word", line)
            self.dwell += words.get("P", 0)
        else:
            self.dwell += words.get("P", 0) / (1000 if "P" in block.whole else 1)
            self.dwell += block.words.get("X", 0) / (1000 if "X" in block.whole else 1)
            words.pop("X", None)

    def _set_data(self, block: Block, words: Words, line: int) -> None:
        kind, dialect = words.get("L"), self._control.dialect
        if "R" in words and dialect is not Dialect.LINUXCNC and (kind, dialect) != (12, Dialect.FANUC):
            self._log.add(*self._vocabulary.refusal("G10 with this L and an R word"), line)
        elif kind in (2, 20) and (self._is_strict or (kind == 2 and not self._is_incremental)):
            self._at.set_work_offset(words, block.words.get("R"), kind == 20, line)
        elif kind in (1, 12) and words.keys() >= {"P", "R"} and (self._is_strict or not self._is_incremental):
            self._tools.set_by_program[int(words["P"])] = words["R"]
        else:
            self._log.add(Code.NOT_MODELED, "this form of G10 is not modeled", line)

    def _go_home(self, words: Words, line: int) -> None:
        axes = {axis: 0.0 for axis in "XYZ" if axis in words}
        if axes:
            sight = self._at.name_axes(words, self._is_incremental)
            self._add(*self._at.target(words, self._is_incremental), sight, None, line)
        self._machine_move(axes or (dict.fromkeys("XYZ", 0.0) if self._is_strict else {}), True, line)

    def _machine_move(self, words: Words, is_rapid: bool, line: int) -> None:
        at = self._at
        axes = words.keys() & set("XYZ")
        if axes - {"Z"} and not at.unknown and at.z + at.height < 0:
            self._log.add(Code.RAPID_INTO_STOCK, "X or Y goes home with the tool below Z0", line)
        if axes:
            sight = at.forget_axes(words)
            self._add(*at.machine_target(words), sight, None if is_rapid else self._feed, line)

    def _move(self, words: Words, line: int, names_arc: bool) -> tuple[float, complex] | None:
        """Returns an arc's sweep and center."""
        self._feed = words.get("F", self._feed)
        at, motion = self._at, self._motion
        has_xy, has_center = "X" in words or "Y" in words, "I" in words or "J" in words
        if motion not in (2, 3) and (has_center or "R" in words):
            self._unused("R" if "R" in words else "I or J", line)
        if not (has_xy or "Z" in words or (motion in (2, 3) and has_center)):
            if names_arc:
                self._log.add(Code.BAD_ARC, "the arc has no end and no center", line)
            return None
        if motion is None:
            self._log.add(Code.NO_MOTION_MODE, "there are coordinates, but no G0, G1, G2 or G3 is active", line)
        if motion and self._feed <= 0 and self._control.needs_feed:
            self._log.add(Code.NO_FEED, "a cutting move has no feed", line)
        if at.is_newly_rotated and has_xy:
            at.settle_rotation(words, self._is_incremental, line)
        end, z = at.target(words, self._is_incremental)
        if motion in (2, 3):
            return self._arc(end, z, words, line)
        self._travel(end, z, words, max(self._feed, 0) if motion else None, line)
        return None

    def _arc(self, end: complex, z: float, words: Words, line: int) -> tuple[float, complex]:
        start, sense, control = self._at.xy, 1 if self._motion == 3 else -1, self._control
        has_center, center = "I" in words or "J" in words, None
        if self._is_strict and has_center and "R" in words:
            self._log.add(Code.BAD_ARC, "an arc takes R, or I and J, but not both", line)
        if control.dialect is Dialect.GRBL and not ("X" in words or "Y" in words):
            self._log.add(Code.BAD_ARC, "GRBL needs an X or a Y on every arc, even on a full circle", line)
        if "R" in words:
            center = center_from_radius(start, end, words["R"], sense, control, line, self._log)
        elif has_center:
            if self._absolute_centers and not ("I" in words and "J" in words):
                self._log.add(Code.BAD_ARC, "an absolute center needs both I and J", line)
            center = complex(words.get("I", 0), words.get("J", 0)) + (0 if self._absolute_centers else start)
        else:
            self._log.add(Code.BAD_ARC, "the arc has no I, J or R", line)
        sweep = 0.0 if center is None else sweep_of(start, end, center, sense, control, line, self._log)
        self._travel(end, z, words, max(self._feed, 0), line, sweep, center or 0j)
        return sweep, center or 0j

    def _travel(
        self,
        end: complex,
        z: float,
        words: Words,
        feed: float | None,
        line: int,
        sweep: float = 0.0,
        center: complex = 0j,
    ) -> None:
        at, sight = self._at, _IN_SIGHT
        if at.unknown:
            if not at.has_moved and (feed is not None or self._is_incremental):
                at.start_from_zero(with_z=self._is_incremental and "Z" in words)
            sight = at.name_axes(words, self._is_incremental)
        self._add(end, z, sight, feed, line, sweep, center)

    def _add(
        self,
        end: complex,
        z: float,
        sight: Sight,
        feed: float | None,
        line: int,
        sweep: float = 0.0,
        center: complex = 0j,
    ) -> None:
        at, state = self._at, self._switches.state
        origin, turn, top = at.origin, at.turn, at.z
        if sight is not _IN_SIGHT:
            state = state._replace(sight=sight)
        start, at.xy, at.z, at.has_moved = at.xy, end, z, True
        move = Move(
            line, origin + turn * start, origin + turn * end, top + at.height, z + at.height,
            sweep, origin + turn * center, feed, state,
        )  # fmt: skip
        if self._side and (self._offset or self._is_strict):
            self._compensator.offset(move, self._offset)
        else:
            self._compensator.plain(move)
