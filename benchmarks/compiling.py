"""The cost of metagrammars: from nothing, warm, after an edit, and at ten times the size."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from copies import write_copies
from figures import Figure
from measuring import GRAMMARS, Benchmark, figures_of
from parsing import XTAG, counts, xtag_suite

PARSE = ["parse", "--format", "json"]
DEAD_CLASS = "'WhObject' is in no tree"


class Cost(NamedTuple):
    found: int
    """How often the output has the text that was looked for."""
    seconds: float
    wall: float
    megabytes: float
    """The sum of the peaks of the process and its workers, sampled every 10 ms."""


def cost(arguments: Sequence[str | Path], text: str, cache: Path | None = None) -> Cost:
    peaks: dict[int, int] = {}
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as output:
        started, before = time.monotonic(), os.times()
        process = psutil.Popen(
            [sys.executable, "-m", "treewright", *map(str, arguments)],
            stdout=output,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"TREEWRIGHT_CACHE": str(cache or scratch)},
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                for each in (process, *process.children()):
                    peaks[each.pid] = max(peaks.get(each.pid, 0), each.memory_info().rss)
            time.sleep(0.01)
        wall, after = time.monotonic() - started, os.times()
        output.seek(0)
        wanted = text.encode()
        found = sum(wanted in line for line in output)
    seconds = sum(after[2:4]) - sum(before[2:4])
    return Cost(found, seconds, wall, sum(peaks.values()) / 1e6)


def _median(costs: Sequence[Cost]) -> Cost:
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def _compiled(
    name: str, folder: str, trees: int, seconds: float, megabytes: float | None, peer: str
) -> Iterator[Figure]:
    arguments = ["compile", GRAMMARS / folder / "valuation.mg"]
    pairs = [
        (cost(arguments, "<entry "), cost([*arguments, "--jobs", "1"], "<entry ")) for _ in range(3)
    ]
    right = all(each.found == trees for pair in pairs for each in pair)
    ours, alone = map(_median, zip(*pairs, strict=True))
    peer = f"XMG-2 about {peer} s, recorded"
    yield Figure(f"{name}, compiled to XML", ours.seconds, "s", seconds, peer=peer, right=right)
    yield Figure("  its wall time", ours.wall, "s")
    yield Figure("  its memory, with the workers'", ours.megabytes, "MB", megabytes)
    yield Figure("  in one process", alone.seconds, "s", seconds)
    yield Figure("  its wall time", alone.wall, "s")


def _checked(scratch: Path) -> Iterator[Figure]:
    folder, cache = scratch / "edited", scratch / "edited-cache"
    write_copies(folder, 1)
    check, file = ["check", "-p", folder], folder / "TreeFragments.mg"
    text, edited = file.read_text("utf-8"), []
    assert "class  VerbalTop" in text
    cold = _median([cost(check, DEAD_CLASS) for _ in range(3)])
    cost(check, DEAD_CLASS, cache)
    warm = _median([cost(check, DEAD_CLASS, cache) for _ in range(3)])
    for spaces in (3, 4, 5):
        file.write_text(text.replace("class  VerbalTop", f"class{' ' * spaces}VerbalTop"), "utf-8")
        edited.append(cost(check, DEAD_CLASS, cache))
    for name, each in (
        ("from the sources", cold),
        ("unchanged", warm),
        ("after an edit in a class that verbs share", _median(edited)),
    ):
        yield Figure(f"check on XTAG, {name}", each.seconds, "s", right=each.found == 1)
        yield Figure("  its wall time", each.wall, "s")


def _growth(scratch: Path) -> Iterator[Figure]:
    """The large grammar runs once, between two runs of the small one, each in one process."""
    small, large = scratch / "once", scratch / "tenfold"
    write_copies(small, 1)
    write_copies(large, 10)
    for name, command, text, factor, warm in (
        ("compile", ["compile", "--jobs", "1"], "<entry ", 10, False),
        ("check", ["check", "--jobs", "1"], "the class 'WhObject", 10, False),
        ("a warm parse", [*PARSE, "Yossarian sleeps"], '"count": 1,', 1, True),
    ):
        cache = scratch / "growth-cache" if warm else None
        for folder in (small, large) if warm else ():
            cost([*command, "-p", folder], text, cache)
        first, grown, last = (cost([*command, "-p", f], text, cache) for f in (small, large, small))
        base = _median([first, last])
        right = base.found > 0 and grown.found == base.found * factor
        work = f"ten times XTAG, {name}: time"
        yield Figure(work, grown.seconds / base.seconds, "times", 10, right=right)
        yield Figure("  memory", grown.megabytes / base.megabytes, "times", 10)


def _parsed() -> list[Benchmark]:
    sentences, expected = xtag_suite()
    return [
        Benchmark(
            "XTAG, two words, from the sources",
            [*PARSE, "-p", XTAG, "Yossarian sleeps"],
            lambda output: counts(output) == [1],
            repeats=3,
        ),
        Benchmark(
            "  with a warm cache",
            [*PARSE, "-p", XTAG, "Yossarian sleeps"],
            lambda output: counts(output) == [1],
            seconds=0.4,
            peer="TuLiPA 3.8 s, recorded",
            warm=True,
        ),
        Benchmark(
            "XTAG suite, from the sources",
            [*PARSE, "-p", XTAG, "-b", "-"],
            lambda output: counts(output) == expected,
            stdin=sentences,
            repeats=3,
        ),
    ]


def figures() -> Iterator[Figure]:
    yield from _compiled("XTAG", "xtag", 948, 5, None, "2,400")
    yield from _compiled("FrenchTAG", "french-tag", 9045, 30, 500, "10,000")
    yield from figures_of(_parsed())
    with tempfile.TemporaryDirectory() as scratch:
        yield from _checked(Path(scratch))
        yield from _growth(Path(scratch))
