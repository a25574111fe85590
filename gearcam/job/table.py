"""A table of jobs: finding its header, and giving each row's cells their keys."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from msgspec import Struct

from gearcam.files import StrPath
from gearcam.findings import InputError
from gearcam.gear.spec import Gear
from gearcam.job.cells import Cell, cell_value, decimal_marks
from gearcam.job.edit import Table, all_keys, edited, parse_value, short_names
from gearcam.job.sheets import Sheet, read_sheets
from gearcam.job.spec import Job
from gearcam.schema import did_you_mean
from gearcam.units import Units

_TITLE_ROWS = 30
_UNIT_NOTE = re.compile(r"\s*[(\[]\s*(mm|in|inch|deg|degrees|°|rpm)\s*[)\]]$", re.IGNORECASE)
_LENGTH_NOTES = {"mm": Units.MM, "in": Units.INCH, "inch": Units.INCH}


class Column(Struct, frozen=True):
    heading: str
    path: str | None  # None if it is ignored
    units: Units | None = None  # as the heading states them


class Row(Struct, frozen=True):
    number: int  # as the spreadsheet shows it
    name: str
    job: Job | None
    problem: InputError | None = None


class JobTable(Struct, frozen=True):
    columns: list[Column]
    rows: list[Row]

    def place(self, row: Row, key: str | None) -> str:
        """The row, and the column that holds a key if there is one."""
        for column in self.columns:
            if key and column.path and f".{column.path}".endswith(f".{key}"):
                return f"row {row.number}, column {column.heading!r}"
        return f"row {row.number}"


def read_job_rows(
    path: StrPath, base: Table, ignore: Collection[str], worksheet: str | None, encoding: str | None = None
) -> JobTable:
    """A cell wins over `base`, and an empty one leaves the base's value."""
    sheet, header = _find_header(path, worksheet, encoding)
    ignored = set(map(_squeezed, ignore))
    columns = [_column(str(cell).strip(), ignored) for cell in sheet.rows[header]]
    _check_columns(columns, ignored, path)
    body = {n: cells for n, cells in enumerate(sheet.rows[header + 1 :], header + 2) if any(map(_is_filled, cells))}
    if not body:
        raise InputError(f"{path} has no rows below its header")
    keyed = (
        (all_keys()[c.path], cell) for cells in body.values() for c, cell in zip(columns, cells, strict=False) if c.path
    )
    marks = decimal_marks(keyed) or sheet.usual_marks
    return JobTable(columns, [_row(number, cells, columns, base, marks) for number, cells in body.items()])


def listed_job_rows(rows: Iterable[object], base: Table, ignore: Collection[str]) -> JobTable:
    """A table in memory. Each row is a Job, a Gear or a dict of keys, and they count from 1."""
    if isinstance(rows, Mapping) or not isinstance(rows, Iterable):
        raise InputError(f"a table is a path, or a list with a dict or a Job for each row; not {type(rows).__name__}")
    listed = [_listed_row(number, row, base, ignore) for number, row in enumerate(rows, 1)]
    if not listed:
        raise InputError("the table has no rows")
    return JobTable([], listed)


def _listed_row(number: int, row: object, base: Table, ignore: Collection[str]) -> Row:
    if isinstance(row, Job | Gear):
        row = _by_path(row.dump() if isinstance(row, Job) else {"gear": row.dump()}) | _units_of(row)
    if not isinstance(row, Mapping):
        return Row(number, "", None, InputError(f"a row is a dict, a Job or a Gear, not {type(row).__name__}"))
    filled = {
        _paths().get(_squeezed(str(key)), str(key)): value
        for key, value in row.items()
        if key not in ignore and value is not None and _is_filled(value)
    }
    name = str(filled.get("name", "")).strip()
    try:
        # Text is read as a flag is, so that the rows of csv.DictReader serve.
        values = {key: parse_value(key, value) if isinstance(value, str) else value for key, value in filled.items()}
        return Row(number, name, Job.from_table(edited(base, values)))
    except InputError as problem:
        return Row(number, name, None, problem)


def _by_path(job: Table) -> Table:
    """The keys of its tables one by one, so that each table keeps what the base gives besides."""
    tables = {name: table for name, table in job.items() if isinstance(table, dict)}
    inner = {f"{name}.{key}": value for name, table in tables.items() for key, value in table.items()}
    return {name: value for name, value in job.items() if name not in tables} | inner


def _units_of(row: Job | Gear) -> Table:
    """A job keeps its own, even the default. A gear has none."""
    return {"units": row.units} if isinstance(row, Job) else {}


def _find_header(path: StrPath, worksheet: str | None, encoding: str | None) -> tuple[Sheet, int]:
    found: dict[str, tuple[int, Sheet, int]] = {}
    sheets = read_sheets(path, encoding)
    if worksheet and worksheet not in (names := [sheet.name for sheet in sheets]):
        raise InputError(f"{path} has no worksheet {worksheet!r}{did_you_mean(worksheet, names)}")
    for sheet in sheets:
        for index, cells in enumerate(sheet.rows[:_TITLE_ROWS] if worksheet in (None, sheet.name) else ()):
            known = sum(_column(str(cell).strip(), ()).path is not None for cell in cells)
            if known > found.get(sheet.name, (0,))[0]:
                found[sheet.name] = known, sheet, index
    if not found:
        raise InputError(f"{path} has no header row that names job keys, such as name, teeth and module")
    if len(found) > 1:
        raise InputError(f"{path} has jobs on the worksheets {', '.join(map(repr, found))}; pick one with --worksheet")
    return next(iter(found.values()))[1:]


def _squeezed(heading: str) -> str:
    return re.sub(r"[\s._-]", "", heading.casefold())


@cache
def _paths() -> dict[str, str]:
    names = {"m": "gear.module", "z": "gear.teeth", **short_names(), **{path: path for path in all_keys()}}
    return {_squeezed(name): path for name, path in names.items() if "." in path or not all_keys()[path].section}


def _column(heading: str, ignored: Collection[str]) -> Column:
    if _squeezed(heading) in ignored:
        return Column(heading, None)
    note = _UNIT_NOTE.search(heading)
    path = _paths().get(_squeezed(_UNIT_NOTE.sub("", heading)))
    units = _LENGTH_NOTES.get(note[1].lower()) if note else None
    if path and units and not all_keys()[path].is_length:
        return Column(heading, path if path.endswith(".module") and units is Units.MM else None)
    return Column(heading, path, units)


def _check_columns(columns: list[Column], ignored: Collection[str], path: StrPath) -> None:
    seen: dict[str, str] = {}
    for column in columns:
        if column.heading and not column.path and _squeezed(column.heading) not in ignored:
            hint = did_you_mean(column.heading.replace(" ", "_"), [*short_names(), *all_keys()]) or "."
            raise InputError(f"{path}: the column {column.heading!r} is no job key{hint} --ignore skips a column")
        if column.path in seen:
            raise InputError(f"{path}: the columns {seen[column.path]!r} and {column.heading!r} are the same key")
        if column.path:
            seen[column.path] = column.heading


def _is_filled(cell: Cell) -> bool:
    return bool(str(cell).strip())


def _row(number: int, cells: Sequence[Cell], columns: list[Column], base: Table, marks: str) -> Row:
    filled = {c.path: cell for c, cell in zip(columns, cells, strict=False) if c.path and _is_filled(cell)}
    name = str(filled.get("name", "")).strip()
    try:
        for index, cell in enumerate(cells):
            if _is_filled(cell) and not (index < len(columns) and columns[index].heading):
                raise InputError(f"cell {index + 1}, {cell!r:.40}, has no heading; is a decimal comma not quoted?")
        values: dict[str, Any] = {
            path: cell_value(all_keys()[path], path, cell, marks) for path, cell in filled.items()
        }
        job = Job.from_table(edited(base, values))
        for column in columns:
            if column.path in filled and column.units not in (None, job.units):
                raise InputError(f"the column is in {column.units}, but the job's units are {job.units}", column.path)
    except InputError as problem:
        return Row(number, name, None, problem)
    return Row(number, name, job)
