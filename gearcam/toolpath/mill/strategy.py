"""Mill and router: which tool does what. Each tool is loaded once, and the largest that fits does the work."""

from collections.abc import Iterator

from gearcam.machine.end_mill import EndMill
from gearcam.toolpath.leads import Lap, control_can_lead, make_lap
from gearcam.toolpath.mill.descent import wanted_room
from gearcam.toolpath.mill.pocket import bay_steps, leaves_slug, pocket_steps
from gearcam.toolpath.mill.slot import Work, in_solid, securing, tabbed
from gearcam.toolpath.mill.tabs import Loop, tab_lifts
from gearcam.toolpath.planner import Planner
from gearcam.toolpath.site import Site
from gearcam.toolpath.steps import LoadTool, Note, Rapid, Step, placed
from gearcam.toolpath.track import Station


def mill_steps(sites: list[Site], planner: Planner) -> Iterator[Step]:
    setup = planner.setup
    works = [_work(site, planner) for site in sites]
    if setup.is_roughed:
        from gearcam.toolpath.mill.advice import check_rougher

        check_rougher(sites, [bool(work.rough) for work in works], planner)
        titles = [f"{site.title}, roughing" for site in sites]
        yield from _with_tool(setup.rougher, titles, sites, [work.rough for work in works])
    titles = [f"{site.title}, finishing" if work.rough else site.title for site, work in zip(sites, works, strict=True)]
    yield from _with_tool(setup.finisher, titles, sites, [work.finish for work in works])


def _with_tool(tool: EndMill, titles: list[str], sites: list[Site], parts: list[list[Step]]) -> Iterator[Step]:
    is_loaded = False
    for title, site, steps in zip(titles, sites, parts, strict=True):
        if not steps:
            continue
        first, *rest = placed(steps, site.contour.placement)
        if not is_loaded and isinstance(first, Rapid):
            first, is_loaded = LoadTool(tool.number, tool.diameter, tool.speed, first.to), True
        yield from (Note(title), first, *rest)


def _work(site: Site, planner: Planner) -> Work:
    setup, radius = planner.setup, planner.radius
    cell, room = planner.start(site, wanted_room(max(setup.radii.values())))

    def work() -> Work:
        by_control = control_can_lead(room, radius, setup)
        lap = make_lap(planner.face(site), Station(cell), room, radius, setup, by_control)
        if setup.is_roughed:
            from gearcam.toolpath.mill.roughing import rough_lap, with_two_tools

            rough = rough_lap(site, lap, planner)
            if rough and (shared := with_two_tools(site, rough, lap, planner)):
                return shared
        return Work([], _with_one_tool(site, lap, planner))

    return planner.once(site, ("work", cell, round(room, 1), site.encloses_others), work)


def _with_one_tool(site: Site, lap: Lap, planner: Planner) -> list[Step]:
    setup, tool = planner.setup, planner.setup.finisher
    if site.contour.is_hole and not leaves_slug(site, lap, tool, setup):
        return pocket_steps(site, lap, tool, tool.radius, planner)[0]
    tabs = None
    if setup.cut.tabs:
        loop = Loop(lap.track.loop(lap.start))
        lifts = tab_lifts(site, lap, loop, None, planner) or []
        tabs = tabbed(lap, loop, lifts, setup.tab_height, tool, setup)
    bays, _ = bay_steps(lap, tool, setup)
    return [*bays, *in_solid(lap, tool, tabs, None if tabs else securing(site, lap, setup), setup)]
