"""Whatever a job asks for, as the contours to cut and the words to describe them."""

from msgspec import Struct

from gearcam.findings import Finding
from gearcam.gear.part import Part
from gearcam.shapes.plate import Plate


class Design(Struct, frozen=True, kw_only=True):
    kind: str  # gear, rack, drawing or plate
    datum: str  # the point of it that lies at the job's origin
    plate: Plate
    thickness: float | None
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()  # for a header; a gear's come from the gear
    sizes: tuple[tuple[str, float], ...] = ()  # to measure on the finished part
    gear: Part | None = None


def gear_design(part: Part, name: str) -> Design:
    return Design(
        kind="gear",
        datum="gear center",
        plate=Plate((part.workpiece(name),)),
        thickness=part.tooth.gear.face_width,
        findings=part.findings,
        gear=part,
    )
