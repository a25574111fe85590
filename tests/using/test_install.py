"""An installed gearcam works away from its checkout. The dependencies are this environment's, so nothing is fetched."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]
SCRIPT = """
import gearcam, gearcam.machines, gearcam.posts
assert all("installed" in module.__file__ for module in (gearcam, gearcam.machines, gearcam.posts))
gearcam.post(module=2, teeth=20, machine="fanuc-wedm").write_sheet("sheet.html")
"""


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_posts_a_gear(tmp_path, source):
    if source == "git" and not shutil.which("git"):
        pytest.skip("needs git")
    tree, target = tmp_path / "tree", tmp_path / "installed"
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__"))
    if source == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "-w", tmp_path, tree], check=True)
        (package,) = tmp_path.glob("*.whl")
    else:
        for words in ("init -q", "add .", "-c user.name=test -c user.email=test@localhost commit -qm tree"):
            subprocess.run(["git", *words.split()], cwd=tree, check=True)
        package = f"git+{tree.as_uri()}"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", target, package], check=True)
    assert {path.name for path in target.iterdir() if "-" not in path.name} == {"bin", "gearcam"}
    subprocess.run(
        [sys.executable, "-c", SCRIPT], cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(target)}, check=True
    )
    assert "20 TEETH" in (tmp_path / "sheet.html").read_text("utf-8")
