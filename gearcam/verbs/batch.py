"""One program for each row of a table."""

from collections.abc import Collection
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import astuple, replace

from gearcam.codes import Code
from gearcam.files import FileNames, StrPath, check_outputs, make_folder, write_file, write_files
from gearcam.findings import Finding, InputError, Refusal, about, error, warning
from gearcam.job.edit import all_keys
from gearcam.job.spec import Job, Member
from gearcam.job.table import read_job_rows
from gearcam.machine.machine_file import load_machine
from gearcam.progress import Progress, unwatched
from gearcam.report.text import csv_text
from gearcam.verbs.common.result import Result
from gearcam.verbs.common.subject import Subject, table_of
from gearcam.verbs.common.workers import run_all
from gearcam.verbs.post import post

SUMMARY = "summary.csv"


class BatchRow(Struct, frozen=True):
    """A line of the summary. Its lengths are in its own units."""

    row: int = 0
    name: str = ""
    status: str = "failed"
    file: str | None = None
    machine: str | None = None
    units: str | None = None
    blocks: int | None = None
    minutes: float | None = None
    max_gouge: float | None = None
    max_excess: float | None = None
    message: str = ""


class _Outcome(Struct, frozen=True):
    figures: BatchRow = BatchRow()
    findings: tuple[Finding, ...] = ()
    texts: dict[str, str] = {}  # by what follows the stem in the name of each file
    key: str | None = None  # that is to blame


class Batch(Result, frozen=True, kw_only=True):
    rows: tuple[BatchRow, ...]
    summary: str  # the path of the summary table

    def __str__(self) -> str:
        return f"wrote {sum(bool(row.file) for row in self.rows)} of {len(self.rows)} programs, and {self.summary}"


def batch(
    table: StrPath,
    folder: StrPath,
    job: Subject = None,
    *,
    part: Member = "gear",
    ignore: Collection[str] = (),
    worksheet: str | None = None,
    encoding: str | None = None,
    executor: Executor | None = None,
    progress: Progress = unwatched,
    **keys: Any,
) -> Batch:
    """`job` and `keys` give what the columns do not. A bad row is an error among the findings."""
    base = table_of(job, keys)
    units = all_keys()["units"].check(base.get("units", "mm"))
    jobs, summary = read_job_rows(table, base, ignore, worksheet, encoding), Path(folder, SUMMARY)
    make_folder(folder)
    check_outputs([table], [summary])
    names = FileNames([Path(SUMMARY).stem, *([Path(table).stem] if Path(table).parent.samefile(folder) else [])])
    stems = [names.claim(row.name or f"row-{row.number}", f"row-{row.number}") for row in jobs.rows]
    outcomes = {index: _failed(row.problem) for index, row in enumerate(jobs.rows) if row.problem}
    good = [(index, row.job) for index, row in enumerate(jobs.rows) if row.job]
    for done, outcome in run_all(partial(_post, part), [job for _, job in good], executor, progress, "posting"):
        index = good[done][0]
        outcomes[index] = _saved(outcome, Path(folder), stems[index])
    rows, findings = [], list[Finding]()
    for index, row in enumerate(jobs.rows):
        placed = about(jobs.place(row, outcomes[index].key), outcomes[index].findings)
        message = "; ".join(map(str, placed))
        rows.append(replace(outcomes[index].figures, row=row.number, name=row.name, message=message))
        findings += placed
    write_file(summary, csv_text(BatchRow.__struct_fields__, map(astuple, rows)).encode("utf-8-sig"))
    return Batch(units=units, findings=tuple(findings), rows=tuple(rows), summary=str(summary))


def _post(part: Member, job: Job) -> _Outcome:
    try:
        program = post(job, part=part)
    except InputError as problem:
        return _failed(problem)
    except Refusal as refusal:
        return _Outcome(findings=refusal.findings)
    figures = BatchRow(
        status="ok",
        machine=program.machine,
        units=program.units.value,
        blocks=program.blocks,
        minutes=program.minutes,
        max_gouge=program.verification.max_gouge,
        max_excess=program.verification.max_excess,
    )
    findings = program.findings
    if program.unused_keys:
        findings += (warning(Code.UNUSED_KEY, f"not used here: {', '.join(program.unused_keys)}"),)
    paths = program.paths(f"_{load_machine(job.cut.machine).output.extension}")
    return _Outcome(figures, findings, {path.name[1:]: text for path, text in zip(paths, program.texts, strict=True)})


def _failed(problem: InputError) -> _Outcome:
    return _Outcome(findings=(error(Code.BAD_INPUT, str(problem)),), key=problem.key)


def _saved(outcome: _Outcome, folder: Path, stem: str) -> _Outcome:
    if not outcome.texts:
        return outcome
    files = {folder / (stem + ending): text for ending, text in outcome.texts.items()}
    try:
        if links := [path for path in files if path.is_symlink()]:
            raise InputError(f"{links[0]} is a link, which may lead out of the folder")
        write_files(files)
    except InputError as problem:
        return _failed(problem)
    return _Outcome(replace(outcome.figures, file=" ".join(path.name for path in files)), outcome.findings)
