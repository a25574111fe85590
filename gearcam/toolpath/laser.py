"""Laser: pierce in the scrap, go around, and stay dark on the way to the next outline."""

from collections.abc import Iterator

from gearcam.machine.setup import Setup
from gearcam.toolpath.leads import control_can_lead, make_lap
from gearcam.toolpath.steps import Note, Rapid, Step, Switch
from gearcam.toolpath.track import Station, Track

_PIERCE = 1.0  # mm from the face: a pierce burns wider than the kerf


def laser_steps(face: Track, name: str, setup: Setup) -> Iterator[Step]:
    radius = setup.radii[setup.tool_number]
    away = min(_PIERCE, face.outline.r_start / 2)
    lap = make_lap(face, radius, setup, control_can_lead(face, radius, setup), away)
    yield from (Note(name), Rapid(lap.scrap_point(Station(0))), Switch(True))
    yield from [lap.full_run(setup.cut.feed)] * (setup.cut.passes or 1)
    yield Switch(False)
