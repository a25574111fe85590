"""The setting that a control needs if it cuts each arc as chords, as GRBL does."""

import math

from gearcam.machine.rules import CHORD_STRAY
from gearcam.nc.words import comment_text
from gearcam.units import plain

FINEST = 1e-5  # mm: below this, GRBL's 32-bit numbers decide
_USUAL = 0.002  # mm: GRBL's default, than which nobody needs to be told to go coarser


def arc_note(number: int, setting: float = FINEST) -> str:
    return comment_text(f"needs arc tolerance, setting {number} = {plain(setting, 5)} mm or less")


def with_arc_setting(text: str, number: int, spare: float) -> str:
    """The header with the coarsest setting that stays within what the proof has left of the tolerance."""
    limit = min(max(spare / CHORD_STRAY, FINEST), _USUAL)
    digit = 10 ** math.floor(math.log10(limit) + 1e-9)
    return text.replace(arc_note(number), arc_note(number, math.floor(limit / digit + 1e-9) * digit))
