"""Posting racks and plates, as whole processes with their proof."""

from pathlib import Path

from timing import GEARCAM, SCRATCH, fastest, report


def post(flags):
    return [*GEARCAM, "post", *flags.split(), "-o", "part.nc"]


Path(SCRATCH.name, "plate.toml").write_text(
    "[plate]\nsize = [1200, 600]\n[[plate.parts]]\ngear = { module = 4, teeth = 25 }\ncount = 50\n"
)
for cut in ("--machine fanuc-wedm", "--machine grbl --tool-diameter 2 --face-width 6"):
    subjects = (f"-m 4 -z 25 {cut}", f"-m 4 --set rack.teeth=500 {cut}", f"plate.toml {cut}")
    gear, rack, plate = fastest(3, *map(post, subjects))
    report(f"a rack of 500 teeth over m4 z25, {cut.split()[1]}", rack / gear, "<= 10", f"{rack:.2f} s")
    report(f"a plate of 50 gears over m4 z25, {cut.split()[1]}", plate / gear, "<= 10", f"{plate:.2f} s")
