"""Input just past each stated limit: a file's name and bytes, the command that reads it, and words of the refusal."""

import io
import zipfile

_SIMULATE = "simulate {} --machine linuxcnc"
_BATCH = "batch {} -o out --machine fanuc-wedm"
_MIB = 2**20


def _packed():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/sharedStrings.xml", bytes(257 * _MIB))
    return buffer.getvalue()


def _calls():
    """Seven levels of ten calls each."""
    levels = "".join(f"O{level}\nM98 P{level + 1} L10\nM99\n" for level in range(1, 8))
    return f"G21\nM98 P1\nM30\n{levels}O8\nG0 X1.\nM99\n".encode()


def _lines(count):
    line = b"0\nLINE\n8\n0\n10\n0\n20\n0\n11\n1\n21\n1\n"
    return b"0\nSECTION\n2\nENTITIES\n" + line * count + b"0\nENDSEC\n0\nEOF\n"


CASES = {
    "a job of over 1 MiB": ("job.toml", lambda: b"#" * (_MIB + 1), "check {}", "limit of 1 MiB"),
    "a job nested 100,000 deep": ("job.toml", lambda: b"a = " + b"[" * 100_000, "check {}", "not valid TOML"),
    "a plate of 1,001 parts": (
        "job.toml",
        lambda: b"[plate]\nsize = [9, 9]\n" + b"[[plate.parts]]\ngear = { module = 1, teeth = 9 }\n" * 1001,
        "check {}",
        "1 to 1,000 parts",
    ),
    "a table of over 32 MiB": ("t.csv", lambda: b"1\n" * (16 * _MIB + 1), _BATCH, "limit of 32 MiB"),
    "a table of 15 million rows": ("t.csv", lambda: b"teeth\n" + b"9\n" * 15_000_000, _BATCH, "100,000 rows"),
    "a row of 30 million cells": ("t.csv", lambda: b"teeth\n" + b"," * 30_000_000, _BATCH, "100,000 characters"),
    "a workbook that unpacks to 257 MiB": ("t.xlsx", _packed, _BATCH, "limit of 256 MiB"),
    "a drawing of over 32 MiB": ("d.dxf", lambda: bytes(32 * _MIB + 1), "check {}", "limit of 32 MiB"),
    "a drawing of 200,001 lines": ("d.dxf", lambda: _lines(200_001), "check {}", "the most is 200,000"),
    "a program of over 128 MiB": ("p.nc", lambda: b" " * (128 * _MIB + 1), _SIMULATE, "limit of 128 MiB"),
    "a program of 3,000,001 lines": ("p.nc", lambda: b"X1\n" * 3_000_001, _SIMULATE, "program-too-long"),
    "calls that run 10 million blocks": ("p.nc", _calls, "simulate {} --machine haas-mill", "program-too-long"),
    "brackets 4,000 deep": ("p.nc", lambda: b"G0 X" + b"[" * 4000 + b"1" + b"]" * 4000, _SIMULATE, "error ["),
    "a billion pecks": (
        "p.nc",
        lambda: b"G21 G0 X0 Y0 Z5\nG83 X1 R1 Z-99999 Q0.0001 F9\nM2",
        _SIMULATE,
        "program-too-long",
    ),
}
