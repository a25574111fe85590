"""Wire EDM: a rough cut that leaves a tab, skims, and stops wherever something comes loose."""

from collections.abc import Iterator
from typing import NamedTuple

from gearcam.curves.segment import Segment
from gearcam.findings import InputError
from gearcam.toolpath.leads import Lap, control_away, control_can_lead, make_lap
from gearcam.toolpath.planner import Planner
from gearcam.toolpath.site import Site
from gearcam.toolpath.steps import CutWire, Note, Rapid, Run, Step, Stop, Switch, Thread, WirePass, placed
from gearcam.toolpath.track import Station
from gearcam.toolpath.wire.start_holes import (
    ROOM_TO_DRILL,
    cells_near,
    outside_scrap,
    stated_start_hole,
    usual_start_hole,
    way_in,
)
from gearcam.toolpath.wire.tabs import Tab, land_for_tab, place_tab, spread_cells

_PARK = 20.0  # mm beside a slug: about the radius of the upper nozzle


class Gate(NamedTuple):
    """A tab, with the start hole that serves it."""

    tab: Tab
    hole: complex
    way: list[Segment]  # from the hole to the lead at the tab's end


def wire_steps(sites: list[Site], planner: Planner) -> Iterator[Step]:
    contours = [WireContour(site, planner) for site in sites]
    if planner.setup.cut.stops_last and len(contours) > 1:
        for stage in (WireContour.rough_alone, WireContour.skim_alone, WireContour.free_alone):
            for contour in contours:
                if steps := list(stage(contour)):
                    yield from (Note(contour.site.title), *placed(steps, contour.site.contour.placement))
                if stage is WireContour.free_alone and contour is not contours[-1]:
                    yield from contour.take_part_out()
        return
    for contour in contours:
        yield from (Note(contour.site.title), *placed(contour.in_one_go(), contour.site.contour.placement))
        if contour is not contours[-1]:
            yield from contour.take_part_out()


class WireContour:
    """The passes around one contour, in its own coordinates. Pass 0 is the rough cut."""

    def __init__(self, site: Site, planner: Planner) -> None:
        self.site, self._planner, self._setup = site, planner, planner.setup
        self._is_hole, self._face = site.contour.is_hole, planner.face(site)
        self._wanted = 2 * max(ROOM_TO_DRILL, 2 * control_away(planner.radius, self._setup))
        cell, room = planner.start(site, self._wanted, land_for_tab(site, planner.radius, self._setup))
        self._laps = planner.once(site, ("laps", cell, round(room, 2)), lambda: self._make_laps(cell, room))
        self._gates = self._place_gates(cell)

    def _make_laps(self, cell: int, room: float) -> list[Lap]:
        setup, radius = self._setup, self._planner.radius
        by_control, away = control_can_lead(room, radius, setup), control_away(radius, setup)
        return [make_lap(self._face, Station(cell), room, size, setup, by_control, away) for size in setup.cut.offsets]

    def _place_gates(self, cell: int) -> list[Gate]:
        """None in a hole that is too small to hold a slug."""
        site, lap, setup = self.site, self._laps[0], self._setup
        if not place_tab(site, self._face, lap, cell, setup):
            return []
        key, stated = stated_start_hole(site, setup)
        first = self._usual_gate(cell) if stated is None else self._gate_from(stated, key)
        count = 1 if self._is_hole else setup.cut.wire_tabs or 1
        others = spread_cells(site, self._face, first.tab.end.cell, count, self._wanted)[1:] if count > 1 else []
        gates = [first, *map(self._usual_gate, others)]
        begins = [*(gate.tab.begin for gate in gates[1:]), self._face.around(first.tab.begin)]
        if any(gate.tab.end >= begin for gate, begin in zip(gates, begins, strict=True)):
            raise InputError(f"the {site.title} has no room for {count} tabs", "cut.wire_tabs")
        return gates

    def _usual_gate(self, cell: int) -> Gate:
        lap = self._laps[0]
        tab = place_tab(self.site, self._face, lap, cell, self._setup) or Tab(Station(cell), Station(cell))
        hole = usual_start_hole(self.site, self._face, lap, tab.end)
        return Gate(tab, hole, [Segment(hole, lap.scrap_point(tab.end))])

    def _gate_from(self, hole: complex, key: str) -> Gate:
        site, lap = self.site, self._laps[0]
        cells = cells_near(site, lap, hole, key, self._setup)
        for cell in [lap.start.cell, *cells] if self._is_hole and not site.contour.features else cells:
            tab = place_tab(site, self._face, lap, cell, self._setup)
            if tab and (way := way_in(site, lap, hole, tab.end)) is not None:
                return Gate(tab, hole, way)
        raise outside_scrap(lap, key, self._setup)

    # The work, in one go or in stages.

    def in_one_go(self) -> Iterator[Step]:
        if not self._gates:
            yield from self._eroded_whole()
        elif self._is_hole:
            gate = self._gates[0]
            yield from (*self._enter(gate, 0), self._section(0, 0), *self._stop("secure the slug"))
            yield from (self._over(gate.tab, 0), *self._slug_out_and_skims(gate))
        elif len(self._gates) == 1:
            yield from self._passes(0, range(len(self._laps)))
            yield from self._stop(self._securing_task())
            yield from (*self._cut_off(self._gates[0].tab, is_at_begin=len(self._laps) % 2 == 1), *self._leave())
        else:
            for section in range(len(self._gates)):
                yield from (*self._passes(section, range(len(self._laps))), *self._leave())
            yield from self.free_alone()

    def rough_alone(self) -> Iterator[Step]:
        if not self._gates:
            yield from self._eroded_whole()
        for section in range(len(self._gates)):
            yield from (*self._passes(section, range(1)), *self._leave())

    def skim_alone(self) -> Iterator[Step]:
        """A hole is skimmed only when its slug is out."""
        for section in range(len(self._gates)) if self._laps[1:] and not self._is_hole else ():
            yield from (*self._passes(section, range(1, len(self._laps))), *self._leave())

    def free_alone(self) -> Iterator[Step]:
        if self._gates:
            yield Stop("secure the slug" if self._is_hole else self._securing_task())
        for gate in self._gates:
            yield from self._enter(gate, 0, "cut off")
            if self._is_hole:
                yield from (self._over(gate.tab, 0).reversed(), *self._slug_out_and_skims(gate))
            else:
                yield from (*list(self._cut_off(gate.tab, is_at_begin=False))[2:], *self._leave())

    def take_part_out(self) -> list[Step]:
        """In the plate's coordinates."""
        return [] if self._is_hole else placed([*self._park(), Stop("take the part out")], self.site.contour.placement)

    # The pieces of that work.

    def _enter(self, gate: Gate, number: int, title: str = "") -> Iterator[Step]:
        yield from (Thread(gate.hole), *self._begin(number, title), Switch(True))
        if any(segment.chord for segment in gate.way):
            yield Run(tuple(gate.way), self._feed(number))

    def _leave(self) -> list[Step]:
        return [Switch(False), CutWire()]

    def _begin(self, number: int, title: str = "") -> list[Step]:
        setup = self._setup
        register = setup.first_register(self.site.contour.is_main) + number
        condition = setup.cut.conditions[number] if setup.cut.conditions else number + 1
        return [Note(title or (f"skim {number}" if number else "rough cut")), WirePass(register, condition, number)]

    def _feed(self, number: int) -> float | None:
        return self._setup.wire_duty(number).feed

    def _stop(self, task: str) -> list[Step]:
        return [Switch(False), Stop(task), Switch(True)]

    def _section(self, section: int, number: int) -> Run:
        """From one tab to the next."""
        start, end = self._gates[section].tab.end, self._gates[(section + 1) % len(self._gates)].tab.begin
        end = self._face.around(end) if section == len(self._gates) - 1 else end
        return self._planner.once(
            self.site,
            (id(self._laps), start, end, number),
            lambda: self._laps[number].run(start, end, self._feed(number)),
        )

    def _passes(self, section: int, numbers: range) -> Iterator[Step]:
        """Back and forth."""
        yield from self._enter(self._gates[section], numbers[0])
        for index, number in enumerate(numbers):
            yield from self._begin(number) if index else ()
            yield self._section(section, number).reversed() if index % 2 else self._section(section, number)

    def _is_skimmed(self, tab: Tab) -> bool:
        """A land can be dressed by hand. Flanks in a tab cannot, so they are skimmed with the part held."""
        return len(self._laps) > 1 and not tab.is_on_one_land

    def _securing_task(self) -> str:
        is_skimmed = any(self._is_skimmed(gate.tab) for gate in self._gates)
        return "secure the part, rigidly: the tab is skimmed too" if is_skimmed else "secure the part"

    def _over(self, tab: Tab, number: int) -> Run:
        return self._laps[number].run(tab.begin, tab.end, self._feed(number))

    def _cut_off(self, tab: Tab, is_at_begin: bool) -> Iterator[Step]:
        for number in range(len(self._laps) if self._is_skimmed(tab) else 1):
            yield from self._begin(number, f"tab, skim {number}" if number else "cut off")
            yield self._over(tab, number) if is_at_begin else self._over(tab, number).reversed()
            is_at_begin = not is_at_begin

    def _slug_out_and_skims(self, gate: Gate) -> Iterator[Step]:
        """The wire stands in the slug's slit and the head over it, so both have to go before the slug can."""
        yield from (*self._leave(), *self._park(), Stop("take the slug out"))
        for number, lap in enumerate(self._laps[1:], 1):
            yield from self._enter(gate, number) if number == 1 else self._begin(number)
            yield lap.full_run(self._feed(number), gate.tab.end)
        if self._laps[1:]:
            yield from self._leave()

    def _park(self) -> list[Step]:
        setup, contour = self._setup, self.site.contour
        if not setup.machine.codes.cut_wire:
            return []
        if setup.cut.park:
            return [Rapid(contour.placement.local(complex(*setup.cut.park)))]
        low, high = contour.box
        middle, reach = (low + high) / 2, (high - low) / 2 + _PARK * (1 + 1j)
        places = [middle + reach.real, middle - reach.real, middle + 1j * reach.imag, middle - 1j * reach.imag]
        return [Rapid(contour.placement.local(next(filter(setup.is_within_travel, places), places[0])))]

    def _eroded_whole(self) -> Iterator[Step]:
        from gearcam.toolpath.clearing import clearing_chains

        site, lap, radius = self.site, self._laps[0], self._planner.radius
        chains = clearing_chains(site, radius, radius, lap.entry, self._planner, wide=False)
        _, stated = stated_start_hole(site, self._setup)
        for chain in chains[:-1]:  # rooms of its own, each with its own start hole
            yield from (Thread(chain.start), *self._begin(0), Switch(True), Run(tuple(chain.path()), self._feed(0)))
            yield from self._leave()
        path = chains[-1].path() if chains else []
        first = path[0].start if path else lap.entry
        hole = stated if stated is not None else 0 if site.is_clear([Segment(0, first)], radius) else first
        way = [Segment(hole, first), *path, Segment(path[-1].end if path else first, lap.entry)]
        yield from self._enter(Gate(Tab(lap.start, lap.start), hole, way), 0)
        for number, each in enumerate(self._laps):
            yield from self._begin(number) if number else ()
            yield each.full_run(self._feed(number))
        yield from self._leave()
