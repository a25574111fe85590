"""The manual, followed word for word."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, SAMPLES

from gearcam.codes import Code

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FOR_LOOKING_UP = ("README", "reference", "architecture", "validation", "performance")


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_pages_examples_run_and_its_links_lead_somewhere(cli, page):
    """A block whose first line names a file is saved as that file."""
    text = page.read_text("utf-8")
    shutil.copytree(SAMPLES, "samples")
    for language, block in re.findall(r"```(sh|python|toml)\n(.*?)```", text, re.S):
        if named := re.match(r"# (\S+\.\w+)\n", block):
            Path(named[1]).write_text(block)
        elif language == "python":
            Path("example.py").write_text(block)
            assert subprocess.run([sys.executable, "example.py"]).returncode == 0
        else:
            for program, *arguments in map(shlex.split, block.splitlines()):
                assert program == "gearcam" and cli("", *arguments).code == 0, arguments
    for path, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", text):
        assert (page.parent / path).exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in (page.parent / path).read_text("utf-8").lower()


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.stem not in FOR_LOOKING_UP], ids=lambda page: page.stem
)
def test_a_jobs_page_opens_with_a_command_and_the_readme_leads_to_it(page):
    first = next(line for line in page.read_text("utf-8").splitlines() if line and not line.startswith("#"))
    assert first.startswith("```") and f"(docs/{page.name})" in PAGES[0].read_text("utf-8")


def test_the_reference_is_what_the_schema_gives():
    writer = runpy.run_path(str(ROOT / "docs/write_reference.py"))
    assert writer["current"]() == writer["PAGE"].read_text("utf-8"), "run: python docs/write_reference.py"


def test_the_reference_lists_every_finding_and_no_other():
    section = (ROOT / "docs/reference.md").read_text("utf-8").split("| About | Codes |")[1].split("##")[0]
    assert set(re.findall(r"`(.+?)`", section)) == set(Code)
