"""The cells of a CSV or xlsx file, as spreadsheets save them."""

import csv
import io
import re
import warnings
from itertools import islice
from typing import NamedTuple

from gearcam.files import StrPath, decode, read_bytes, unix_lines
from gearcam.findings import InputError
from gearcam.job.cells import Cell, Unusable

_MOST_BYTES = 32 * 2**20
_MOST_UNPACKED = 8 * _MOST_BYTES  # of a workbook, which is a zip file
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_LINE = 100_000, 200, 100_000


class Sheet(NamedTuple):
    name: str
    rows: list[list[Cell]]
    usual_marks: str  # the decimal marks to expect where no cell shows one


def read_sheets(path: StrPath, encoding: str | None) -> list[Sheet]:
    """Each worksheet; of a text file, one reading for each delimiter that it might have."""
    data = read_bytes(path, _MOST_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old .xls file or has a password; save it as .xlsx or CSV")
    sheets = _workbook(data, path) if data.startswith(b"PK\x03\x04") else _delimited(decode(data, path, encoding), path)
    if any(len(sheet.rows) > _MOST_ROWS for sheet in sheets):
        raise InputError(f"{path} has more than the limit of {_MOST_ROWS:,} rows")
    return sheets


def _delimited(text: str, path: StrPath) -> list[Sheet]:
    text, delimiters = unix_lines(text), ",;\t|"
    if hint := re.match(r'"?sep=(.)"?\n', text):  # Excel's own hint, which it does not count as a row
        text, delimiters = text[hint.end() :], hint[1]
    if re.search(f"(?m)^.{{{_LONGEST_LINE + 1}}}", text):
        raise InputError(f"{path} has a line of more than the limit of {_LONGEST_LINE:,} characters")
    sheets, problem = [], None
    for delimiter in delimiters:
        try:
            reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
            rows = list(islice(reader, _MOST_ROWS + 1))
        except (csv.Error, ValueError) as caught:
            problem = caught
        else:
            sheets.append(Sheet("", [list(row) for row in rows], "." if delimiter == "," else ".,"))
    if not sheets:
        raise InputError(f"{path} is not a CSV table: {problem}")
    return sheets


def _workbook(data: bytes, path: StrPath) -> list[Sheet]:
    import zipfile

    import openpyxl

    def load(computed: bool) -> dict[str, list[tuple[object, ...]]]:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
        found: dict[str, list[tuple[object, ...]]] = {}
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some programs state a wrong size
                rows = sheet.iter_rows(min_row=1, max_row=_MOST_ROWS + 1, max_col=_MOST_COLUMNS)
                found[sheet.title] = [tuple(cell if cell.value is not None else None for cell in row) for row in rows]
        return found

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > _MOST_UNPACKED:
            raise ValueError(f"unpacked, it is larger than the limit of {_MOST_UNPACKED // 2**20} MiB")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = load(True), load(False)
            return [
                Sheet(name, [list(map(_cell, *pair)) for pair in zip(rows, formulas[name], strict=True)], ".,")
                for name, rows in values.items()
            ]
    except Exception as problem:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError(f"{path} is not an xlsx workbook that can be read: {problem}") from None


def _cell(computed: object, written: object) -> Cell:
    value = getattr(computed, "value", None)
    if value is None:
        return "" if written is None else Unusable("a formula with no saved result; open the file and save it again")
    if getattr(computed, "data_type", "") == "e":
        return Unusable(f"the error {value}")
    if isinstance(value, bool | str):
        return str(value)
    return value if isinstance(value, int | float) else Unusable(f"the date or time {value}")
