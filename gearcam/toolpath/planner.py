"""What the strategies share while they plan a plate: the set-up, each face, and what there is to warn of."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from gearcam.codes import Code
from gearcam.findings import Finding, Refusal, error, warning
from gearcam.machine.setup import Setup
from gearcam.toolpath.budget import Budget
from gearcam.toolpath.face import face_of
from gearcam.toolpath.leads import control_can_lead
from gearcam.toolpath.site import Site
from gearcam.toolpath.track import Track

T = TypeVar("T")
_ROUGH_FIT = 1 / 8  # of the roughing stock


class Planner:
    def __init__(self, setup: Setup, radius: float, budget: Budget) -> None:
        self.setup, self.budget = setup, budget
        self.radius = radius  # of the largest cutter that follows the finished face
        self.findings: dict[Code, Finding] = {}
        self.notes: list[str] = []  # for the header
        self._known: dict[Hashable, Any] = {}

    @property
    def rough_fit(self) -> float:
        """The tolerance of passes that leave stock."""
        return max(self.budget.fit, _ROUGH_FIT * self.setup.rough_stock)

    def once(self, site: Site, key: Hashable, work: Callable[[], T]) -> T:
        """Like contours share their stretches, and what is worked out for one serves all."""
        whole_key = site.contour.stretches, key
        if whole_key not in self._known:
            self._known[whole_key] = work()
        result: T = self._known[whole_key]
        return result

    def warn(self, code: Code, message: str) -> None:
        """Once for each kind."""
        self.findings.setdefault(code, warning(code, message))

    def face(self, site: Site) -> Track:
        return self.once(site, "face", lambda: face_of(site.contour, self.radius, self.budget.fit, self.setup))

    def start(self, site: Site, wanted: float, length: float = 0.0) -> tuple[int, float]:
        """The cell at which to start, and the room there. A land of this `length` is preferred."""
        setup, face = self.setup, self.face(site)
        if site.contour.is_hole and not site.encloses_others:
            cell, room = self.once(site, ("start", wanted), lambda: site.start(face, wanted, length))
        else:
            cell, room = site.start(face, wanted, length)
        if room <= self.radius:
            raise Refusal(error(Code.TOOL_TOO_LARGE, f"there is no room to lead in to the {site.title}"))
        if setup.control_offsets and not control_can_lead(room, self.radius, setup):
            where = f"the {site.title}, with {setup.units.show(2 * room)} of scrap,"
            message = f"{where} has no room to start G41/G42, so its path is offset already and ignores the register"
            self.warn(Code.NO_ROOM_TO_COMPENSATE, message)
        return cell, room
