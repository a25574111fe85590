"""Running a program's text as a machine's control would."""

from functools import lru_cache

from gearcam.codes import Code
from gearcam.control.flow import Flow
from gearcam.control.header import read_header
from gearcam.control.interpreter import Interpreter
from gearcam.control.moves import Log, Move, Trace
from gearcam.control.reader import Block, read_line
from gearcam.control.switches import Switches
from gearcam.control.tooling import Tooling, ToolRoom
from gearcam.control.travel import check_travel
from gearcam.control.vocabulary import Vocabulary
from gearcam.files import unix_lines
from gearcam.findings import Refusal, error
from gearcam.machine.cut import Process
from gearcam.machine.limits import MOST_BLOCKS
from gearcam.machine.spec import Dialect, Machine
from gearcam.progress import Progress, unwatched
from gearcam.units import Units

_REPORT_EVERY = 20_000  # blocks


def run_program(text: str, machine: Machine, tooling: Tooling, units: Units, progress: Progress = unwatched) -> Trace:
    """`units` are those of the messages, and of a program that names none."""
    log, vocabulary = Log(units), Vocabulary(machine)
    blocks = _read(text, vocabulary, progress)
    stated = _stated_units(blocks, units, log)
    comments = (block.comment for block in blocks if block.comment)
    header = read_header(comments, stated.mm, machine.process is Process.WIRE)
    tools = ToolRoom(tooling, header, machine.process)
    flow, switches = Flow(blocks, vocabulary, log), Switches(blocks, vocabulary, log)
    interpreter, done = Interpreter(vocabulary, switches, tools, units, log), 0
    for indices in flow.ranges():
        for index in indices:
            interpreter.run(blocks[index], index + 1)
            if not (done := done + 1) % _REPORT_EVERY:
                progress("running", done, len(flow))
    interpreter.finish()
    moves = interpreter.moves
    _check_file(text, blocks, moves, machine, log)
    check_travel(moves, machine.limits, log)
    cutters = dict.fromkeys(move.state.cutter for move in moves if not move.is_rapid)
    return Trace(
        moves=moves,
        pauses=switches.pauses,
        dwell=interpreter.dwell,
        blocks=sum(not block.is_empty for block in blocks),
        units=stated,
        radii={cutter: radius for cutter in cutters if (radius := tools.radius(cutter))},
        registers=interpreter.registers,
        is_compensated=interpreter.is_compensated,
        header=header,
        listed=tools.listed,
        stray_registers=interpreter.stray_registers,
        set_registers=tools.set_by_program,
        tool_changes=switches.tool_changes,
        findings=log.findings,
    )


def _read(text: str, vocabulary: Vocabulary, progress: Progress) -> list[Block]:
    text = unix_lines(text).lstrip("\ufeff").removesuffix("\n")
    if text.count("\n") >= MOST_BLOCKS:
        raise Refusal(error(Code.PROGRAM_TOO_LONG, f"the program has more than the limit of {MOST_BLOCKS:,} lines"))

    @lru_cache(maxsize=2**17)  # depth passes repeat their lines
    def read(line: str) -> Block:
        return vocabulary.checked(read_line(line, vocabulary.control))

    lines, blocks = text.split("\n"), list[Block]()
    for first in range(0, len(lines), _REPORT_EVERY):
        if first:
            progress("reading", first, len(lines))
        blocks += map(read, lines[first : first + _REPORT_EVERY])
    return blocks


def _stated_units(blocks: list[Block], units: Units, log: Log) -> Units:
    code = next((code for block in blocks for code in block.g_codes if code in (20, 21)), None)
    if code is None:
        log.warn(Code.UNITS_ASSUMED, f"there is no G20 or G21, so the program is taken to be in {units}")
        return units
    return Units.INCH if code == 20 else Units.MM


def _check_file(text: str, blocks: list[Block], moves: list[Move], machine: Machine, log: Log) -> None:
    if not moves:
        log.add(Code.NO_MOTION, "the program never moves")
    if len(text) > machine.limits.memory > 0:
        cure = "subprogram = true or a larger tolerance" if machine.can_rotate else "a larger tolerance or fewer passes"
        message = f"the program has {len(text):,} bytes, and {machine.name} holds {machine.limits.memory:,}"
        log.add(Code.BEYOND_MEMORY, f"{message}; {cure} makes it smaller")
    if machine.control.dialect is Dialect.GRBL:
        for line in (index + 1 for index, block in enumerate(blocks) if block.is_tape_mark):
            log.warn(Code.TAPE_MARK, "GRBL refuses a % line, unless the sender strips it", line)
