"""The command behaves as a process of its own should."""

import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import baryo

SCRIPT = [str(Path(sysconfig.get_path("scripts")) / "baryo")]
MODULE = [sys.executable, "-m", "baryo"]
ENDLESS = ["scan", "top.net", "--vary", "v_w=0.01:0.1:100000000"]


def run(words, **options):
    return subprocess.run(words, capture_output=True, check=False, timeout=60, **options)


@pytest.mark.parametrize("start", [SCRIPT, MODULE])
def test_the_exit_status_and_the_name(start):
    assert run([*start, "--version"]).stdout.decode() == f"baryo {baryo.__version__}\n"
    assert run([*start, "--help"]).returncode == 0
    unknown, misused = run([*start, "solve", "mssn"]), run([*start, "solve"])
    assert (unknown.returncode, misused.returncode) == (1, 2)
    assert unknown.stderr.startswith(b"error: ") and b"`mssm`" in unknown.stderr
    assert b"Usage: baryo solve" in misused.stderr


def test_ctrl_c_ends_a_scan_at_once_and_quietly(top):
    def listen():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(MODULE + ENDLESS, preexec_fn=listen, **pipes) as scan:  # noqa: PLW1509
        try:
            assert scan.stdout.readline().startswith(b"v_w,Y_B")
            scan.send_signal(signal.SIGINT)
            assert scan.wait(30) == -signal.SIGINT and scan.stderr.read() == b""
        finally:
            scan.kill()


def test_a_closed_pipe_is_no_error(top):
    with subprocess.Popen(MODULE + ENDLESS, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as scan:
        try:
            scan.stdout.readline()
            scan.stdout.close()
            assert scan.wait(60) == 0 and scan.stderr.read() == b""
        finally:
            scan.kill()


def test_a_file_does_not_take_the_place_of_a_closed_standard_error(top):
    words = [*MODULE, "scan", "top.net", "--vary", "v_w=-0.1:0.1:2", "--out"]
    assert b"warning" in run([*words, "open.csv"]).stderr
    assert run(["sh", "-c", '"$@" 2>&-', "sh", *words, "closed.csv"]).returncode == 0
    assert Path("closed.csv").read_bytes() == Path("open.csv").read_bytes()


def test_a_name_need_not_be_utf8(top):
    os.rename("top.net", b"t\xf6p.net")
    assert run([*MODULE, "report", b"t\xf6p.net", "--out", b"t\xf6p.html"]).returncode == 0
    assert Path(os.fsdecode(b"t\xf6p.html")).read_bytes().startswith(b"<!DOCTYPE html>")
    refused = run([*MODULE, "solve", "mssm", "--set", b"T=\xff"])
    assert refused.returncode == 2 and b"UTF-8" in refused.stderr
