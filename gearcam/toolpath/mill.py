"""Mill and router: the bore, then roughing, then finishing, each in depth passes."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec import Struct

from gearcam.codes import Code
from gearcam.curves.reach import NoRoom
from gearcam.curves.segment import Segment, reverse
from gearcam.findings import InputError, Refusal, error
from gearcam.gear.part import Part
from gearcam.machine.cut import Direction, Entry
from gearcam.machine.setup import SKIN, Setup
from gearcam.toolpath.budget import Budget
from gearcam.toolpath.clearing import STEPOVER, clearing_path, first_circle
from gearcam.toolpath.descent import descend, entry_loop, just_above, levels, plunge, safe_height
from gearcam.toolpath.leads import Lap, control_can_lead, make_lap
from gearcam.toolpath.mill_tabs import check_tabs, over_tabs, tab_top, tabbed_pieces
from gearcam.toolpath.peel import peel_path
from gearcam.toolpath.steps import LoadTool, Note, Rapid, Repeat, Run, Step, Stop, Switch, turned
from gearcam.toolpath.track import Station, Track, contour


class EndMill(Struct, frozen=True):
    number: int
    radius: float
    levels: list[float]
    feed: float | None
    speed: int
    step_down: float

    def load(self, over: complex) -> LoadTool:
        return LoadTool(self.number, 2 * self.radius, self.speed, over, self.feed, self.step_down)


def mill_steps(part: Part, faces: Sequence[Track], budget: Budget, setup: Setup) -> Iterator[Step]:
    cut, finisher = setup.cut, _finisher(setup)
    if cut.tabs:
        check_tabs(part.tooth.profile, setup)
    *bores, teeth = (_lap(face, finisher, setup) for face in faces)
    entry = teeth.scrap_point(Station(0))
    for bore in bores:
        yield from _bore(bore, finisher, budget, setup)
    if not setup.is_roughed:
        yield from (Note("teeth"), Rapid(entry) if bores else finisher.load(entry))
        yield from _teeth(teeth, finisher, part, True, setup)
        return
    rougher = _rougher(setup)
    rough = _rough_lap(teeth, rougher, budget, setup)
    yield from (Note("teeth, roughing"), rougher.load(rough.scrap_point(Station(0))))
    yield from _teeth(rough, rougher, part, True, setup)
    peel = peel_path(rough.track, rougher.radius, finisher.radius, _climbs(setup), setup)
    yield from (Note("teeth, finishing"), finisher.load(peel[0].start if peel else entry))
    if peel:
        yield from (*_peel_gaps(peel, teeth.track, finisher, setup), Rapid(entry))
    yield from _teeth(teeth, finisher, part, False, setup)


def _finisher(setup: Setup) -> EndMill:
    cut, radius = setup.cut, setup.radii[setup.tool_number]
    step = cut.step_down or radius
    return EndMill(setup.tool_number, radius, levels(step, setup), cut.feed, cut.spindle_speed or 0, step)


def _rougher(setup: Setup) -> EndMill:
    cut, radius = setup.cut, setup.radii[setup.rough_tool_number]
    step = cut.rough_step_down or cut.step_down or radius
    speed = cut.rough_spindle_speed or cut.spindle_speed or 0
    return EndMill(setup.rough_tool_number, radius, levels(step, setup), cut.rough_feed or cut.feed, speed, step)


def _climbs(setup: Setup) -> bool:
    """With a clockwise spindle, a climbing tool runs on the left: against the direction of a track."""
    return setup.cut.direction is not Direction.CONVENTIONAL


def _lap(face: Track, tool: EndMill, setup: Setup) -> Lap:
    return make_lap(face, tool.radius, setup, control_can_lead(face, tool.radius, setup))


def _rough_lap(finish: Lap, tool: EndMill, budget: Budget, setup: Setup) -> Lap:
    bite, outline, units = setup.max_bite, finish.track.outline, setup.units
    stock = 0.4 * bite if setup.cut.rough_stock is None else setup.cut.rough_stock
    if bite > (setup.cut.tool_diameter or 0):
        raise InputError("max_bite must not be more than tool_diameter", "cut.max_bite")
    if stock > 0.7 * bite:
        message = f"rough_stock must be at most {units.at_most(0.7 * bite)}, which is 0.7 of max_bite"
        raise InputError(message, "cut.rough_stock")
    standoff = tool.radius + stock
    try:
        if outline.is_hole and standoff > 0.95 * outline.r_start:
            raise NoRoom
        face = contour(outline, standoff, max(budget.fit, stock / 8), setup.offset_by_computer())
    except NoRoom:
        limit = units.at_most(2 * (0.95 * outline.r_start - stock))
        raise Refusal(error(Code.TOOL_TOO_LARGE, f"the roughing tool does not fit in the ring; {limit} does")) from None
    # Its leads reach as far out as the finishing tool's, which then goes down in cleared space.
    return make_lap(face, standoff, setup, False, finish.away)


def _bore(lap: Lap, tool: EndMill, budget: Budget, setup: Setup) -> Iterator[Step]:
    outline, backward = lap.track.outline, _climbs(setup)
    stepover = min(STEPOVER * tool.radius, setup.max_bite) if setup.is_roughed else STEPOVER * tool.radius
    path = clearing_path(outline, tool.radius, stepover, backward, budget.fit, setup)
    scrap, finish = lap.scrap_point(Station(0)), lap.full_run(tool.feed)
    level = (
        Run((*path, Segment(path[-1].end, scrap)), tool.feed),
        finish.reversed() if backward else finish,
        Run((Segment(scrap, path[0].start),), tool.feed),
    )
    helix = [] if setup.cut.entry is Entry.PLUNGE else first_circle(outline, tool.radius, backward)
    yield from (Note("bore"), tool.load(path[0].start), just_above(setup))
    for top, z in pairwise([0.0, *tool.levels]):
        yield from (*descend(helix, top, z, tool.feed, setup), *level)
    yield safe_height(setup)


def _teeth(lap: Lap, tool: EndMill, part: Part, is_in_solid: bool, setup: Setup) -> Iterator[Step]:
    """Every level of one tool, from the safe height over the lap's start and back to it."""
    cut, backward = setup.cut, _climbs(setup)
    whole = _around(lap, tool, setup)
    pieces = tabbed_pieces(lap, tool.radius, part.tooth.profile, backward, setup) if cut.tabs else []
    runs = [Run(tuple(piece), tool.feed) for piece in pieces]
    loop = entry_loop(lap, tool.radius, backward, setup) if is_in_solid else []
    must_stop = is_in_solid and not cut.tabs and cut.secure_stop is not False
    yield just_above(setup)
    for top, z in pairwise([0.0, *tool.levels]):
        if must_stop and z < SKIN - (setup.thickness or 0):
            task = f"secure the {'slug' if lap.track.outline.is_hole else 'part'}: the next pass frees it"
            yield from (
                safe_height(setup),
                Switch(False),
                Stop(task, _how_to_hold(lap, part, setup)),
                Switch(True),
                just_above(setup),
            )
            must_stop = False
        yield from descend(loop, top, z, tool.feed, setup)
        yield from over_tabs(runs, z, setup) if runs and z < tab_top(setup) else whole
    yield safe_height(setup)


def _how_to_hold(lap: Lap, part: Part, setup: Setup) -> str:
    radius = min(part.tooth.r_root, part.tooth.profile.r_tip - lap.away if lap.track.outline.is_hole else part.r_outer)
    where = f"within {setup.units.show(round(max(radius - lap.away, radius / 2), 1))} of its center"
    low = f"lower than {setup.units.show(setup.cut.safe_height or 0)}"
    return f"screw or clamp it {where}, {low}. A strap across the cut would be hit"


def _around(lap: Lap, tool: EndMill, setup: Setup) -> list[Step]:
    backward, start, track = _climbs(setup), Station(0), lap.track
    if not setup.cut.subprogram:
        return [lap.full_run(tool.feed).reversed() if backward else lap.full_run(tool.feed)]
    paths = [lap.lead_in(start), list(track.period), lap.lead_out(start)]
    lead_in, tooth, lead_out = (Run(tuple(p), tool.feed) for p in (map(reverse, paths[::-1]) if backward else paths))
    return [lead_in, Repeat((tooth,), _angles(track)[:: -1 if backward else 1]), lead_out]


def _angles(track: Track) -> tuple[float, ...]:
    return tuple(tooth * track.outline.pitch for tooth in range(track.outline.repeats))


def _peel_gaps(path: list[Segment], track: Track, tool: EndMill, setup: Setup) -> list[Step]:
    run = Run(tuple(path), tool.feed)
    passes = [step for z in tool.levels for step in (plunge(z, setup), run)]
    gap = (Rapid(path[0].start), just_above(setup), *passes, safe_height(setup))
    if setup.cut.subprogram:
        return [Repeat(gap, _angles(track))]
    return [step for turn in track.outline.turns.tolist() for step in turned(gap, turn)]
