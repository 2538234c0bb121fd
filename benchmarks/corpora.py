"""A corpus generated from XTAG: two jobs against one, and memory against the corpus's size.

python benchmarks/corpora.py [SENTENCES]

It measures wall time, so it needs two idle cores. The corpus is kept in the cache folder.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from measuring import GRAMMARS

from treewright.files import write_atomically
from treewright.project.cache import cache_folder

XTAG = GRAMMARS / "xtag"
LEAST_SPEED_UP = 1.7
MOST_GROWTH = 1.1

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
    seconds: float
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
        seconds = time.monotonic() - started
        own, own_peak, workers, workers_peak = map(float, report.read_text().split())
        digest, parsed = hashlib.sha256(), 0
        with output.open("rb") as lines:
            for line in lines:
                digest.update(line)
                parsed += b'"derived": ' in line
    unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    print(
        f"{len(sentences):>6} sentences, -j {jobs}:{seconds:7.1f} s wall;"
        f"  main process{own:6.1f} s CPU,{own_peak / unit:4.0f} MB;"
        f"  workers{workers:6.1f} s CPU,{workers_peak / unit:4.0f} MB each",
        flush=True,
    )
    peak = max(own_peak, workers_peak) / unit
    return Run(digest.hexdigest(), parsed == len(sentences), seconds, peak)


def _report(name: str, ratio: float, target: str, met: bool) -> bool:
    print(f"{name:<42}{ratio:6.2f} times   target: {target:<16}{'ok' if met else 'TARGET MISSED'}")
    return met


def main(size: int) -> bool:
    sentences = corpus(size)
    few = [measure(sentences[: size // 10], jobs) for jobs in (1, 2)]
    one, two = many = [measure(sentences, jobs) for jobs in (1, 2)]
    right = all(run.is_right for run in (*few, *many)) and one.digest == two.digest
    if not right:
        print("WRONG RESULT")
    ratio = one.seconds / two.seconds
    met = _report("Speed of two jobs", ratio, f"at least {LEAST_SPEED_UP}", ratio >= LEAST_SPEED_UP)
    for jobs, (small, large) in enumerate(zip(few, many, strict=True), 1):
        ratio = large.megabytes / small.megabytes
        name = f"Memory for ten times the corpus, -j {jobs}"
        met &= _report(name, ratio, f"at most {MOST_GROWTH}", ratio <= MOST_GROWTH)
    return right and met


if __name__ == "__main__":
    if not GRAMMARS.is_dir():
        sys.exit("the reference grammars are not at ../shared/grammars")
    sys.exit(not main(int(sys.argv[1]) if sys.argv[1:] else 10_000))
