"""Input that is well formed, but probably not what was meant: inches in a metric job, and keys with no effect."""

from collections.abc import Collection, Iterable

from gearcam.codes import Code
from gearcam.findings import Finding, warning
from gearcam.gear.spec import Root
from gearcam.job.edit import key_path
from gearcam.job.spec import Job
from gearcam.units import Units, plain

GEOMETRY = (
    "name",
    "units",
    "format",
    "gear",
    "mate",
    "pair",
    "rack",
    "spline",
    "sprocket",
    "clock",
    "profile",
    "plate",
)
DUTY = ("load", "material", "mate_material", "fem")

_SMALLEST_USUAL_TOOL = 0.4  # mm
_TOOLS_TO_A_MODULE = 6  # nobody mills with a tool that is finer than this
_LARGEST_INCHES = 2.0  # a larger number is as likely to be millimeters
_TYPED = 6e-4  # inches: three decimals are this near to a fraction


def inch_findings(job: Job, is_milled: bool) -> list[Finding]:
    if job.units is not Units.MM or not job.gear:
        return []
    gear, tool = job.gear, job.cut.tool_diameter if is_milled else None
    module = gear.pitch_module
    suspects = {}
    if gear.bore and gear.bore < min(module, _LARGEST_INCHES) and (gear.diametral_pitch or _is_fraction(gear.bore)):
        suspects["bore"] = gear.bore
    if gear.diametral_pitch and gear.face_width and gear.face_width < min(module, _LARGEST_INCHES):
        suspects["face_width"] = gear.face_width
    if tool and _is_fraction(tool) and tool < min(_SMALLEST_USUAL_TOOL, module / _TOOLS_TO_A_MODULE):
        suspects["tool_diameter"] = tool
    if not suspects:
        return []
    sizes = " and ".join(f"{key} {plain(size, 5)}" for key, size in suspects.items())
    message = f'{sizes} would be inches as a rule, but the job is in mm; if so, set units = "inch" (--units inch)'
    return [warning(Code.LOOKS_LIKE_INCHES, message)]


def _is_fraction(size: float) -> bool:
    """Whether it is a number of 64ths, to the digits that people type."""
    return abs(size - round(size * 64) / 64) < _TYPED and size > 1 / 128


def idle_keys(job: Job, given: Iterable[str], read: Collection[str]) -> list[str]:
    """Those of the keys given on top of a job that a command does not read. `read` has tables and paths."""
    paths = [key_path(name) for name in given]
    idle = [path for path in paths if not any(f"{path}.".startswith(f"{start}.") for start in read)]
    if (
        job.gear
        and job.gear.root is Root.BEZIER
        and job.gear.root_radius != "auto"
        and (not job.mate or job.mate.root is Root.BEZIER)
    ):
        idle += [path for path in paths if path == "gear.root_radius"]
    if not (job.load.power or job.material.is_rated):
        idle += [path for path in paths if path == "load.speed"]
    return list(dict.fromkeys(idle))


def idle_key_findings(job: Job, given: Iterable[str], read: Collection[str], command: str) -> list[Finding]:
    if not (idle := idle_keys(job, given, read)):
        return []
    return [warning(Code.UNUSED_KEY, f"{', '.join(idle)} {'has' if len(idle) == 1 else 'have'} no effect on {command}")]
