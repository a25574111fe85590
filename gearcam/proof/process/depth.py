"""How deep an end mill goes: in all, against its flutes, and at each step."""

from collections.abc import Iterator

import numpy as np

from gearcam.codes import Code
from gearcam.curves.segment import Indices
from gearcam.findings import Finding, warning
from gearcam.proof.engagement import has_gone_before
from gearcam.proof.walk import Walk

USUAL_REACH = 8  # diameters: about the longest reach in the makers' catalogs of small end mills (Kyocera SGS, 2021)


def too_deep(walk: Walk) -> Iterator[Finding]:
    stock, thickness, allowed = walk.stock, walk.setup.thickness, walk.break_through
    if not thickness or allowed is None or not len(stock):
        return
    deepest = int(stock.lowest.argmin())
    below = -float(stock.lowest[deepest]) - thickness
    if below > allowed + 2 * walk.setup.step:  # the depth and the header are each rounded
        message = f"the tool goes {walk.show(below)} below the stock; break_through is {walk.show(allowed)}"
        yield walk.error(Code.TOO_DEEP, message, int(stock.order[deepest]))


def beyond_flutes(walk: Walk) -> Iterator[Finding]:
    for cutter in walk.cutters:
        visits = visits_of(walk, cutter)
        deepest = visits[walk.stock.lowest[visits].argmin()]
        depth, move = -float(walk.stock.lowest[deepest]), int(walk.stock.order[deepest])
        _, flutes = _stated(walk, cutter, "flute_length")
        diameter, key = 2 * float(walk.stock.radii[walk.stock.path[deepest]]), _key(walk, cutter, "flute_length")
        cuts = f"the tool of {walk.show(diameter)} cuts {walk.show(depth)} deep"
        if flutes and depth > flutes + walk.setup.step:
            yield walk.error(Code.FLUTES_TOO_SHORT, f"{cuts}; {key} is {walk.show(flutes)}", move)
        elif not flutes and depth > USUAL_REACH * diameter:
            message = f"{cuts}, and few of that size reach beyond {walk.show(USUAL_REACH * diameter)}; give {key}"
            yield warning(Code.FLUTES_TOO_SHORT, message, walk.trace.moves[move].line)


def step_too_deep(walk: Walk) -> Iterator[Finding]:
    stock, slack = walk.stock, 2 * walk.setup.step  # two levels are each rounded
    for cutter in walk.cutters:
        source, step = _stated(walk, cutter, "step_down")
        if not step:
            continue
        visits = _visits_beyond(walk, cutter, step + slack)
        depths = walk.engagement.of(visits).depths
        if depths.max(initial=0) > step + slack:
            worst = int(np.argmax(depths > depths.max() - slack))
            message = f"the tool cuts {walk.show(float(depths[worst]))} deep at once; {source} allows {walk.show(step)}"
            yield walk.error(Code.STEP_TOO_DEEP, message, int(stock.order[visits[worst]]))


def cut_too_heavy(walk: Walk) -> Iterator[Finding]:
    """No tool meets more stock at once than in its own slot. So a light cut may go deep."""
    stock, slack = walk.stock, 2 * walk.setup.step
    for cutter in walk.cutters:
        source, slot = _stated(walk, cutter, "slot_depth")
        if not slot:
            continue
        visits = _visits_beyond(walk, cutter, slot + slack)
        met = walk.engagement.of(visits)
        step = _stated(walk, cutter, "step_down")[1] or np.inf
        loads = np.where(met.depths > step + slack, 0, met.slot_depths)  # those are reported as too deep
        if loads.max(initial=0) > slot + slack:
            meets = f"the tool meets as much stock as in a slot {walk.show(float(loads.max()))} deep"
            worst = int(stock.order[visits[np.argmax(loads > loads.max() - slack)]])
            yield walk.error(Code.CUT_TOO_HEAVY, f"{meets}; {source} allows {walk.show(slot)}", worst)


def visits_of(walk: Walk, cutter: int | None) -> Indices:
    return np.flatnonzero(walk.stock.is_cutting & (walk.stock.cutters == (cutter or 0)))


def _visits_beyond(walk: Walk, cutter: int | None, depth: float) -> Indices:
    """Those that may meet more than this depth of stock."""
    visits = visits_of(walk, cutter)
    return visits[~has_gone_before(walk.stock, visits, depth)]


def _stated(walk: Walk, cutter: int | None, name: str) -> tuple[str, float]:
    """The first source that gives this length of a cutter's duty, and the length; 0 if none does."""
    return next(((source, value) for source, duty in walk.duties(cutter) if (value := getattr(duty, name))), ("", 0.0))


def _key(walk: Walk, cutter: int | None, name: str) -> str:
    return f"rough_{name}" if walk.is_rougher(cutter) else name
