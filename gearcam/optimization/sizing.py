"""The smallest standard pairs that hold, mesh and can be cut."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from gearcam.findings import InputError, Refusal
from gearcam.gear.spec import PITCH_KEYS, Gear
from gearcam.job.spec import Job
from gearcam.optimization.cutter import can_be_cut, setup_of
from gearcam.optimization.shifts import Shifted, good_shifts
from gearcam.strength.loaded_pair import LoadedPair, loaded_pair
from gearcam.strength.rating import judged_by_formulas
from gearcam.strength.verdict import Judged
from gearcam.units import INCH, Units

_MODULES = (0.5, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32)  # ISO 54, first choice
_PITCHES = (48, 32, 24, 20, 16, 12, 10, 8, 6, 5, 4, 3, 2.5, 2, 1.5, 1)
_PINIONS = (14, 17, 19, 21, 23, 25, 28, 31, 35)
_RATIO_ERROR = 0.02
_NARROWEST, _WIDEST = 6, 16  # modules; and never wider than the pinion is across
_MOST_SHIFT_SUM = 1.0


class Sized(NamedTuple):
    job: Job  # in millimeters
    pair: LoadedPair
    judged: Judged


def _bulk(sized: Sized) -> tuple[float, float]:
    tooth = sized.pair.teeth[0]
    return round(tooth.mesh.center_distance, 3), tooth.gear.face_width or 0


class Sizer:
    """`job` gives all but the sizes: the load, the material, the cut, and the gears' class and angle."""

    def __init__(self, job: Job, ratio: float, units: Units) -> None:
        self._job, self._ratio, self._setup = job, ratio, setup_of(job, units)
        self._width_step = INCH / 16 if units is Units.INCH else 1.0
        self._pitches = [{"module": size} for size in _MODULES]
        if units is Units.INCH:
            self._pitches = [{"diametral_pitch": size} for size in _PITCHES]
        self._shifts = cache(self._best_shifts)

    def candidates(self, distance: float | None) -> list[Sized]:
        """The nearest centers first, and of those the narrowest."""
        found = self._at_distance(distance) if distance else self._smallest()
        return sorted(found, key=_bulk)

    def _counts(self, pinion: int) -> tuple[int, int] | None:
        """Those of gear and mate; with no common factor if the ratio allows, so that each tooth meets every other."""
        exact = pinion * max(self._ratio, 1 / self._ratio)
        near = [count for count in range(int(exact) - 1, int(exact) + 3) if abs(count / exact - 1) <= _RATIO_ERROR]
        if not near:
            return None
        is_whole = abs(exact - round(exact)) < 1e-6
        wheel = (
            round(exact) if is_whole else min(near, key=lambda count: (math.gcd(count, pinion) > 1, abs(count - exact)))
        )
        return (pinion, wheel) if self._ratio >= 1 else (wheel, pinion)

    def _smallest(self) -> Iterator[Sized]:
        for counts in filter(None, map(self._counts, _PINIONS)):

            def holds(pitch: dict[str, float], counts: tuple[int, int] = counts) -> bool:
                return self._tried(counts, pitch, None, None) is not None

            for pitch in self._pitches[bisect_left(self._pitches, True, key=holds) :]:
                if sized := self._narrowest(counts, pitch, None):
                    yield sized
                    break

    def _at_distance(self, distance: float) -> Iterator[Sized]:
        for pitch in self._pitches:
            room = 2 * distance / Gear.from_table({"teeth": 20, **pitch}).pitch_module
            pinion = int(room / (1 + max(self._ratio, 1 / self._ratio)))
            for teeth in (pinion, pinion - 1) if 10 <= pinion <= 80 else ():
                exact = teeth * max(self._ratio, 1 / self._ratio)
                fitting = range(math.ceil(room - teeth - 2 * _MOST_SHIFT_SUM), math.floor(room - teeth + 0.6) + 1)
                wheel = min(fitting, key=lambda count: abs(count - exact))
                counts = (teeth, wheel) if self._ratio >= 1 else (wheel, teeth)
                if abs(wheel / exact - 1) <= _RATIO_ERROR and (sized := self._narrowest(counts, pitch, distance)):
                    yield sized

    def _best_shifts(self, counts: tuple[int, int], distance_in_modules: float | None) -> Shifted | None:
        like = self._job.member("gear").replace(**dict.fromkeys(PITCH_KEYS) | {"module": 1, "teeth": counts[0]})
        mate = (self._job.mate or like).replace(**dict.fromkeys(PITCH_KEYS) | {"module": 1, "teeth": counts[1]})
        return next(iter(good_shifts(like, mate, distance_in_modules)), None)

    def _narrowest(self, counts: tuple[int, int], pitch: dict[str, float], distance: float | None) -> Sized | None:
        widest = self._tried(counts, pitch, distance, None)
        if not widest or not all(can_be_cut(tooth, self._setup) for tooth in widest.pair.teeth):
            return None
        gear = widest.pair.teeth[0].gear
        if self._job.member("gear").face_width:
            return widest
        steps = range(
            math.ceil(_NARROWEST * gear.pitch_module / self._width_step),
            round((gear.face_width or 0) / self._width_step),
        )
        first = bisect_left(
            steps, True, key=lambda step: bool(self._tried(counts, pitch, distance, step * self._width_step))
        )
        return (first < len(steps) and self._tried(counts, pitch, distance, steps[first] * self._width_step)) or widest

    def _tried(
        self, counts: tuple[int, int], pitch: dict[str, float], distance: float | None, width: float | None
    ) -> Sized | None:
        """With no width, at the stated one or else the widest."""
        module = Gear.from_table({"teeth": 20, **pitch}).pitch_module
        if not (shifted := self._shifts(counts, distance and distance / module)):
            return None
        widest = max(min(_WIDEST, *counts) * module // self._width_step, 1) * self._width_step
        sizes = {"module": None, **pitch, "face_width": width or self._job.member("gear").face_width or widest}
        job = self._job.replace(gear=shifted.gear.replace(**sizes), mate=shifted.mate.replace(**sizes), pair={})
        with suppress(Refusal):
            pair = loaded_pair(job)
            try:
                judged = judged_by_formulas(pair)
            except InputError as problem:
                if problem.key in ("gear", "mate"):  # a bore leaves this pair too thin a rim
                    return None
                raise
            return Sized(job, pair, judged) if judged.verdict.holds else None
        return None
