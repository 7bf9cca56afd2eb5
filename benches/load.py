"""Times loading and slicing a mesh against trimesh, and at ten times its size.

    python benches/load.py target/release/bandeau ct_skull.stl --level 78 --back 15

bandeau is timed as a whole process, its start and the file's SHA-256 included. trimesh is timed
within this one, after its import. Each figure is the least CPU time of several runs.
"""

import argparse
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import trimesh

RUNS = 5
RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def cpu_time() -> float:
    """The seconds that this process and its finished children have run for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def least_time(job: Callable[[], object]) -> float:
    """The least CPU time of a job, in seconds."""
    times = []
    for _ in range(RUNS):
        start = cpu_time()
        job()
        times.append(cpu_time() - start)
    return min(times)


def peak_memory(command: list[str]) -> float:
    """The peak resident memory of a command in MB, by GNU time."""
    timed = ["/usr/bin/time", "-f", "%M", *command]
    done = subprocess.run(timed, capture_output=True, text=True, check=True)
    return int(done.stderr.split()[-1]) * 1024 / 1e6


def slice_with_trimesh(path: Path, level: float, weld: bool) -> None:
    """Loads and slices as a user of trimesh would; welding is its default."""
    mesh: Any = trimesh.load_mesh(path, process=weld)
    mesh.section(plane_origin=[0, 0, level], plane_normal=[0, 0, 1])


def write_divided(source: Path, target: Path, parts: int) -> None:
    """Writes the same surface with each triangle cut into a fan of `parts` round its centre."""
    corners = np.fromfile(source, RECORD, offset=84)["corners"]
    centre = corners.mean(axis=1)
    steps = [parts // 3 + (side < parts % 3) for side in range(3)]
    records = np.zeros(len(corners), RECORD)
    with target.open("wb") as file:
        file.write(bytes(80) + (len(corners) * parts).to_bytes(4, "little"))
        for side, count in enumerate(steps):
            start, end = corners[:, side], corners[:, (side + 1) % 3]
            rim = [start * (1 - step / count) + end * (step / count) for step in range(count + 1)]
            for step in range(count):
                records["corners"] = np.stack([centre, rim[step], rim[step + 1]], axis=1)
                records.tofile(file)


def main() -> None:
    """Prints the table."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program", help="a release build of bandeau")
    parser.add_argument("mesh", type=Path, help="a binary STL in LPS")
    parser.add_argument("--level", type=float, required=True, help="the z of the plane")
    parser.add_argument("--back", type=float, required=True)
    parser.add_argument(
        "--times",
        type=int,
        nargs="*",
        default=[10],
        help="the larger sizes, each 3 or more",
    )
    given = parser.parse_args()

    def measure(path: Path) -> tuple[float, float]:
        command = [
            given.program,
            "curve",
            str(path),
            "--plane",
            f"z={given.level}",
            "--back",
            str(given.back),
        ]
        seconds = least_time(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True))
        return seconds, peak_memory(command)

    triangles = (given.mesh.stat().st_size - 84) // RECORD.itemsize
    seconds, memory = measure(given.mesh)
    print(f"bandeau, {triangles} triangles: {seconds:.3f} s, {memory:.0f} MB")
    for weld in (True, False):
        other = least_time(partial(slice_with_trimesh, given.mesh, given.level, weld))
        print(
            f"trimesh {trimesh.__version__}, process={weld}: {other:.3f} s, {other / seconds:.1f} times as long"
        )
    with tempfile.TemporaryDirectory() as folder:
        for parts in given.times:
            larger = Path(folder, "larger.stl")
            write_divided(given.mesh, larger, parts)
            more_seconds, more_memory = measure(larger)
            print(
                f"bandeau, {triangles * parts} triangles: {more_seconds:.3f} s ({more_seconds / seconds:.1f} times), "
                f"{more_memory:.0f} MB ({more_memory / memory:.1f} times)"
            )


if __name__ == "__main__":
    main()
