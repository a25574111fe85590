"""The command as a process: what it loads, and what it leaves behind when things go wrong."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import SAMPLES, post

import gearcam

COMMAND = [sys.executable, "-m", "gearcam"]
WIRE = ["post", "-m", "4", "-z", "25", "--machine", "fanuc-wedm"]
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX terminal, signals and limits")


def loaded_by(*arguments):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments], capture_output=True, text=True
    )
    assert done.returncode == 0
    return {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}


def test_help_loads_no_numeric_library_and_post_no_heavy_one():
    assert loaded_by("--help").isdisjoint({"numpy", "scipy", "shapely", "matplotlib"})
    assert loaded_by(*WIRE) & {"numpy", "scipy", "matplotlib", "ezdxf", "skfem", "rich", "jinja2"} == {"numpy"}


def test_standard_output_has_the_programs_own_bytes_on_any_console():
    done = subprocess.run(
        [*COMMAND, *WIRE, "--name", "歯車"], capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp437"}
    )
    assert done.stdout == post("fanuc-wedm", name="歯車").text.encode() and b"blocks" in done.stderr


def test_json_without_a_file_carries_the_text(cli):
    assert cli(" ".join(WIRE), "--json").json["text"] == post("fanuc-wedm").text


@needs_posix
def test_a_terminal_is_asked_for_the_sizes():
    import pty

    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"4\n3\n25\n")
    done = subprocess.run([*COMMAND, "post", "--machine", "fanuc-wedm"], stdin=terminal, capture_output=True, text=True)
    os.close(keyboard), os.close(terminal)
    assert "25 TEETH, MODULE 4" in done.stdout and "from 5 to 2000" in done.stderr


@needs_posix
def test_a_full_disk_leaves_the_old_program(tmp_path):
    import resource

    (tmp_path / "gear.nc").write_text("old")
    done = subprocess.run(
        [*COMMAND, *WIRE, "-o", "gear.nc"],
        cwd=tmp_path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (2, "error: cannot write gear.nc: File too large\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("trouble", "code"), [(KeyboardInterrupt(), 130), (PermissionError(errno.EACCES, "Permission denied"), 2)]
)
def test_an_interrupt_or_a_locked_folder_leaves_the_old_program(cli, monkeypatch, trouble, code):
    def fail(*_):
        raise trouble

    Path("gear.nc").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    assert cli(" ".join(WIRE), "-o", "gear.nc").code == code
    assert [path.read_text() for path in Path().iterdir()] == ["old"]


@needs_posix
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_pipe_that_closes_midway_is_an_error_without_a_traceback(unbuffered):
    big, env = [*WIRE, "-z", "400"], os.environ | {"PYTHONUNBUFFERED": unbuffered}
    with subprocess.Popen([*COMMAND, *big], stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=env) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert process.stderr.read() == b"error: standard output is incomplete; do not use it: Broken pipe\n"
    assert process.returncode == 2


def test_a_job_file_is_never_written_over(cli):
    gearcam.save_job(gearcam.load_job(SAMPLES / "pair.toml"), "job.toml")
    assert cli("post job.toml -o ./job.toml").code == 2 and gearcam.load_job("job.toml")
