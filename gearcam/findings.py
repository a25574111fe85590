"""What a check has to say, and the two ways in which gearcam says no."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from gearcam.codes import Code
from gearcam.units import Units


class Severity(StrEnum):
    WARNING = "warning"
    ERROR = "error"


class Finding(Struct, frozen=True, omit_defaults=True):
    """One result of a check. The code is stable; the message is for people."""

    code: Code
    severity: Severity
    message: str
    line: int | None = None
    tooth: int | None = None
    cure: dict[str, Any] | None = None  # job keys and the values that mend it

    place: tuple[float, float] | None = None  # X and Y, in the job's units

    def __hash__(self) -> int:
        return hash((self.code, self.severity, self.message))

    def at(self, point: complex, units: Units) -> "Finding":
        return replace(self, place=(round(point.real / units.mm, 4), round(point.imag / units.mm, 4)))

    def cured_by(self, **keys: Any) -> "Finding":
        return replace(self, cure=keys)

    def __str__(self) -> str:
        return f"{self.severity} [{self.code}]: {self.message}"


def error(code: Code, message: str, line: int | None = None, tooth: int | None = None) -> Finding:
    return Finding(code, Severity.ERROR, _placed(message, line, tooth), line, tooth)


def warning(code: Code, message: str, line: int | None = None, tooth: int | None = None) -> Finding:
    return Finding(code, Severity.WARNING, _placed(message, line, tooth), line, tooth)


def as_warning(finding: Finding) -> Finding:
    return replace(finding, severity=Severity.WARNING)


def _placed(message: str, line: int | None, tooth: int | None) -> str:
    places = [f"{name} {number}" for name, number in (("line", line), ("tooth", tooth)) if number is not None]
    return f"{', '.join(places)}: {message}" if places else message


def errors(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity is Severity.ERROR]


def about(subject: str, findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """The same findings, each saying which gear it means."""
    return tuple(replace(finding, message=f"{subject}: {finding.message}") for finding in findings)


def is_about(subject: str, finding: Finding) -> bool:
    return finding.message.startswith(f"{subject}: ")


class GearcamError(Exception):
    """The base of every error that gearcam raises on purpose."""


class InputError(GearcamError, ValueError):
    """A value, key or file that cannot be used: exit code 2. `key` names the job key, if one is to blame."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class Refusal(GearcamError):
    """The input is well formed, but the gear, the cut or the program fails a check: exit code 1."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings

    def __str__(self) -> str:
        return "; ".join(finding.message for finding in errors(self.findings))


def refuse_errors(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Pass warnings through, and raise if there is an error among them."""
    findings = tuple(findings)
    if errors(findings):
        raise Refusal(*findings)
    return findings
