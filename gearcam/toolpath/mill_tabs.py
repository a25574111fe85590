"""Holding tabs: the end mill lifts over the whole tip of a few teeth."""

from collections.abc import Iterable
from itertools import pairwise, takewhile

from gearcam.codes import Code
from gearcam.curves.segment import Segment, reverse
from gearcam.findings import InputError, Refusal, error
from gearcam.gear.profile import Profile
from gearcam.machine.setup import SKIN, Setup
from gearcam.toolpath.descent import plunge
from gearcam.toolpath.leads import Lap
from gearcam.toolpath.steps import Run, Step
from gearcam.toolpath.track import Station


def check_tabs(profile: Profile, setup: Setup) -> None:
    if setup.control_offsets:
        message = 'tabs need compensation = "computer": a Z move under G41/G42 upsets the look-ahead'
        raise InputError(message, "cut.tabs")
    if (setup.cut.tabs or 0) > profile.teeth // 2:
        raise InputError(f"{profile.teeth} teeth have room for {profile.teeth // 2} tabs at most", "cut.tabs")
    if setup.tab_height >= (setup.thickness or 0):
        raise InputError("tab_height must be less than face_width", "cut.tab_height")
    if setup.tab_height < setup.least_tab_height:
        cure = f"use a tab_height of at least {setup.units.at_least(setup.least_tab_height + setup.step)}"
        raise Refusal(error(Code.TAB_TOO_LOW, f"a tab of {setup.units.show(setup.tab_height)} holds nothing; {cure}"))


def tabbed_pieces(lap: Lap, radius: float, profile: Profile, backward: bool, setup: Setup) -> list[list[Segment]]:
    """The lap in pieces; every second one lies over a tab."""
    track, count = lap.track, setup.cut.tabs or 0

    def on_tip(segments: Iterable[Segment]) -> int:
        def touches_tip(segment: Segment) -> bool:
            touched = (segment.point(at) + 1j * segment.tangent(at) * track.standoff for at in (0, 0.5, 1))
            return all(abs(abs(point) - profile.r_tip) <= profile.tip_round + 1e-6 for point in touched)

        return min(len(list(takewhile(touches_tip, segments))), (len(track.body) - 1) // 2)

    before, after, lands = on_tip(reversed(track.body)), on_tip(track.body), int(bool(track.half_land))
    lead_in = lap.lead_in(Station(0))
    path = [*lead_in, *track.loop(), *lap.lead_out(Station(0))]
    teeth = [int((tab + 0.5) * profile.teeth / count) for tab in range(count)]
    tips = [len(lead_in) + tooth * (len(track.body) + lands) for tooth in teeth]
    cuts = [0, *(index for tip in tips for index in (tip - before, tip + lands + after)), len(path)]
    pieces = [path[first:last] for first, last in pairwise(cuts)]
    width = abs(pieces[2][0].start - pieces[0][-1].end) - 2 * radius
    if width < SKIN:
        message = (
            f"a tool of {setup.units.show(2 * radius)} leaves a tab {setup.units.show(max(width, 0))} wide on "
            f"these tips, less than {setup.units.show(SKIN)}; use a smaller tool, or tabs = 0"
        )
        raise Refusal(error(Code.TAB_TOO_NARROW, message))
    return [reverse(piece) for piece in reversed(pieces)] if backward else pieces


def tab_top(setup: Setup) -> float:
    return setup.tab_height - (setup.thickness or 0)


def over_tabs(runs: list[Run], z: float, setup: Setup) -> list[Step]:
    steps: list[Step] = [runs[0]]
    for over, onward in zip(runs[1::2], runs[2::2], strict=True):
        steps += [plunge(tab_top(setup), setup), over, plunge(z, setup), onward]
    return steps
