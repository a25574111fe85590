"""Starting speeds, feeds and depths from the stock's material, and the pace of a wire in it."""

import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gearcam.files import read_toml
from gearcam.findings import InputError
from gearcam.machine.spec import FORMAT, Machine, StockMaterial
from gearcam.schema import did_you_mean

_SMALL_TOOL = 3.0  # mm: a smaller one slots only this share as deep (Kyocera SGS, 2021)
_SMALL_TOOL_DEPTH = 0.6
_PLUNGE = 1 / 3  # of the feed
_SPELLINGS = {"aluminium": "aluminum", "steel": "mild-steel"}

# Steel with 0.25 mm brass wire, by height in mm. These are judgement, not a maker's figures.
_HEIGHTS = (5, 10, 20, 50, 100, 150)
_ROUGH_RATES = (45, 70, 100, 125, 105, 80)  # mm^2 a minute
_SKIM_FEEDS = (10, 9, 8, 6, 4, 3)  # mm a minute


class Start(NamedTuple):
    speed: int
    feed: float
    plunge_feed: float
    slot_depth: float


@cache
def built_in_materials() -> tuple[StockMaterial, ...]:
    rows = read_toml(Path(__file__).with_name("materials.toml"), FORMAT)["materials"]
    return tuple(map(StockMaterial.from_table, rows))


def material_named(name: str, machine: Machine) -> StockMaterial:
    known = {_plain(material.name): material for material in (*built_in_materials(), *machine.materials)}
    material = known.get(_plain(name)) or known.get(_SPELLINGS.get(_plain(name), ""))
    if not material:
        hint = did_you_mean(name, known) or f"; give one of {', '.join(known)}, or add it to the machine file"
        raise InputError(f"unknown stock_material {name!r}{hint}", "cut.stock_material")
    return material


def _plain(name: str) -> str:
    return "-".join(name.lower().replace("_", " ").split())


def starting_values(
    material: StockMaterial, machine: Machine, diameter: float, flutes: int | None, stated_speed: int | None
) -> Start:
    """Where the spindle or the job sets the speed, the chip stays the same and the feed follows."""
    if not (material.cutting_speed and material.chip):
        raise InputError(f"{material.name} has no figures for milling", "cut.stock_material")
    limits = machine.limits
    ideal = float(f"{1000 * material.cutting_speed / (math.pi * diameter):.2g}")
    speed = stated_speed or int(max(min(ideal, limits.most_rpm), limits.least_rpm))
    feed = float(f"{speed * (flutes or material.flutes) * material.chip * diameter:.2g}")
    feed = min(feed, limits.rapid_feed)
    depth = material.slot_depth * diameter * limits.stiffness * (_SMALL_TOOL_DEPTH if diameter < _SMALL_TOOL else 1)
    return Start(speed, feed, float(f"{_PLUNGE * feed:.2g}"), float(f"{depth:.2g}"))


def wire_feed(height: float, is_skim: bool, material: StockMaterial | None, machine: Machine) -> float:
    """In mm a minute. A measured rate takes the place of the table, and of the material's factor."""
    table_rate = float(np.interp(height, _HEIGHTS, _ROUGH_RATES))
    factor = material.wire_rate or 1.0 if material else 1.0
    if machine.limits.cutting_rate:
        factor = machine.limits.cutting_rate / table_rate
    if is_skim:
        return factor * float(np.interp(height, _HEIGHTS, _SKIM_FEEDS))
    return factor * table_rate / max(height, 1.0)  # in foil, the servo is the limit
