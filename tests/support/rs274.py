"""LinuxCNC's own interpreter, as a judge that shares nothing with gearcam."""

import cmath
import math
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

IS_INSTALLED = bool(shutil.which("rs274"))
_CALL = re.compile(r"([A-Z_0-9]+)\((.*)\)")


class Motion(NamedTuple):
    kind: str
    start: complex
    end: complex
    z: float
    center: complex | None
    tool: int
    line: int  # from the last comment of the form (LINE 12)
    start_xyz: np.ndarray
    plane: str = ""  # the two axes of an arc that is not in XY; its center is then in them


class Verdict(NamedTuple):
    fault: str
    motions: list[Motion]  # in millimeters


def interpret(text, tools=None):
    """`tools` holds diameters in millimeters."""
    with tempfile.TemporaryDirectory() as home:
        Path(home, "p.ngc").write_text(text)
        rows = [f"T{n} P{n} D{size / 25.4:.10f} Z0\n" for n, size in ({1: 1, 2: 1} | (tools or {})).items()]
        Path(home, "t.tbl").write_text("".join(rows))
        done = subprocess.run(
            ["rs274", "-g", "-t", "t.tbl", "p.ngc"],
            cwd=home,
            env={"HOME": home, "PATH": os.environ["PATH"]},  # runs that share a home crash each other
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
    return Verdict(done.stderr.removeprefix("executing\n") if done.returncode else "", list(_motions(done.stdout)))


def _motions(output):
    scale, turn, at, tool, line, shifts = 1.0, 1, 0j, 0, 0, {}
    z, plane = 0.0, ""
    for name, arguments in _CALL.findall(output):
        if name == "USE_LENGTH_UNITS":
            scale = 25.4 if "INCH" in arguments else 1.0
        elif name == "COMMENT" and arguments.startswith('"LINE '):
            line = int(arguments[6:-1])
        elif name == "SELECT_PLANE":
            plane = {"XZ": "ZX", "YZ": "YZ"}.get(arguments[-2:], "")
        elif name == "SELECT_TOOL":
            tool = int(arguments)
        elif name == "SET_XY_ROTATION":
            turn = cmath.rect(1, math.radians(float(arguments)))
        elif name in ("SET_G5X_OFFSET", "SET_G92_OFFSET"):
            shifts[name] = [scale * float(word) for word in arguments.split(",")[name == "SET_G5X_OFFSET" :][:3]]
        elif name in ("STRAIGHT_TRAVERSE", "STRAIGHT_FEED", "ARC_FEED"):
            numbers = [scale * float(word) for word in arguments.split(",")]
            work, g92 = (shifts.get(key, [0, 0, 0]) for key in ("SET_G5X_OFFSET", "SET_G92_OFFSET"))
            origin, height = complex(*work[:2]) + turn * complex(*g92[:2]), work[2] + g92[2]
            end = origin + turn * complex(*numbers[:2])
            start = np.array([at.real, at.imag, z])
            if name == "ARC_FEED" and plane:
                place = dict(zip(plane + "".join(set("XYZ") - set(plane)), (*numbers[:2], numbers[5]), strict=True))
                end, z, kind = complex(place["X"], place["Y"]), place["Z"], "ccw" if numbers[4] > 0 else "cw"
                yield Motion(kind, at, end, z, complex(*numbers[2:4]), tool, line, start, plane)
            elif name == "ARC_FEED":
                z = numbers[5] + height
                center = origin + turn * complex(*numbers[2:4])
                yield Motion("ccw" if numbers[4] > 0 else "cw", at, end, z, center, tool, line, start)
            else:
                z = numbers[2] + height
                yield Motion("line" if "FEED" in name else "rapid", at, end, z, None, tool, line, start)
            at = end


def points_along(motion, sagitta):
    if motion.center is None:
        return np.array([motion.start, motion.end])
    first, last, sense = motion.start - motion.center, motion.end - motion.center, 1 if motion.kind == "ccw" else -1
    if not (first and last):
        return np.array([motion.start, motion.end])
    # The four decimals that rs274 prints can close up an arc of a few steps.
    sweep = (sense * cmath.phase(last / first)) % math.tau if abs(last - first) > 3e-4 else 0
    shares = np.linspace(0, 1, int(sweep * math.sqrt(abs(first) / 8 / sagitta)) + 2)
    return motion.center + first * (abs(last) / abs(first)) ** shares * np.exp(1j * sense * sweep * shares)
