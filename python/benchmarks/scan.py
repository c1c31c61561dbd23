"""Times a batch from Python against the command, and measures the command's peak memory.

Build both in the release profile. The memory is read from /proc, so this needs Linux.
"""

import argparse
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import baryo

MODEL = "mssm_paper"


def seconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def write_points(path: Path, count: int) -> dict[str, np.ndarray]:
    random = np.random.default_rng(0)
    points = {"T": random.uniform(90, 120, count), "tan_beta": random.uniform(2, 30, count)}
    np.savetxt(path, np.column_stack([*points.values()]), delimiter=",", header=",".join(points))
    return points


def scan_command(program: str, points: Path, threads: int) -> list[str]:
    return [program, "scan", MODEL, "--points", str(points), "--threads", str(threads)]


def compare_speed(program: str, folder: Path, count: int, repeats: int) -> None:
    points = write_points(folder / "many.csv", count)
    write_points(folder / "one.csv", 1)
    model = baryo.load(MODEL)

    def run(name: str, threads: int) -> None:
        command = scan_command(program, folder / name, threads)
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)

    jobs = [
        lambda: run("one.csv", 1),
        lambda: run("many.csv", 1),
        lambda: run("many.csv", 2),
        lambda: model.scan(points, threads=1),
    ]
    times = [[seconds(job) for job in jobs] for _ in range(repeats)]
    start_up, one, two, python = np.min(times, axis=0)
    one, two = one - start_up, two - start_up
    print(f"command, one thread: {1e6 * one / count:.1f} µs a point, without its start-up")
    print(f"Python, one thread:  {1e6 * python / count:.1f} µs a point")
    print(f"Python / command:    {python / one:.2f}")
    print(f"two threads / one:   {one / two:.2f} times as fast")


def peak_memory(program: str, folder: Path, rows: int) -> float:
    """In MB. wait4's figure would include what the child shared with Python before it started."""
    write_points(folder / "rows.csv", rows)
    command = scan_command(program, folder / "rows.csv", 2)
    peak = 0
    with subprocess.Popen([*command, "--out", str(folder / "out.csv"), "--overwrite"]) as child:
        while child.poll() is None:
            status = Path(f"/proc/{child.pid}/status").read_text().splitlines()
            peak = next((int(line.split()[1]) for line in status if "VmHWM" in line), peak)
            time.sleep(0.01)
    if child.returncode != 0:
        raise SystemExit("the scan failed")
    return peak * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of the baryo command")
    parser.add_argument("--points", type=int, default=2_000, help="how many points to time")
    parser.add_argument("--repeats", type=int, default=25, help="the least of these times counts")
    parser.add_argument("--rows", type=int, nargs="*", default=[10**4, 10**6], help="for memory")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        compare_speed(arguments.program, Path(name), arguments.points, arguments.repeats)
        for rows in arguments.rows:
            peak = peak_memory(arguments.program, Path(name), rows)
            print(f"peak memory, {rows} rows: {peak:.1f} MB")


if __name__ == "__main__":
    main()
