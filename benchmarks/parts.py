"""Posting racks, plates and drawings, as whole processes with their proof."""

from pathlib import Path

import ezdxf
from timing import GEARCAM, SCRATCH, fastest, report


def post(flags):
    return [*GEARCAM, "post", *flags.split(), "-o", "part.nc"]


def washers(count):
    """No two are alike, so none is planned only once."""
    drawing = ezdxf.new(units=4)
    for index in range(count):
        x, y = 40 * (index % 25), 40 * (index // 25)
        side = 20 + index / count
        corners = [(x, y, 0), (x + side, y, 0.4), (x + side, y + side, 0), (x, y + side, 0)]
        drawing.modelspace().add_lwpolyline(corners, format="xyb", close=True)
        drawing.modelspace().add_circle((x + 10, y + 10), side / 5)
    drawing.saveas(Path(SCRATCH.name, f"{count}.dxf"))
    return post(f"{count}.dxf --machine fanuc-wedm")


Path(SCRATCH.name, "plate.toml").write_text(
    "[plate]\nsize = [1200, 600]\n[[plate.parts]]\ngear = { module = 4, teeth = 25 }\ncount = 50\n"
)
for cut in ("--machine fanuc-wedm", "--machine grbl --tool-diameter 2 --face-width 6"):
    subjects = (f"-m 4 -z 25 {cut}", f"-m 4 --set rack.teeth=500 {cut}", f"plate.toml {cut}")
    gear, rack, plate = fastest(3, *map(post, subjects))
    report(f"a rack of 500 teeth over m4 z25, {cut.split()[1]}", rack / gear, "<= 10", f"{rack:.2f} s")
    report(f"a plate of 50 gears over m4 z25, {cut.split()[1]}", plate / gear, "<= 10", f"{plate:.2f} s")

few, many = fastest(2, washers(20), washers(200))
report("a drawing of 400 contours over one of 40", many / few, "<= 15", f"{many:.2f} s")
