"""From spur gear parameters to a verified NC program. Each command is one function here."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from gearcam.findings import Finding, GearcamError, InputError, Refusal
    from gearcam.gear.spec import Gear
    from gearcam.job.job_file import load_job, save_job
    from gearcam.job.spec import Job
    from gearcam.keywords import Keywords
    from gearcam.verbs.batch import batch
    from gearcam.verbs.check import check
    from gearcam.verbs.correct import correct
    from gearcam.verbs.design_map import design_map
    from gearcam.verbs.direct import direct
    from gearcam.verbs.export import export
    from gearcam.verbs.identify import identify
    from gearcam.verbs.learn_machine import learn_machine
    from gearcam.verbs.list_machines import list_machines
    from gearcam.verbs.optimize import optimize
    from gearcam.verbs.post import post
    from gearcam.verbs.rate import rate
    from gearcam.verbs.simulate import simulate
    from gearcam.verbs.size import size
    from gearcam.verbs.sweep import sweep

__all__ = [
    "Finding", "Gear", "GearcamError", "InputError", "Job", "Keywords", "Refusal",
    "batch", "check", "correct", "design_map", "direct", "export", "identify", "learn_machine", "list_machines",
    "load_job", "optimize", "post", "rate", "save_job", "simulate", "size", "sweep",
]  # fmt: skip

_HOMES = {
    **dict.fromkeys(["Finding", "GearcamError", "InputError", "Refusal"], "findings"),
    **dict.fromkeys(["load_job", "save_job"], "job.job_file"),
    "Gear": "gear.spec",
    "Job": "job.spec",
    "Keywords": "keywords",
}


def __getattr__(name: str) -> Any:
    """Each name is imported when it is first used, so that no command pays for another's libraries."""
    if name not in __all__:
        raise AttributeError(f"module 'gearcam' has no attribute {name!r}")
    return getattr(import_module(f"gearcam.{_HOMES.get(name, f'verbs.{name}')}"), name)


def __dir__() -> list[str]:
    return list(__all__)
