import tempfile
from pathlib import Path

import gearcam
from gearcam.job.parts import parts_of

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "samples"
DATA = ROOT / "tests/data"
MILL = {"tool_diameter": 2, "face_width": 6, "step_down": 4}


def parts(mate=None, center_distance=None, **gear):
    gear = {"module": 4, "teeth": 25} | gear
    return parts_of(gearcam.Job(gear=gear, mate=mate, pair={"center_distance": center_distance}))


def tooth(**gear):
    return parts(**gear).gear.tooth


def post(machine, **keys):
    """m4 z25, unless the keys say otherwise."""
    return gearcam.post(machine=machine, **{"module": 4, "teeth": 25, **MILL} | keys)


def simulate(text, machine, job=None, **keys):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.nc")
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return gearcam.simulate(path, job, machine=machine, **keys)


def moves(result):
    return result._evidence.proof.trace.moves


def codes(result):
    return {finding.code for finding in result.findings}


def faults(result):
    return [(finding.code, finding.line) for finding in result.findings if finding.severity == "error"]
