"""The two pairs of Marimuthu and Muthuveerappan (2014)."""

from pathlib import Path

import pytest

import gearcam

HIGH = {"module": 1, "teeth": 50, "mate_teeth": 100, "asymmetry": 1.1, "top_land": 0.25, "contact_ratio": 2.1}


def test_the_normal_pair_and_its_equivalent_job(cli):
    flags = "-m 2 -z 40 --mate-teeth 40 --asymmetry 1.1 --top-land 0.4 --tip-angles 37.4595,37.3988"
    found = cli(f"direct {flags} -o pair.toml --plot area.png --json").json
    assert (found["drive_pressure_angle"], found["pressure_angle"]) == pytest.approx((33.24, 23.07), abs=0.03)
    job = gearcam.check("pair.toml")
    assert job.pair.contact_ratio == pytest.approx(1.405, abs=6e-4) and job.pair.center_distance == pytest.approx(80)
    assert (
        job.gear.tip_thickness / job.gear.drive_base_diameter == pytest.approx(0.4 / 40) and Path("area.png").exists()
    )


def test_the_high_contact_ratio_pair():
    """A rack radius of 0.2 needs a clearance as small as this, which the paper does not state."""
    found = gearcam.direct(**HIGH, shift=-0.21, clearance=0.08, root_radius=0.2, face_width=1, normal_force=10)
    assert (found.drive_pressure_angle, found.pressure_angle) == pytest.approx((28.77, 15.37), abs=0.03)
    assert found.contact_ratio == pytest.approx(2.1) and found.stress == pytest.approx((16.27, 16.27), rel=0.03)


def test_the_balanced_point_is_balanced():
    found = gearcam.direct(**HIGH)
    rating = gearcam.rate(found.job, face_width=1, normal_force=10)
    assert rating.gear.fem.stress == pytest.approx(rating.mate.fem.stress, rel=0.01) and found.stress is None


@pytest.mark.parametrize("point", ["--contact-ratio 3.5", "--tip-angles 60,60"])
def test_a_point_outside_the_area_is_refused(cli, point):
    done = cli(f"direct -m 1 -z 20 --mate-teeth 20 {point} --json")
    assert (done.code, done.json["findings"][0]["code"]) == (1, "outside-area")
