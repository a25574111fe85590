import csv
import datetime
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import openpyxl
import pytest
from support import SAMPLES

import gearcam
from gearcam.job.table import read_job_rows

CLEAN = "name,teeth,module,pressure_angle,offsets\nRitzel ä,12,1.5,14.5,0.2 0.15\n"


def jobs(path):
    return [row.job or row.problem for row in read_job_rows(path, {}, (), None).rows]


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "table.csv").write_bytes(text.encode(encoding))
    return jobs(tmp_path / "table.csv")


def summary():
    return list(csv.DictReader(Path("out/summary.csv").read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "Orders, week 12;;;\r\n;;;\r\nName;Teeth;Module (mm);Pressure Angle;Offsets;\r\n\r\n"
        "Ritzel ä;12;1,5;14,5;0,2 0,15;\r\n;;;;\r\n",
        'sep=,\nNAME , z, m, PressureAngle, offsets\r"Ritzel ä", 12.0, "1,5", 14.5, "0.2,0.15"',
        "name\tteeth\tgear.module\tpressure-angle [deg]\toffsets\nRitzel ä\t12\t1,50\t14,5\t0,2; 0,15\n",
    ],
)
def test_a_table_reads_as_spreadsheets_save_it(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == read(tmp_path, CLEAN)


def test_a_workbook_reads_but_its_dates_and_unsaved_formulas_do_not(tmp_path):
    book = openpyxl.Workbook()
    rows = [["Ritzel ä", 12, 1.5, "14,5", "0.2 0.15"], ["a", 12, datetime.date(2026, 5, 1)], ["b", 12, 1, "=10+15"]]
    for row in (["Orders"], [], ["Name", "Teeth", "Module", "Pressure Angle", "Offsets"], *rows):
        book.active.append(row)
    book.create_sheet("notes").append(["call back"])
    book.save(tmp_path / "orders.xlsx")
    good, date, formula = jobs(tmp_path / "orders.xlsx")
    assert [good] == read(tmp_path, CLEAN) and "date" in str(date) and "formula" in str(formula)


@pytest.mark.parametrize(
    "text",
    [
        'teeth,module,feed\n20,1.5,"1,200"',
        "teeth;module;feed\n20;1,5;1.200",
        "teeth;module;spindle_speed\n20;1;12.000",
        "teeth;module;offsets\n20;1;2,1",
    ],
)
def test_an_ambiguous_value_is_not_guessed(tmp_path, text):
    assert "ambiguous" in str(read(tmp_path, text)[0])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("teeth,modul\n20,1", "'modul' is no job key; did you mean 'module'?"),
        ("teeth,module,m\n20,1,2", "the same key"),
        ("teeth,module\n", "no rows"),
        ("20,1\n30,2", "no header"),
    ],
)
def test_a_table_that_cannot_be_used_writes_nothing(cli, text, said):
    Path("table.csv").write_text(text)
    done = cli("batch table.csv -o out --machine fanuc-wedm")
    assert done.code == 2 and said in done.err and not Path("out").exists()


def test_bad_rows_are_placed_and_the_others_written(cli):
    Path("table.csv").write_text("Name,Teeth,Module,Notes\ngood,12,2,rush\n\nbad,3,2,\nsmall,30,0.1,\nsplit,20,1,5,x\n")
    done = cli("batch table.csv -o out --machine fanuc-wedm --ignore notes")
    assert done.code == 1 and "row 4, column 'Teeth'" in done.err and "[tool-too-large]: row 5" in done.err
    assert [row["status"] for row in summary()] == ["ok", "failed", "failed", "failed"]
    assert (
        Path("out/good.nc").read_bytes()
        == gearcam.post(name="good", teeth=12, module=2, machine="fanuc-wedm").text.encode()
    )


def test_names_stay_in_the_folder_apart_and_text(cli):
    names = ["../up", "..\\up", "C:\\x", "a", "A", "con", "summary", "=1+1", "...", "x" * 300, ""]
    Path("table.csv").write_text("\n".join(["name,teeth", *(f"{name},12" for name in names)]))
    assert cli("batch table.csv -o out --job", SAMPLES / "pair.toml").code == 0
    files = [row["file"] for row in summary()]
    assert len({name.casefold() for name in files}) == len(names) and "con.nc" not in files
    assert set(Path().rglob("*.nc")) == {Path("out", name) for name in files}
    assert summary()[7]["name"] == "'=1+1"


def test_workers_can_be_started_as_on_windows(tmp_path):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert gearcam.batch(SAMPLES / "orders.csv", tmp_path, machine="fanuc-wedm", executor=pool).passed
    assert len(list(tmp_path.glob("*.nc"))) == 3
