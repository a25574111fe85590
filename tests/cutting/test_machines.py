import re
from pathlib import Path

import pytest
from support import post

import gearcam
from gearcam.machine.machine_file import built_in_machines

POST = "from gearcam.nc import WirePost\nclass Mine(WirePost):\n def title(self): self.line('O0777')\n"


def test_each_machine_says_what_it_was_proved_against(cli):
    listed = cli("machines --json").json["machines"]
    assert len(listed) == 11 and all("Never run on a machine" in machine["proved_against"] for machine in listed)


@pytest.mark.parametrize("name", built_in_machines())
def test_a_shown_file_is_a_working_copy(cli, name):
    Path(f"{name}.toml").write_text(cli(f"machines show {name}").out, "utf-16")
    assert post(f"{name}.toml", teeth=10).text == post(name, teeth=10).text


def test_a_shops_file_changes_what_it_names(tmp_path):
    (tmp_path / "shop.toml").write_text(
        'extends = "fanuc-wedm"\n[codes]\nthread = "M06"\n[output]\ndecimals = 4\nline_end = "lf"\ntape_marks = false\n'
        'numbering = 5\nheader = ["M89"]\nfooter = ["M77"]'
    )
    (tmp_path / "job.toml").write_text('[gear]\nteeth = 12\nmodule = 2\n[cut]\nmachine = "shop.toml"')
    text = gearcam.post(tmp_path / "job.toml").text
    assert not re.search("[%\r]|M60", text) and re.search(r"X\d+\.\d{4}", text)
    assert re.search(r"\nN5 G21\n.*M89.*M06.*M77\nN\d+ M30\n$", text, re.S)


def test_a_post_can_be_an_entry_point(tmp_path, monkeypatch):
    (tmp_path / "shop_post.py").write_text(POST)
    (tmp_path / "shop-1.dist-info").mkdir()
    (tmp_path / "shop-1.dist-info/METADATA").write_text("Name: shop\nVersion: 1\n")
    (tmp_path / "shop-1.dist-info/entry_points.txt").write_text("[gearcam.posts]\nshop = shop_post:Mine\n")
    (tmp_path / "shop.toml").write_text('extends = "fanuc-wedm"\npost = "shop"')
    monkeypatch.syspath_prepend(tmp_path)
    assert "O0777" in post(tmp_path / "shop.toml").text


@pytest.mark.parametrize(
    ("machine", "source", "said"),
    [
        ('extends = "shop.toml"', "", "extends itself"),
        ('extends = "grbl"\n[output]\ndecimal = 4', "", "did you mean 'decimals'?"),
        ('extends = "grbl"\n[limits]\nx = [1, 2, 3]', "", "[least, most]"),
        ('extends = "grbl"\npost = "mine.py"', POST, "subclass of gearcam.nc.MillPost"),
        ('extends = "fanuc-wedm"\npost = "mine.py"', "def (", "SyntaxError"),
        ('extends = "fanuc-wedm"\npost = "mine.py"', POST + " def modes(self): 1 / 0", "ZeroDivisionError"),
    ],
)
def test_a_broken_machine_or_post_is_bad_input(tmp_path, machine, source, said):
    (tmp_path / "shop.toml").write_text(machine)
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(gearcam.InputError, match=re.escape(said)):
        post(tmp_path / "shop.toml")
