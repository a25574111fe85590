"""Jobs, tables, outlines and programs in memory; and what a type checker makes of a script."""

import csv
import importlib.util
import math
import re
import runpy
import subprocess
import sys

import pytest
import shapely
from support import ROOT, SAMPLES

import gearcam
from gearcam import Gear, Job

WRONG = """
import gearcam
gearcam.post(module=2, teeth=20, machin="grbl")
gearcam.post(module=2, teeth="20")
gearcam.check(root="round")
gearcam.Job(gear=gearcam.Gear(module=2, teeth=20), cut={"tool": 2})
"""


def test_the_stub_is_what_the_schema_gives():
    writer = runpy.run_path(str(ROOT / "docs/write_keywords.py"))
    assert writer["current"]() == writer["STUB"].read_text("utf-8"), "run: python docs/write_keywords.py"


@pytest.mark.slow
@pytest.mark.skipif(not importlib.util.find_spec("mypy"), reason="needs mypy")
def test_mypy_accepts_the_manuals_scripts_and_finds_each_slip(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/scripting.md").read_text("utf-8"), re.S)
    (tmp_path / "manual.py").write_text("\n".join(block for block in blocks if "distributed" not in block))
    (tmp_path / "wrong.py").write_text(WRONG)
    command = [sys.executable, "-m", "mypy", tmp_path / "manual.py", tmp_path / "wrong.py", "--follow-imports=silent"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert re.findall(r"(\w+)\.py:(\d+): error", said) == [("wrong", line) for line in "3456"], said


def test_a_mate_with_no_pitch_inherits_as_in_a_file():
    gear = Gear(module=2, teeth=20, pressure_angle=25, face_width=9)
    assert Job(gear=gear, mate=Gear(teeth=40)) == Job(gear=gear, mate={"teeth": 40})
    assert gearcam.check(gear, mate=Gear(teeth=40)).pair.center_distance == pytest.approx(60)
    assert Job(gear=gear, mate=Gear(module=2, teeth=40)).mate.pressure_angle == 20
    for alone in (lambda: Job(gear=Gear(teeth=40)), lambda: gearcam.check(Gear(teeth=40))):
        with pytest.raises(gearcam.InputError, match="the pitch is missing"):
            alone()


def test_a_table_in_memory_gives_the_programs_of_its_file(tmp_path):
    on_disk = gearcam.batch(SAMPLES / "orders.csv", tmp_path, machine="fanuc-wedm")
    with (SAMPLES / "orders.csv").open(newline="") as file:
        in_memory = gearcam.batch(csv.DictReader(file), machine="fanuc-wedm")
    assert in_memory.passed and in_memory.summary is None and not on_disk.texts
    assert in_memory.texts == {row.file: (tmp_path / row.file).read_bytes().decode() for row in on_disk.rows}


def test_a_row_may_be_a_job_or_a_gear_and_a_bad_one_spoils_no_other():
    in_inches = Job(name="inch", units="inch", gear={"diametral_pitch": 16, "teeth": 12}, cut={"program_number": 7})
    rows = [in_inches, Gear(module=1, teeth=20), {"module": 1, "teth": 20}, 7]
    done = gearcam.batch(rows, machine="fanuc-wedm")
    assert [(row.status, row.units) for row in done.rows] == [("ok", "inch"), ("ok", "mm"), *[("failed", None)] * 2]
    assert "O0007" in done.texts["inch.nc"] and "did you mean 'teeth'" in done.rows[2].message
    with pytest.raises(gearcam.InputError, match="a list with a dict"):
        gearcam.batch({"module": 1, "teeth": 20})


def test_an_outline_and_a_file_come_back_with_nothing_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exported = gearcam.export(diametral_pitch=10, teeth=20, bore=0.5, units="inch", file_type="dxf")
    bore, teeth = exported.outlines
    assert not list(tmp_path.iterdir()) and b"LWPOLYLINE" in exported.content
    assert (bore.is_hole, teeth.is_hole) == (True, False)
    assert max(math.hypot(*point) for point in teeth.points) == pytest.approx(22 / 10 / 2)  # (z + 2) / P, halved
    assert shapely.Polygon(bore.points).area == pytest.approx(math.pi / 16, rel=1e-3)
    assert shapely.LinearRing(bore.points).is_ccw and all(bulge > 0 for *_, bulge in bore.vertices)
    assert gearcam.export(module=2, teeth=9).content == gearcam.export(None, "a.svg", module=2, teeth=9).content


@pytest.mark.parametrize("form", [str, str.encode])
def test_a_programs_text_is_simulated_with_no_file(form):
    keys = {"module": 2, "teeth": 12, "machine": "fanuc-wedm"}
    text = form(gearcam.post(**keys).text)
    assert gearcam.simulate(text, keys).passed and not gearcam.simulate(text, keys, teeth=13).passed


def test_a_makers_name_suggests_each_of_its_machines():
    with pytest.raises(gearcam.InputError, match="'fanuc-mill' or 'fanuc-wedm'"):
        gearcam.post(module=2, teeth=12, machine="Fanuc")
