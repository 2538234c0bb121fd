"""The cost of a sentence of a Tree Furcating Grammar, in a process that has the grammar loaded."""

import statistics
import sys
import time
from pathlib import Path

from measuring import Benchmark

import treewright
from treewright.suites import read_suite

COMMANDS = Path(__file__).resolve().parents[1] / "examples" / "commands"
TARGET = 10
"""Milliseconds of CPU time."""
REPEATS = 51


def long_sentences() -> list[tuple[str, int | float | None]]:
    path = COMMANDS / "commands.suite"
    cases = read_suite(path.read_text(encoding="utf-8"), str(path)).cases
    return [(c.sentence, c.expected) for c in cases if 10 <= len(c.sentence.split()) <= 15]


def report(project: treewright.Project, sentence: str, expected: int | float | None) -> bool:
    """Up to the first parse's tree and frame, with the notes on what lost."""
    times, right = [], True
    for _ in range(REPEATS):
        start = time.process_time()
        result = project.parse(sentence)
        parse = result.parses[0]
        right &= bool(parse.derived and parse.frame) and result.count == expected
        times.append(1000 * (time.process_time() - start))
    median = statistics.median(times)
    verdict = "WRONG RESULT" if not right else "ok" if median <= TARGET else "TARGET MISSED"
    print(
        f"{len(result.tokens)} words{median:6.1f} ms (first: {times[0]:4.1f})   "
        f"target: {TARGET} ms   {verdict:<14}{sentence}"
    )
    return verdict == "ok"


def main() -> None:
    project = treewright.load(COMMANDS)
    project.check()  # It compiles every family.
    verdicts = [report(project, *case) for case in long_sentences()]
    whole = Benchmark(
        "One sentence, in a new process",
        ["parse", "-p", COMMANDS, "open the door with the skull key"],
        lambda output: ": 1 parse" in output,
    )
    sys.exit(not all([*verdicts, whole.report()]))


if __name__ == "__main__":
    main()
