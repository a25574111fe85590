"""How far the cut lies from the exact part, over every tooth and both ways."""

import numpy as np
from msgspec import Struct

from gearcam.curves.curve import chain_at, chain_stations
from gearcam.curves.outline import Outline
from gearcam.curves.segment import Floats, Indices, Points
from gearcam.gear.part import Part
from gearcam.proof.cuts import Cuts

_MOST_SAMPLES = 1_500_000
_BAND = 0.02  # mm beyond the cutter within which distances are exact


class Samples(Struct, frozen=True):
    """Points of an outline, a row for each period."""

    outline: Outline
    stations: Floats
    points: Points


class Measured(Struct, frozen=True):
    """A signed distance at each of some points, and the index of the move that it is measured to."""

    points: Points
    values: Floats
    moves: Indices

    @staticmethod
    def joined(*parts: "Measured") -> "Measured":
        return Measured(
            *(np.concatenate([getattr(part, name) for part in parts]) for name in Measured.__struct_fields__)
        )


def sample(outline: Outline, tolerance: float, radius: float) -> Samples:
    """About nine points to each fitted arc, and none farther apart than the cutter is wide."""
    length = sum(curve.length for curve in outline.period) * outline.repeats
    stations = chain_stations(outline.period, tolerance / 3, max(radius, length / _MOST_SAMPLES))[:-1]
    return Samples(outline, stations, np.outer(outline.turns, chain_at(outline.period, stations).points))


def stock_on(points: Points, cuts: Cuts, looks_far: bool = True) -> Measured:
    """From points of the outline to the nearest cut: stock if positive, a gouge if negative."""
    values, moves = np.full(len(points), np.inf), np.full(len(points), -1, np.intp)

    def measure(rows: Indices, is_far: bool) -> None:
        for radius in set(cuts.radii.tolist()):
            same = cuts if cuts.radii.min() == cuts.radii.max() else cuts.chosen(cuts.radii == radius)
            distances, owners = (same.table.nearest if is_far else same.table.nearby)(points[rows], radius + _BAND)
            won = distances - radius < values[rows]
            values[rows[won]], moves[rows[won]] = distances[won] - radius, same.order[owners[won]]

    measure(np.arange(len(points)), False)
    if looks_far and (values > _BAND).any():
        measure(np.flatnonzero(values > _BAND), True)
    return Measured(points, values, moves)


def between_strangers(samples: Samples, moves: Indices) -> tuple[Floats, Points]:
    """More samples wherever two neighbors were cut by moves that do not follow each other.

    A path can leave a short stretch out only by going away and coming back.
    """
    jumps = np.flatnonzero(np.abs(np.roll(moves, -1) - moves) > 3)[:5000]
    periods, columns = np.divmod(jumps, len(samples.stations))
    edges = np.append(samples.stations, len(samples.outline.period))
    stations = edges[columns, None] + np.diff(edges)[columns, None] * np.linspace(0, 1, 17)[1:-1]
    points = chain_at(samples.outline.period, stations.ravel()).points.reshape(stations.shape)
    return stations.ravel(), (points * samples.outline.turns[periods, None]).ravel()


def path_clearance(cuts: Cuts, part: Part) -> Measured:
    """From points of the path to the part, less the cutter. It finds a path on the wrong side too."""
    table = cuts.table
    spacing = max(part.tooth.profile.module, table.lengths.sum() / _MOST_SAMPLES)
    points, _, owners = table.samples((table.lengths / spacing).astype(np.intp) + 2)
    clearances = part.clearance(points, cuts.radii.max(initial=0) + _BAND)
    return Measured(points, clearances - cuts.radii[owners], cuts.order[owners])
