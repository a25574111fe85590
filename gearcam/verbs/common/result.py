"""What every verb returns."""

from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import asdict

from gearcam.files import StrPath, write_file
from gearcam.findings import Finding, errors
from gearcam.job.job_file import job_text
from gearcam.job.spec import Job
from gearcam.units import Units


class Result(Struct, frozen=True, kw_only=True):
    """Lengths are in `units`. `str()` gives the summary that the command prints."""

    units: Units
    findings: tuple[Finding, ...] = ()

    @property
    def passed(self) -> bool:
        return not errors(self.findings)

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {name: msgspec.to_builtins(value) for name, value in self._shown().items()}

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self._shown().items())})"

    def _shown(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if not name.startswith("_")}


class JobResult(Result, frozen=True, kw_only=True):
    """A result that is a new job."""

    _job: Job
    _source: StrPath | None = None  # the job file that it was made from

    @property
    def job(self) -> Job:
        return self._job

    def write(self, path: StrPath) -> Path:
        """The complete job file."""
        return write_file(path, self._text(Path(path).absolute().parent))

    def _text(self, folder: StrPath = ".") -> str:
        return job_text(self._job, folder, self._source)
