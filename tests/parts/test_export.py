from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import ezdxf.path
import numpy as np
import pytest
from PIL import Image
from support import brute, tooth


@pytest.mark.parametrize(("units", "code", "scale"), [("mm", 4, 1), ("inch", 1, 25.4)])
def test_dxf_is_one_closed_polyline_of_arcs_with_units(cli, units, code, scale):
    assert cli(f"export -m 4 -z 25 --drive-pressure-angle 38 --units {units} -o gear.dxf").code == 0
    drawing = ezdxf.readfile("gear.dxf")
    (line,) = drawing.modelspace()
    assert drawing.units == code and line.closed and line.has_arc and len(line) < 40 * 25
    arcs = [arc for arc in line.virtual_entities() if arc.dxftype() == "ARC"]
    points = np.array([complex(point.x, point.y) for arc in arcs for point in arc.flattening(1e-4 / scale)]) * scale
    assert brute.distances(points, tooth(drive_pressure_angle=38).outline.points(1e-5)).max() < 5.2e-4


@pytest.mark.parametrize("kind", ["--no-internal", "--internal"])
def test_csv_runs_counter_clockwise(cli, kind):
    assert cli(f"export -m 2 -z 40 {kind} -o gear.csv").code == 0
    assert Path("gear.csv").read_text().startswith("x,y\n")
    ring = brute.polygon(np.loadtxt("gear.csv", delimiter=",", skiprows=1) @ [1, 1j])
    assert ring.is_valid and ring.exterior.is_ccw and ring.area == pytest.approx(np.pi * 40**2, rel=0.03)


def test_a_name_stays_text_in_svg_and_png(cli):
    name = "<b>$\\frac{$ & 歯車"
    for path in ("gear.svg", "gear.png"):
        assert cli(f"export -m 2 -z 20 --bore 8 -o {path} --name", name).code == 0
    title, *paths = ElementTree.parse("gear.svg").getroot()
    assert title.text == name and len(paths) == 2
    with Image.open("gear.png") as picture:
        assert picture.width > 1000
