"""Runs the real command, and compares its cost with a target."""

import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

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


def run(arguments: Sequence[str | Path], stdin: str = "") -> Run:
    """CPU time and peak memory of the whole process, with an empty cache."""
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "usage")
        command = [sys.executable, "-m", "treewright", *map(str, arguments)]
        done = subprocess.run(
            [sys.executable, "-c", _LAUNCHER, report, *command],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"TREEWRIGHT_CACHE": scratch},
            check=True,
        )
        seconds, peak = map(float, report.read_text().split())
    return Run(done.stdout, seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


class Benchmark(NamedTuple):
    name: str
    arguments: Sequence[str | Path]
    is_right: Callable[[str], bool]
    stdin: str = ""
    seconds: float | None = None
    megabytes: float | None = None
    repeats: int = 5

    def report(self) -> bool:
        """Prints the median time and the highest peak. False if wrong or over a target."""
        runs = [run(self.arguments, self.stdin) for _ in range(self.repeats)]
        seconds = statistics.median(each.seconds for each in runs)
        megabytes = max(each.megabytes for each in runs)
        right = all(self.is_right(each.output) for each in runs)
        met = seconds <= (self.seconds or seconds) and megabytes <= (self.megabytes or megabytes)
        limits = ((self.seconds, "s"), (self.megabytes, "MB"))
        target = ", ".join(f"{limit:g} {unit}" for limit, unit in limits if limit) or "none"
        verdict = _verdict(right, met)
        print(f"{self.name:<42}{seconds:6.2f} s{megabytes:6.0f} MB   target: {target:<16}{verdict}")
        return right and met


class Ratio(NamedTuple):
    """The time of one command over that of another. They take turns, to meet the same load."""

    name: str
    arguments: Sequence[str | Path]
    baseline: Sequence[str | Path]
    is_right: Callable[[str], bool]
    most: float
    repeats: int = 7

    def report(self) -> bool:
        pairs = [(run(self.arguments), run(self.baseline)) for _ in range(self.repeats)]
        ratio = statistics.median(ours.seconds / base.seconds for ours, base in pairs)
        right, met = all(self.is_right(ours.output) for ours, _ in pairs), ratio <= self.most
        target = f"{self.most:g} times"
        print(f"{self.name:<42}{ratio:6.2f} times{'':8}target: {target:<16}{_verdict(right, met)}")
        return right and met


def _verdict(right: bool, met: bool) -> str:
    return "WRONG RESULT" if not right else "ok" if met else "TARGET MISSED"


def main(benchmarks: Callable[[], Sequence[Benchmark | Ratio]]) -> None:
    if not GRAMMARS.is_dir():
        sys.exit("the reference grammars are not at ../shared/grammars")
    sys.exit(not all([benchmark.report() for benchmark in benchmarks()]))  # noqa: C419
