"""Damaged input for each reader, from a seed. Each function makes some, and hands it to gearcam."""

import functools
import json
import re
from contextlib import suppress
from pathlib import Path

import gearcam
from gearcam.job.edit import all_keys, parse_value
from gearcam.job.table import read_job_rows
from gearcam.machine.machine_file import built_in_machines
from gearcam.ui.answers import problem_shown
from gearcam.ui.form import STARTS
from gearcam.ui.preview import preview
from gearcam.ui.workbench import Workbench
from support import DATA, SAMPLES

ODD = [
    "", "0", "-1", "1e308", "1e-300", "nan", "inf", "9" * 400, "9" * 5000, "[]", "{}", '"', '""', "true", "[[1]]",
    "1,5", "\0", "é", "٣", "²", "1/0", "0/0", "999999", "0.000001", "2000", "[0, 0]", "{count=0}", "[" * 2000,
]  # fmt: skip
_TYPED = [*"0123456789", *"./,- ", "mm", "in", '"', "°", "½", "H7", "e", "x", "+", "ø", "DP", "%", "thou"]
_DESIGNATIONS = [
    "DIN 5480 N 30x2x14x9H", "W 120x3x30x38x8f", "ISO 4156 INT 25z x 1m x 30P x 5H", "EXT 40z x 0.5m x 45 x 6e",
    "ANSI B92.1 INT 13T 16/32 30 flat side class 5", "EXT 21T 8/16 37.5 fillet class 7", "ISO 14 EXT 6x23x26",
]  # fmt: skip
_EXPRESSION = [
    "[", "]", "[", "]", "#1", "#2", "#<a>", "##1", "#[1+1]", "1", "2.5", "0", "-", "+", "*", "/", "**", "MOD", "EQ",
    "AND", "SQRT[", "LN[", "ATAN[", "ACOS[", "EXP[", "TAN[", "FIX[", "ROUND[", "999999", "9" * 320, "=", "#5063",
]  # fmt: skip
_BLOCKS = ["#1 = {}", "#<a> = {}", "G1 X{} F100", "G0 Z{}", "G2 X1 Y1 R{}", "M98 P{}", "G4 P{}", "T{} M6", "G{}"]
_BLOCKS += ["G81 X1 Y1 R1 Z{} F9", "G83 X1 Y1 R1 Z-9 Q{} F9", "G2 I1 Z-1 P{}", "G41 D{}", "G10 L2 P1 X{}", "#{} = 1"]


def damaged(text, chance):
    """With one or two of its words replaced: most often a number, by one that is well formed and far off."""
    pieces = re.split(r"([\s,=\[\]]+)", text)
    words = range(0, len(pieces), 2)
    numbers = [index for index in words if re.fullmatch(r"-?\d+\.?\d*", pieces[index])]
    for _ in range(chance.randint(1, 2)):
        if numbers and chance.random() < 0.75:
            pieces[chance.choice(numbers)] = _far_off(chance)
        else:
            pieces[chance.choice(words)] = chance.choice([*ODD, chance.choice(pieces)])
    return "".join(pieces)


def _far_off(chance):
    size = 10 ** chance.uniform(-2, 2) if chance.random() < 0.6 else 10 ** chance.uniform(-6, 6)
    return chance.choice([f"{size:.6f}", str(round(size)), f"{size:.6f}", f"-{size:.3f}"])


def _saved(folder, name, text):
    Path(folder, name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return Path(folder, name)


def _typed(chance):
    number = _far_off(chance)
    garbled = "".join(chance.choices(_TYPED, k=chance.randint(1, 6)))
    return chance.choice([number, number, number + chance.choice(_TYPED), garbled, chance.choice(ODD)])


def job_file(chance, folder):
    sample = chance.choice([*sorted(SAMPLES.glob("*.toml")), *sorted(DATA.glob("job*.toml"))])
    text = re.sub(r"(?m)^#.*\n", "", sample.read_text("utf-8"))
    text = re.sub(r'"(\S+\.(?:dxf|toml))"', lambda name: json.dumps(str(sample.parent / name[1])), text)
    gearcam.check(_saved(folder, "job.toml", damaged(text, chance) if chance.random() < 0.95 else chance.randbytes(40)))


def machine_file(chance, folder):
    text = re.sub(r"(?m)^#.*\n", "", (DATA / "machine-format-1.toml").read_text("utf-8"))
    gearcam.simulate("G21 G0 X1 Y1 Z1\nG2 X3 R1 F9\nM30", machine=_saved(folder, "m.toml", damaged(text, chance)))


def typed_value(chance, folder):
    path = chance.choice([path for path in all_keys() if path.startswith(("gear.", "inspect.", "pair.", "cut."))])
    keys = {"gear.module": 2, "gear.teeth": 30, "gear.bore": 10, path: parse_value(path, _typed(chance))}
    gearcam.check(**keys)


def designation(chance, folder):
    pieces = re.split(r"([\d.]+)", chance.choice(_DESIGNATIONS))
    for _ in range(chance.randint(1, 2)):
        number = chance.randrange(1, len(pieces), 2)
        if pieces[number].isdecimal() and len(pieces[number]) < 4 and chance.random() < 0.6:
            pieces[number] = str(int(pieces[number]) + chance.randint(-3, 3))  # it may well name another spline
        else:
            place = number - (chance.random() < 0.2)
            pieces[place] = chance.choice([_typed(chance), str(chance.randrange(60))])
    gearcam.check(designation="".join(pieces))


def table(chance, folder):
    text = damaged((SAMPLES / "orders.csv").read_text(), chance)
    junk = chance.randbytes(40)
    read_job_rows(_saved(folder, "t.csv", chance.choice([text] * 8 + [junk, b"PK\3\4" + junk])), {}, (), None)


@functools.cache
def _drawing_lines():
    """One of each kind of entity."""
    import io

    import ezdxf

    drawing = ezdxf.new(units=4)
    space, block = drawing.modelspace(), drawing.blocks.new("hole")
    space.add_lwpolyline([(0, 0, 0), (60, 0, 0.3), (60, 40, 0), (0, 40, 0)], format="xyb", close=True)
    block.add_circle((0, 0), 2)
    space.add_blockref("hole", (8, 8), {"xscale": 1.5, "rotation": 10}).grid((2, 1), (8, 0))
    space.add_ellipse((25, 10), (6, 0), 0.5)
    space.add_open_spline([(20, 25), (30, 22), (34, 32), (22, 35), (20, 25)])
    space.add_arc((50, 10), 5, 0, 180)
    space.add_line((45, 10), (55, 10))
    space.add_polyline2d([(45, 25), (55, 25), (50, 33)], close=True)
    drawing.write(text := io.StringIO())
    return text.getvalue().splitlines()


def drawing(chance, folder):
    lines = list(_drawing_lines())
    first, last = lines.index("BLOCKS"), lines.index("OBJECTS")
    for _ in range(chance.randint(1, 2)):
        row = chance.randrange(first, last, 2) if chance.random() < 0.9 else chance.randrange(len(lines))
        lines[row] = chance.choice([*ODD, "1e-9", "1e9", "3", "7.5", "360", "-60", "hole", "INSERT"])
    gearcam.check(_saved(folder, "part.dxf", "\n".join(lines[: None if chance.random() < 0.95 else row])))


def g_code(chance, folder):
    def expression():
        if chance.random() < 0.5:
            return "".join(chance.choices(_EXPRESSION, k=chance.randint(1, 7)))
        first, second = chance.choices(["#1", "0", "-8", "0.5", "999999", "0.0000001", "9" * 200], k=2)
        return f"[{first} {chance.choice(['+', '*', '/', '**', 'MOD'])} {second}]"

    blocks = [chance.choice(_BLOCKS).format(expression()) for _ in range(chance.randint(1, 4))]
    text = "\n".join(["G21 G90 G17", "#1=2", "G0 X0 Y0 Z5", "S900 M3 F99", *blocks, "M30"])
    gearcam.simulate(text, machine=chance.choice(["linuxcnc", *built_in_machines()]), tool_diameter=1)


def request(chance, folder):
    """What the server does with the fields of a preview. Its answer must be JSON that a browser takes."""
    fields = dict(chance.choice(list(STARTS.values())))
    tables = tuple({path.partition(".")[0] for path in fields})
    own = [path for path in all_keys() if path.startswith(tables)]
    for _ in range(chance.randint(1, 2)):
        fields[chance.choice(chance.choice([list(fields), own, own, list(all_keys())]))] = _typed(chance)
    try:
        answer = preview(Workbench(Path(folder)).table(fields), fields)
    except gearcam.GearcamError as problem:
        answer = problem_shown(problem, fields)
    json.dumps(answer, allow_nan=False)


READERS = [job_file, machine_file, typed_value, designation, table, drawing, g_code, request]


def is_read(reader, chance, folder):
    """True for a result and False for one of gearcam's own errors. Anything else is raised."""
    with suppress(gearcam.GearcamError):
        reader(chance, folder)
        return True
    return False
