"""Where a job stands among the limits of its design space."""

from collections.abc import Iterator
from pathlib import Path
from typing import Unpack

import numpy as np

from gearcam.files import StrPath, write_file
from gearcam.findings import InputError
from gearcam.gear.as_drawn import refuse_drawn
from gearcam.job.slips import GEOMETRY, idle_key_findings
from gearcam.job.spec import Member
from gearcam.keywords import MapKeywords
from gearcam.optimization.design_space import Plane, planes_of
from gearcam.report.text import csv_text
from gearcam.units import Units
from gearcam.verbs.common.result import Result
from gearcam.verbs.common.subject import Subject, job_of


class DesignMap(Result, frozen=True, kw_only=True):
    size: int
    feasible_shares: dict[str, float]  # of each map, by the keys along its axes
    _planes: tuple[Plane, Plane]
    _name: str

    def write_plot(self, path: StrPath) -> Path:
        """Both maps, as PNG or SVG."""
        from gearcam.report.plots.design_map import map_figure
        from gearcam.report.plots.figures import save

        return save(map_figure(self._planes, self._name), path)

    def write_csv(self, path: StrPath) -> Path:
        """A row for each point of each map, with every margin."""
        headings = ["x_key", "y_key", "x", "y", "feasible", *self._planes[0].margins]
        return write_file(path, csv_text(headings, (row for plane in self._planes for row in _rows(plane))))

    def __str__(self) -> str:
        return "\n".join(
            f"{axes}: {share:.0%} of {self.size} by {self.size} points are feasible"
            for axes, share in self.feasible_shares.items()
        )


def design_map(
    job: Subject = None, *, part: Member = "gear", size: int = 200, **keys: Unpack[MapKeywords]
) -> DesignMap:
    """Dedendum against rack radius, and teeth against pressure angle, for a trochoid root."""
    if not 10 <= size <= 1000:
        raise InputError(f"size must be from 10 to 1000, not {size}")
    job = job_of(job, keys)
    refuse_drawn(job.gear, job.mate)
    metric = job.in_units(Units.MM)
    gear, mate = (
        (metric.member(part), metric.member("gear")) if part == "mate" else (metric.member("gear"), metric.mate)
    )
    planes = planes_of(gear, mate, size)
    shares = {" against ".join(plane.names[::-1]): float(plane.feasible.mean()) for plane in planes}
    idle = idle_key_findings(job, keys, GEOMETRY, "the map")
    return DesignMap(
        units=job.units, findings=tuple(idle), size=size, feasible_shares=shares, _planes=planes, _name=job.name
    )


def _rows(plane: Plane) -> Iterator[list[object]]:
    columns = [*np.meshgrid(plane.x, plane.y), plane.feasible, *plane.margins.values()]
    for row in np.stack([column.ravel() for column in columns], axis=1).tolist():
        yield [*plane.names, *row]
