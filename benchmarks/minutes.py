"""Minutes on the machine, from rs274's path at equal stated feeds: python benchmarks/minutes.py [FIRST_RELEASE]

FIRST_RELEASE is a command that runs the first release of gearcam, to compare with.
"""

import os
import random
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from timing import GEARCAM, ROOT, SCRATCH, fastest, report, run

import gearcam

sys.path.insert(0, os.fspath(ROOT / "tests"))
from support import machine_time

FEEDS = {"machine": "linuxcnc", "feed": 200, "plunge_feed": 50}
RAPID = 3000  # mm a minute
COARSE = {"module": 4, "teeth": 25, "face_width": 10, "tool_diameter": 2}
FINE = {"module": 2, "teeth": 60, "face_width": 10, "tool_diameter": 1.5}
KEYED = FINE | {"rough_diameter": 6, "bore": 60, "keyway": "din6885"}
LARGE = {"module": 4, "teeth": 60, "face_width": 12, "tool_diameter": 3.175}


def minutes(**keys):
    return machine_time.minutes(gearcam.post(**FEEDS | keys).text, RAPID)


def flags(keys):
    return [f"--{name.replace('_', '-')}={value}" for name, value in (FEEDS | keys).items()]


def ordinary(seed):
    """A job, and a roughing tool of the size that a machinist would pick for its gaps."""
    draw = random.Random(seed)
    module = draw.choice([1.5, 2, 2.5, 3, 4, 5, 6])
    keys = {"module": module, "teeth": draw.randint(18, 50), "face_width": draw.choice([6, 8, 10, 12])}
    return keys | {"tool_diameter": round(module * draw.uniform(0.45, 0.7), 1)}, round(module * draw.uniform(1, 2), 1)


def against_the_limit(name, keys, half):
    """The limit is the volume that each tool removes, over its slot's section and the stated feed."""
    text = gearcam.post(**FEEDS | keys).text
    loads = machine_time.loads(text, half, 0.04)
    limit = sum(volume / (diameter**2 / 2) / FEEDS["feed"] for diameter, (_, _, volume) in loads.items())
    report(f"  {name}: minutes over the limit", machine_time.minutes(text, RAPID) / limit, "", f"{limit:.1f} min")
    heaviest = max(section / (diameter**2 / 2) for diameter, (section, _, _) in loads.items())
    report("  its heaviest cut on a height map, over the slot", heaviest, "<= 1")


for name, keys, half in (("m4 z25", COARSE, 66), ("m2 z60", FINE, 74)):
    one, two = minutes(**keys), minutes(**keys, rough_diameter=6)
    report(f"roughed with 6 mm over one tool, {name}", two / one, "<= 1.5", f"{two:.1f} min, {one:.1f} min")
    against_the_limit(name, keys | {"rough_diameter": 6}, half)

ratios = [minutes(**keys, rough_diameter=rough) / minutes(**keys) for keys, rough in map(ordinary, range(12))]
report("the same, the worst of 12 ordinary jobs", max(ratios), "<= 1.5", f"median {statistics.median(ratios):.2f}")

keyed = minutes(**KEYED)
if sys.argv[1:]:
    run([*sys.argv[1].split(), "post", *flags(KEYED), "-o", "first.nc"])
    first = machine_time.minutes(Path(SCRATCH.name, "first.nc").read_text(), RAPID)
    report("roughed with a keyed bore, over the first release", keyed / first, "<= 0.333", f"{keyed:.0f} min")
plain, bored = minutes(**LARGE), minutes(**LARGE, bore=150)
report("what a bore of 150 mm adds to m4 z60", bored / plain - 1, "<= 0.5", f"{bored:.1f} min, {plain:.1f} min")

if shutil.which("freecadcmd"):
    job = ["freecadcmd", ROOT / "benchmarks/freecad_bored.py"]
    subprocess.run(job, cwd=SCRATCH.name, env=os.environ | {"HOME": SCRATCH.name}, capture_output=True, check=True)
    texts = {path.stem: path.read_text() for path in Path(SCRATCH.name).glob("fc-*.nc")}
    # rs274 takes no K on an arc in XY.
    theirs = {name: machine_time.minutes(text.replace(" K0.000", ""), RAPID) for name, text in texts.items()}
    best = theirs["fc-profile"] + min(theirs["fc-pocket"], theirs["fc-adaptive"])
    ours = minutes(module=3, teeth=30, face_width=12, tool_diameter=2, bore=25, step_down=1, break_through=0)
    report("teeth and a bore of 25 mm, over FreeCAD's best", ours / best, "<= 1", f"{ours:.1f} min, {best:.1f} min")

simple = [*GEARCAM, "post", "-m4", "-z25", "--machine=grbl", "--tool-diameter=2", "--face-width=6", "-o", "gear.nc"]
roughed = ([*GEARCAM, "post", *flags(keys), "-o", "gear.nc"] for keys in (COARSE | {"rough_diameter": 6}, KEYED))
base, *times = fastest(3, simple, *roughed)
for name, seconds in zip(("m4 z25", "m2 z60 with its keyed bore"), times, strict=True):
    report(f"posting {name}, roughed, over the plain post", seconds / base, "<= 10", f"{seconds:.2f} s")
