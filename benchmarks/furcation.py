"""The cost of a sentence of a Tree Furcating Grammar, in a process that has the grammar loaded."""

import statistics
from collections.abc import Iterator
from pathlib import Path

from figures import Figure
from measuring import Benchmark, milliseconds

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


def parsing(project: treewright.Project, sentence: str, expected: int | float | None) -> Figure:
    """Up to the first parse's tree and frame, with the notes on what lost."""

    def is_right() -> bool:
        result = project.parse(sentence)
        parse = result.parses[0]
        return bool(parse.derived and parse.frame) and result.count == expected

    median = statistics.median(milliseconds(is_right, REPEATS))
    work = f"TFG, {len(sentence.split())} words, once loaded"
    return Figure(work, median, "ms", TARGET, right=is_right())


def figures() -> Iterator[Figure]:
    project = treewright.load(COMMANDS)
    project.check()  # It compiles every family.
    yield from (parsing(project, *case) for case in long_sentences())
    yield from Benchmark(
        "TFG, one sentence in a new process",
        ["parse", "-p", COMMANDS, "open the door with the skull key"],
        lambda output: ": 1 parse" in output,
    ).figures()
