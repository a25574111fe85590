"""What a material endures, by the classes of ISO 6336-5:2016. Stresses are in MPa."""

import re
from enum import Enum, auto
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import Struct

from gearcam.files import read_toml
from gearcam.findings import InputError
from gearcam.job.duty import USUAL_MODULUS, Material, Quality, SteelKind
from gearcam.schema import did_you_mean

_CORE_HARDNESS = 300  # HV


class Group(Enum):
    SOFT = auto()
    HARDENED = auto()
    NITRIDED = auto()
    IRON = auto()


class _Class(NamedTuple):
    """Each limit is a slope and a constant over the hardness, for the qualities ML, MQ and ME."""

    group: Group
    hardness: tuple[float, float] | None
    flank: tuple[tuple[float, float], ...]
    root: tuple[tuple[float, float], ...]
    modulus: float = 206.0  # GPa


def _fixed(*limits: float) -> tuple[tuple[float, float], ...]:
    return tuple((0.0, limit) for limit in limits)


_CLASSES = {
    SteelKind.NORMALIZED: _Class(
        Group.SOFT, (110, 210), ((1, 190), (1, 190), (1.52, 250)), ((0.455, 69), (0.455, 69), (0.386, 147))
    ),
    SteelKind.CAST: _Class(
        Group.SOFT,
        (140, 210),
        ((0.986, 131), (0.986, 131), (1.143, 237)),
        ((0.313, 62), (0.313, 62), (0.254, 137)),
        202,
    ),
    SteelKind.GRAY_IRON: _Class(
        Group.IRON, (150, 240), ((1.033, 132), (1.033, 132), (1.465, 122)), ((0.256, 8), (0.256, 8), (0.2, 53)), 126
    ),
    SteelKind.NODULAR_IRON: _Class(
        Group.SOFT, (175, 300), ((1.434, 211), (1.434, 211), (1.5, 250)), ((0.35, 119), (0.35, 119), (0.38, 134)), 173
    ),
    SteelKind.TEMPERED_CARBON: _Class(
        Group.SOFT, (135, 210), ((0.963, 283), (0.925, 360), (0.838, 432)), ((0.25, 108), (0.24, 163), (0.283, 202))
    ),
    SteelKind.TEMPERED_ALLOY: _Class(
        Group.SOFT, (200, 360), ((1.313, 188), (1.313, 373), (2.213, 260)), ((0.423, 104), (0.425, 187), (0.358, 231))
    ),
    SteelKind.INDUCTION_HARDENED: _Class(
        Group.HARDENED,
        (500, 615),
        ((0.74, 602), (0.541, 882), (0.505, 1013)),
        ((0.305, 76), (0.138, 290), (0.271, 237)),
    ),
    SteelKind.CASE_HARDENED: _Class(Group.HARDENED, None, _fixed(1300, 1500, 1650), _fixed(312, 425, 525)),
    SteelKind.NITRIDING_STEEL: _Class(Group.NITRIDED, None, _fixed(1125, 1250, 1450), _fixed(270, 420, 468)),
    SteelKind.NITRIDED: _Class(Group.NITRIDED, None, _fixed(788, 998, 1217), _fixed(258, 363, 432)),
}
_MOST_INDUCTION_ROOT = 369  # at MQ


class Endurance(Struct, frozen=True, kw_only=True):
    name: str
    kind: SteelKind
    group: Group
    flank_limit: float  # sigma_Hlim
    root_limit: float  # sigma_Flim
    hardness: float | None
    yield_strength: float | None
    modulus: float  # MPa
    poisson_ratio: float

    @property
    def has_case(self) -> bool:
        return self.group in (Group.HARDENED, Group.NITRIDED)


def endurance_of(material: Material) -> Endurance:
    """Stated keys win over the grade's."""
    named = _grade(material) if material.grade else {}
    stated = Material.from_table(named | material.dump())
    kind, hardness = stated.kind, stated.hardness
    if not kind and not (stated.root_limit and stated.flank_limit):
        raise InputError("the material needs a grade, a kind, or both root_limit and flank_limit", "material.grade")
    kind = kind or SteelKind.TEMPERED_ALLOY
    if stated.hardened_before_cutting and _CLASSES[kind].group in (Group.HARDENED, Group.NITRIDED):
        if kind is SteelKind.INDUCTION_HARDENED or not hardness:
            hardness = material.hardness or _CORE_HARDNESS
        kind = SteelKind.TEMPERED_ALLOY
    row, quality = _CLASSES[kind], list(Quality).index(stated.quality)
    is_known = not row.hardness or (hardness and row.hardness[0] <= hardness <= row.hardness[1])
    if row.hardness and not is_known and not (stated.root_limit and stated.flank_limit):
        within = f"a hardness from {row.hardness[0]} to {row.hardness[1]}"
        raise InputError(
            f"ISO 6336-5 rates {kind} at {within}; give that, or root_limit and flank_limit", "material.hardness"
        )
    flank, root = (slope * (hardness or 0) + constant for slope, constant in (row.flank[quality], row.root[quality]))
    if kind is SteelKind.INDUCTION_HARDENED and stated.quality is Quality.MQ:
        root = min(root, _MOST_INDUCTION_ROOT)
    return Endurance(
        name=stated.grade or (str(kind) if stated.kind else "as stated"),
        kind=kind,
        group=row.group,
        flank_limit=stated.flank_limit or flank,
        root_limit=stated.root_limit or root,
        hardness=hardness,
        yield_strength=stated.yield_strength,
        modulus=1000 * (row.modulus if stated.modulus == USUAL_MODULUS else stated.modulus),
        poisson_ratio=stated.poisson_ratio,
    )


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_,-]", "", name.casefold())


def _rows(path: Path) -> dict[str, dict[str, Any]]:
    rows = read_toml(path, 1).get("grades")
    if not isinstance(rows, list) or not all(
        isinstance(row, dict) and isinstance(row.get("names"), list) for row in rows
    ):
        raise InputError(f"{path} needs [[grades]] tables, each with a list of names", "material.library")
    return {str(name): {key: row[key] for key in row if key != "names"} for row in rows for name in row["names"]}


@cache
def _built_in() -> dict[str, dict[str, Any]]:
    return _rows(Path(__file__).with_name("grades.toml"))


def _grade(material: Material) -> dict[str, Any]:
    known = _built_in() | (_rows(Path(material.library)) if material.library else {})
    by_spelling = {_squeezed(name): keys for name, keys in known.items()}
    if (keys := by_spelling.get(_squeezed(material.grade or ""))) is not None:
        return keys
    if material.kind or (material.root_limit and material.flank_limit):
        return {}
    hint = did_you_mean(material.grade or "", known) or f". The grades are {', '.join(known)}"
    raise InputError(
        f"no limits are published here for {material.grade!r}; give root_limit and flank_limit{hint}", "material.grade"
    )
