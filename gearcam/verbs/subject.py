"""What every verb starts from: a gear or a job, and keys that change it."""

import os
from collections.abc import Mapping
from typing import Any

from gearcam.findings import InputError
from gearcam.gear.spec import Gear
from gearcam.job.edit import Table, edited
from gearcam.job.job_file import read_job_table
from gearcam.job.spec import Job

Subject = Gear | Job | str | os.PathLike[str] | None
"""A gear, a job, or the path of a job file. With None, the keys say it all."""


def table_of(subject: Subject, keys: Mapping[str, Any]) -> Table:
    if isinstance(subject, Job):
        return edited(subject.dump(), keys)
    if isinstance(subject, Gear):  # it has no units of its own, so they are not converted
        return edited({"units": keys.get("units") or "mm", "gear": subject.dump()}, keys)
    if isinstance(subject, str | os.PathLike):
        return edited(read_job_table(subject), keys)
    if subject is not None:
        raise InputError(f"expected a Gear, a Job or the path of a job file, not {type(subject).__name__}")
    return edited({}, keys)


def job_of(subject: Subject, keys: Mapping[str, Any]) -> Job:
    if isinstance(subject, Job) and not keys:
        return subject
    table = table_of(subject, keys)
    if subject is None and "gear" not in table:
        raise InputError("no gear is given: name a job file, or give module (-m) and teeth (-z)", "gear")
    return Job.from_table(table)
