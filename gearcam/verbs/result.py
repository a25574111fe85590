"""What every verb returns."""

from dataclasses import dataclass, fields
from typing import Any

import msgspec

from gearcam.findings import Finding, errors
from gearcam.units import Units


@dataclass(frozen=True, kw_only=True)
class Result:
    """Lengths are in `units`. `str()` gives the summary that the command prints."""

    units: Units
    findings: tuple[Finding, ...] = ()

    @property
    def passed(self) -> bool:
        return not errors(self.findings)

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {field.name: msgspec.to_builtins(getattr(self, field.name)) for field in fields(self) if field.repr}
