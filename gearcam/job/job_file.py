"""Reading and writing job files."""

import os
from contextlib import suppress
from pathlib import Path

from gearcam.files import StrPath, read_toml, write_file
from gearcam.findings import InputError
from gearcam.job.edit import Table
from gearcam.job.spec import FORMAT, Job
from gearcam.machine.machine_file import is_machine_path


def load_job(path: StrPath) -> Job:
    """Read a job file."""
    table = read_job_table(path)
    try:
        return Job.from_table(table)
    except InputError as problem:
        raise InputError(f"{path}: {problem}", problem.key) from None


def read_job_table(path: StrPath) -> Table:
    """A job file that flags or columns may still complete."""
    table = read_toml(path, FORMAT)
    cut = table.get("cut")
    if isinstance(cut, dict) and isinstance(cut.get("machine"), str) and is_machine_path(cut["machine"]):
        cut["machine"] = str(Path(path).absolute().parent / cut["machine"])
    return table


def job_text(job: Job, folder: StrPath = ".") -> str:
    """The job as TOML, for a file in `folder`."""
    import tomli_w

    table: Table = {"format": FORMAT} | job.dump()
    if job.cut.machine and is_machine_path(job.cut.machine):
        with suppress(ValueError):  # on Windows no relative path leads to another drive
            table["cut"]["machine"] = Path(os.path.relpath(job.cut.machine, folder)).as_posix()
    return tomli_w.dumps(table)


def save_job(job: Job, path: StrPath) -> Path:
    """Write a job file, in one step."""
    return write_file(path, job_text(job, Path(path).absolute().parent))
