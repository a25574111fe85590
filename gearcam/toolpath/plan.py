"""From an exact part and a set-up to the steps that cut it."""

from gearcam.codes import Code
from gearcam.findings import InputError, Refusal, error
from gearcam.gear.part import Part
from gearcam.machine.cut import Process
from gearcam.machine.limits import MOST_BLOCKS
from gearcam.machine.setup import Setup, check_setup
from gearcam.toolpath.budget import share_tolerance
from gearcam.toolpath.laser import laser_steps
from gearcam.toolpath.leads import cramped_warning
from gearcam.toolpath.mill import mill_steps
from gearcam.toolpath.steps import Repeat, Run, Step, Toolpath, turned
from gearcam.toolpath.tool_fit import largest_tool, tool_findings
from gearcam.toolpath.track import contour
from gearcam.toolpath.wire import wire_steps

_MOST_LEVELS = 10_000


def plan(part: Part, setup: Setup, share: float) -> Toolpath:
    radius = _guide_radius(part, setup)
    check_setup(setup)
    budget = share_tolerance(setup, part, share)
    findings = tool_findings(part, radius, setup)
    faces = [contour(outline, radius, budget.fit, setup) for outline in part.outlines]
    findings += [finding for face in faces for finding in cramped_warning(face, radius, setup)]
    named = list(zip(faces, ["bore", "teeth"][-len(faces) :], strict=True))
    match setup.process:
        case Process.WIRE:
            steps = tuple(step for face, name in named for step in wire_steps(face, name, budget, setup))
        case Process.LASER:
            steps = tuple(step for face, name in named for step in laser_steps(face, name, setup))
        case Process.MILL:
            _check_mill(radius, setup)
            steps = tuple(mill_steps(part, faces, budget, setup))
    if setup.cut.rotation:
        steps = tuple(turned(steps, setup.placement.turn))
    if (moves := sum(map(_moves, steps))) > MOST_BLOCKS:
        message = f"{moves:,} moves are more than the {MOST_BLOCKS:,} that can be proved; use fewer passes"
        raise Refusal(error(Code.PROGRAM_TOO_LONG, message))
    return Toolpath(steps, budget.chord, tuple(findings))


def _guide_radius(part: Part, setup: Setup) -> float:
    """Nothing that could scrap the part is guessed."""
    size = "offsets" if setup.process is Process.WIRE else "tool_diameter"
    needs = {size: setup.guide_radius}
    if setup.process is Process.MILL:
        cut = setup.cut
        needs |= {"face_width": setup.thickness, "safe_height": cut.safe_height, "spindle_speed": cut.spindle_speed}
    elif setup.process is Process.LASER:
        needs["power"] = setup.cut.power
    if missing := [key for key, value in needs.items() if not value]:
        flags = " and ".join(f"{key} (--{key.replace('_', '-')})" for key in missing)
        raise InputError(f"{setup.machine.name} needs {flags}; {largest_tool(part, setup)}", missing[0])
    return setup.guide_radius or 0


def _check_mill(radius: float, setup: Setup) -> None:
    cut = setup.cut
    if cut.subprogram and setup.control_offsets:
        raise InputError(
            'a subprogram needs compensation = "computer": G41/G42 cannot span a rotation', "cut.subprogram"
        )
    if (setup.thickness or 0) / min(cut.step_down or radius, cut.rough_step_down or 1e6) > _MOST_LEVELS:
        raise InputError(f"this face_width takes over {_MOST_LEVELS:,} passes; use a larger step_down", "cut.step_down")


def _moves(step: Step) -> int:
    if isinstance(step, Repeat):
        return len(step.angles) * sum(map(_moves, step.steps))
    return len(step.path) if isinstance(step, Run) else 1
