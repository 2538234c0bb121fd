"""Runs the real command, and compares its cost with a target."""

import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from figures import Figure

GRAMMARS = Path(__file__).resolve().parents[2] / "shared" / "grammars"

# A child inherits its parent's peak of memory, so the parent must be a small, new process.
_LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[2:])
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
with open(sys.argv[1], "w") as report:
    print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=report)
"""


class Run(NamedTuple):
    output: str
    seconds: float
    megabytes: float


def run(arguments: Sequence[str | Path], stdin: str = "", cache: Path | None = None) -> Run:
    """CPU time, with that of its workers, and peak memory. Without `cache`, from an empty one."""
    return run_python(["-m", "treewright", *arguments], stdin, cache)


def run_python(arguments: Sequence[str | Path], stdin: str = "", cache: Path | None = None) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "usage")
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(
            [sys.executable, "-c", _LAUNCHER, report, *command],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"TREEWRIGHT_CACHE": str(cache or scratch)},
            check=True,
        )
        seconds, peak = map(float, report.read_text().split())
    return Run(done.stdout, seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def milliseconds(action: Callable[[], object], repeats: int) -> list[float]:
    """CPU times in this process."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        action()
        times.append(1000 * (time.process_time() - start))
    return times


def percentile(values: Sequence[float], share: int) -> float:
    return sorted(values)[math.ceil(share * len(values) / 100) - 1]


class Benchmark(NamedTuple):
    name: str
    arguments: Sequence[str | Path]
    is_right: Callable[[str], bool]
    stdin: str = ""
    seconds: float | None = None
    megabytes: float | None = None
    repeats: int = 5
    peer: str = ""
    warm: bool = False
    """Whether a run that is not counted fills the cache first."""

    def figures(self) -> Iterator[Figure]:
        """The median time, and if it has a target, the highest peak."""
        with tempfile.TemporaryDirectory() as scratch:
            cache = Path(scratch) if self.warm else None
            if self.warm:
                run(self.arguments, self.stdin, cache)
            runs = [run(self.arguments, self.stdin, cache) for _ in range(self.repeats)]
        seconds = statistics.median(each.seconds for each in runs)
        right = all(self.is_right(each.output) for each in runs)
        yield Figure(self.name, seconds, "s", self.seconds, peer=self.peer, right=right)
        if self.megabytes:
            yield Figure("  its memory", max(each.megabytes for each in runs), "MB", self.megabytes)


class Ratio(NamedTuple):
    """The time of one command over that of another. They take turns, to meet the same load."""

    name: str
    arguments: Sequence[str | Path]
    baseline: Sequence[str | Path]
    is_right: Callable[[str], bool]
    most: float
    repeats: int = 7
    warm: bool = False

    def figures(self) -> Iterator[Figure]:
        with tempfile.TemporaryDirectory() as scratch:
            cache = Path(scratch) if self.warm else None
            pairs = [
                (run(self.arguments, cache=cache), run(self.baseline, cache=cache))
                for _ in range(self.warm + self.repeats)
            ][self.warm :]
        ratio = statistics.median(ours.seconds / base.seconds for ours, base in pairs)
        right = all(self.is_right(ours.output) for ours, _ in pairs)
        yield Figure(self.name, ratio, "times", self.most, right=right)


def figures_of(benchmarks: Sequence[Benchmark | Ratio]) -> Iterator[Figure]:
    for benchmark in benchmarks:
        yield from benchmark.figures()
