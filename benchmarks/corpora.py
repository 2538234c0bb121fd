"""A corpus generated from XTAG: two jobs against one, and ten times the corpus or the suite.

It takes minutes, and its wall times need two idle cores. The corpus is kept in the cache folder.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from figures import Figure
from measuring import GRAMMARS, run

from treewright.files import write_atomically
from treewright.project.cache import cache_folder

XTAG = GRAMMARS / "xtag"
SIZE = 10_000
SUITE_SIZE = 2_000

# A child inherits its parent's peak of memory, so this script must stay small.
_LAUNCHER = """
import atexit, resource, sys
from treewright.cli import main

def report(file=sys.argv.pop(1)):
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    with open(file, "w") as stream:
        for usage in usages:
            print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=stream)

atexit.register(report)
main()
"""


class Run(NamedTuple):
    digest: str
    is_right: bool
    wall: float
    seconds: float
    """Of CPU time, with that of the workers."""
    megabytes: float
    """Of the largest process."""


def corpus(size: int) -> list[str]:
    kept = cache_folder() / "benchmarks" / f"xtag-{size}.txt"
    if not kept.exists():
        options = ["-p", str(XTAG), "--sample", str(size), "--seed", "1", "--length", "6"]
        command = [sys.executable, "-m", "treewright", "generate", *options]
        text = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
        kept.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(kept, text)
    return kept.read_text("utf-8").splitlines()


def measure(sentences: list[str], jobs: int) -> Run:
    """From an empty cache, with the first parse of each sentence as JSON."""
    with tempfile.TemporaryDirectory() as scratch:
        source, output, report = (Path(scratch, name) for name in ("in", "out", "usage"))
        source.write_text("\n".join(sentences), "utf-8")
        options = ["-b", source, "-o", output, "--format", "json", "--max", "1", "-j", str(jobs)]
        started = time.monotonic()
        subprocess.run(
            [sys.executable, "-c", _LAUNCHER, report, "parse", "-p", XTAG, *options],
            env=os.environ | {"TREEWRIGHT_CACHE": scratch},
            capture_output=True,
            check=True,
        )
        wall = time.monotonic() - started
        own, own_peak, workers, workers_peak = map(float, report.read_text().split())
        digest, parsed = hashlib.sha256(), 0
        with output.open("rb") as lines:
            for line in lines:
                digest.update(line)
                parsed += b'"derived": ' in line
    unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    peak = max(own_peak, workers_peak) / unit
    return Run(digest.hexdigest(), parsed == len(sentences), wall, own + workers, peak)


def _corpora(sentences: list[str]) -> Iterator[Figure]:
    few = [measure(sentences[: SIZE // 10], jobs) for jobs in (1, 2)]
    one, two = many = [measure(sentences, jobs) for jobs in (1, 2)]
    right = all(each.is_right for each in (*few, *many)) and one.digest == two.digest
    for jobs, (small, large) in enumerate(zip(few, many, strict=True), 1):
        yield Figure(f"{SIZE:,} sentences, -j {jobs}", large.wall, "s wall", right=right)
        yield Figure("  memory of its largest process", large.megabytes, "MB")
        yield Figure("  CPU time against a tenth", large.seconds / small.seconds, "times", 10)
        yield Figure("  memory against a tenth", large.megabytes / small.megabytes, "times", 1.1)
    yield Figure("Speed of two jobs", one.wall / two.wall, "times", least=1.7, right=right)


def _suites(sentences: list[str]) -> Iterator[Figure]:
    """Each is recorded first, which warms the cache, and then compared with its snapshot."""
    runs, right = [], True
    with tempfile.TemporaryDirectory() as scratch:
        for size in (SUITE_SIZE // 10, SUITE_SIZE):
            suite = Path(scratch, f"{size}.suite")
            suite.write_text("\n".join(list(dict.fromkeys(sentences))[:size]), "utf-8")
            test = ["test", "-p", XTAG, suite, "-j", "1"]
            run([*test, "--update"], cache=Path(scratch))
            runs.append(run(test, cache=Path(scratch)))
            right &= f"{size:,} passed" in runs[-1].output
    small, large = runs
    yield Figure(f"A suite of {SUITE_SIZE:,} with its snapshot", large.seconds, "s", right=right)
    yield Figure("  CPU time against a tenth", large.seconds / small.seconds, "times", 10)
    yield Figure("  memory against a tenth", large.megabytes / small.megabytes, "times", 10)


def figures() -> Iterator[Figure]:
    sentences = corpus(SIZE)
    yield from _suites(sentences)
    yield from _corpora(sentences)
