"""Sweeps and design maps."""

import csv
import random
from pathlib import Path

import numpy as np
import pytest
from support import SAMPLES, codes

import gearcam

PAIR = SAMPLES / "pair.toml"


def test_a_sweep_tables_and_plots_two_keys(cli):
    done = cli(
        "sweep --vary drive_pressure_angle=20:44:6 --vary mate.teeth=25,47 --figure pair.contact_ratio -o out.csv", PAIR
    )
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert done.code == 0 and Path("out.png").exists() and len(rows) == 10
    assert float(rows[6]["pair.contact_ratio"]) == pytest.approx(1.2409, abs=6e-5)  # Vaghela (2019), at 38 degrees
    assert (rows[8]["pair.contact_ratio"], rows[8]["findings"]) == ("", "flanks-cross")


@pytest.mark.slow
def test_a_sweep_runs_on_dask_unchanged():
    from distributed import Client, LocalCluster

    study = PAIR, {"root_radius": np.array([0.2, 0.38])}, ["gear.fem.stress", "gear.iso.stress"]
    cluster = LocalCluster(
        n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0"
    )
    with cluster, Client(cluster) as client:
        rows = gearcam.sweep(*study, executor=client.get_executor()).rows
    assert rows == gearcam.sweep(*study).rows and rows[0]["gear.fem.stress"] > rows[1]["gear.fem.stress"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("--vary teeth=20:10:1", "FIRST:LAST:STEP"),
        ("--vary teeth=3,20", "from 5"),
        ("--vary teeth=20 --figure gear.fem.stres", "did you mean"),
    ],
)
def test_a_bad_sweep_is_named(cli, arguments, said):
    done = cli(f"sweep {arguments}", PAIR)
    assert done.code == 2 and said in done.err


@pytest.mark.slow
@pytest.mark.parametrize(
    "job",
    [{"mate.teeth": 40}, {"drive_pressure_angle": 27, "profile_shift": 0.3, "root_radius": 0.1, "mate.teeth": 30}],
)
def test_the_maps_closed_forms_agree_with_check(job):
    job = {"module": 1, "teeth": 22, "mate.dedendum": 1.25, "mate.root_radius": "auto"} | job
    plane, draw, verdicts = gearcam.design_map(**job)._planes[0], random.Random(1), []
    for row, column in ((draw.randrange(200), draw.randrange(200)) for _ in range(60)):
        found = gearcam.check(**job | {"root_radius": plane.x[column], "dedendum": plane.y[row]})
        # Just past its limit, a tip corner strikes by less than a check can tell.
        if not -0.1 < plane.margins["tip_root_interference"][row, column] < 0:
            assert found.passed == plane.feasible[row, column]
            verdicts.append(found.passed)
        assert not found.passed or ("undercut" in codes(found)) == (plane.margins["undercut"][row, column] < 0)
    assert 5 < sum(verdicts) < len(verdicts) - 5


def test_a_map_is_a_picture_and_a_table_with_amanis_limits(cli):
    assert cli("map -m 1 -z 25 --size 71 -o map.svg").code == 0
    rows = list(csv.DictReader(Path("map.csv").read_text().splitlines()))
    undercut = [
        (float(row["undercut"]), float(row["y"])) for row in rows if row["y_key"] == "teeth" and row["x"] == "20"
    ]
    assert np.interp(0, *zip(*undercut, strict=True)) == pytest.approx(17.097, abs=1e-3)  # their equation 16
    assert len(rows) == 2 * 71**2 and "largest rack radius" in Path("map.svg").read_text()
