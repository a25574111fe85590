"""Wire EDM: a rough cut that leaves a tab, skims, and stops wherever something comes loose."""

from collections.abc import Iterator

from msgspec.structs import replace

from gearcam.curves.segment import Segment
from gearcam.machine.setup import Setup
from gearcam.toolpath.budget import Budget
from gearcam.toolpath.clearing import STEPOVER, clearing_path
from gearcam.toolpath.leads import Lap, control_away, control_can_lead, make_lap
from gearcam.toolpath.steps import CutWire, Note, Rapid, Run, Step, Stop, Switch, Thread, WirePass
from gearcam.toolpath.track import Station, Track
from gearcam.toolpath.wire_tab import Tab, check_start_hole, default_start_hole, place_tab, way_in

_PARK = 20.0  # mm beside a slug: about the radius of the upper nozzle


def wire_steps(face: Track, name: str, budget: Budget, setup: Setup) -> Iterator[Step]:
    """The passes are numbered from 1 here, and get their contour's own registers at the end."""
    first = setup.first_register(is_main=name == "teeth")
    for step in _passes(face, name, budget, setup):
        yield replace(step, register=first + step.number) if isinstance(step, WirePass) else step


def _passes(face: Track, name: str, budget: Budget, setup: Setup) -> Iterator[Step]:
    radius = setup.cut.offsets[0]
    by_control = control_can_lead(face, radius, setup)
    laps = [make_lap(face, offset, setup, by_control, control_away(radius, setup)) for offset in setup.cut.offsets]
    key = "bore_start_hole" if face.outline.repeats == 1 else "start_hole"
    chosen = complex(*place) if (place := getattr(setup.cut, key)) else None
    if chosen is not None:
        check_start_hole(laps[0], chosen, key, setup)
    tab = place_tab(laps[0], radius, chosen, setup)
    hole = chosen if chosen is not None else default_start_hole(laps[0], tab.start) if tab else 0
    yield from (Note(name), Thread(hole), *_begin(1, "rough cut", setup), Switch(True))
    if not tab:
        yield from _without_slug(laps, hole, budget, setup)
    else:
        yield Run(tuple(way_in(laps[0], hole, tab.start)), setup.cut.feed)
        yield from _inside(laps, tab, hole, setup) if face.outline.is_hole else _outside(laps, tab, setup)
    if not (tab and face.outline.is_hole and len(laps) == 1):
        yield from (Switch(False), CutWire())


def _begin(number: int, title: str, setup: Setup) -> list[Step]:
    return [
        Note(title),
        WirePass(number, setup.cut.conditions[number - 1] if setup.cut.conditions else number, number - 1),
    ]


def _feed(number: int, setup: Setup) -> float | None:
    return setup.cut.feed if number == 1 else setup.cut.skim_feed or setup.cut.feed


def _stop(task: str) -> list[Step]:
    return [Switch(False), Stop(task), Switch(True)]


def _outside(laps: list[Lap], tab: Tab, setup: Setup) -> Iterator[Step]:
    """Back and forth up to the tab, which is cut once the operator has secured the part."""
    is_forward = True
    for number, lap in enumerate(laps, 1):
        yield from _begin(number, f"skim {number - 1}", setup) if number > 1 else ()
        run = lap.run(tab.start, tab.end, _feed(number, setup))
        yield run if is_forward else run.reversed()
        is_forward = not is_forward
    # A tip can be dressed by hand. Flanks in the tab cannot, so they are skimmed with the part held.
    finishers = laps[:1] if tab.is_on_one_tip else laps
    yield from _stop("secure the part" + (", rigidly: the tab is skimmed too" if len(finishers) > 1 else ""))
    for number, lap in enumerate(finishers, 1):
        yield from _begin(number, f"tab, skim {number - 1}" if number > 1 else "cut off", setup)
        run = _over_tab(lap, tab, _feed(number, setup))
        yield run.reversed() if is_forward else run
        is_forward = not is_forward


def _inside(laps: list[Lap], tab: Tab, hole: complex, setup: Setup) -> Iterator[Step]:
    yield laps[0].run(tab.start, tab.end, setup.cut.feed)
    yield from _stop("secure the slug")
    yield _over_tab(laps[0], tab, setup.cut.feed)
    # The wire stands in the slug's slit and the head over it, so both have to go before the slug can.
    yield from (Switch(False), CutWire())
    if setup.machine.codes.cut_wire:
        yield Rapid(_park(laps[0], setup))
    yield Stop("take the slug out")
    if laps[1:]:
        first, *rest = _closed_skims(laps, tab.start, setup)
        wire_pass, *rest = rest
        back = Run(tuple(way_in(laps[1], hole, tab.start)), _feed(2, setup))
        yield from (first, Thread(hole), wire_pass, Switch(True), back, *rest)


def _park(lap: Lap, setup: Setup) -> complex:
    if setup.cut.park:
        return complex(*setup.cut.park)
    reach = max(abs(segment.start) for segment in lap.track.period) + _PARK
    return next((place for place in (reach, -reach, 1j * reach, -1j * reach) if setup.is_within_travel(place)), reach)


def _without_slug(laps: list[Lap], hole: complex, budget: Budget, setup: Setup) -> Iterator[Step]:
    radius, outline = setup.cut.offsets[0], laps[0].track.outline
    path = clearing_path(outline, radius, STEPOVER * radius, False, budget.fit, setup)
    leave = Segment(path[-1].end, laps[0].scrap_point(Station(0)))
    yield Run((Segment(hole, path[0].start), *path, leave), setup.cut.feed)
    yield laps[0].full_run(setup.cut.feed)
    yield from _closed_skims(laps, Station(0), setup)


def _closed_skims(laps: list[Lap], start: Station, setup: Setup) -> Iterator[Step]:
    for number, lap in enumerate(laps[1:], 2):
        yield from _begin(number, f"skim {number - 1}", setup)
        yield lap.full_run(_feed(number, setup), start)


def _over_tab(lap: Lap, tab: Tab, feed: float | None) -> Run:
    return lap.run(tab.end, Station(tab.start.tooth + lap.track.outline.repeats, tab.start.angle), feed)
