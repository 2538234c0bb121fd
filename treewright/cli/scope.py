"""`treewright scope`."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import click

from parser_core.problems import Problem, TreewrightError
from parser_core.wording import counted
from treewright.cli.arguments import FILE, NATURAL, examples, expanded, format_option
from treewright.cli.common import (
    ANSWER_IS_NO,
    COULD_NOT_RUN,
    SUCCESS,
    read_input,
    write_json_line,
)
from treewright.drawing.characters import visible
from treewright.files import absolute, shown
from treewright.output.text_format import place, problem_line


class _Answer(NamedTuple):
    file: str
    total: int | None
    problems: Sequence[Problem]
    readings: Iterable[str] = ()


@click.command(
    epilog=examples(
        ("The first ten readings", "scope graph.clls"),
        ("Only their number, as JSON", "scope --max 0 --format json graph.clls"),
    )
)
@click.argument("files", type=FILE, callback=expanded, metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--max", "most", type=NATURAL, metavar="N", default=10, help="Show N readings [default: 10]."
)
@click.option("--offset", type=NATURAL, metavar="N", default=0, help="Skip the first N readings.")
@format_option("text", "json")
def scope(files: tuple[str, ...], most: int, offset: int, kind: str) -> int:
    """Count and list the readings of dominance graphs.

    A file holds a list of constraints (.clls) or hole semantics; - is standard input.
    """
    sys.set_int_max_str_digits(0)  # Counts are exact at any size.
    here, status = Path.cwd(), SUCCESS
    for file in files:
        answer = _solve(file, most, offset, here)
        if kind == "json":
            _print_json(answer, here)
        else:
            for line in _lines(answer, most, offset, here):
                print(line)
        if not answer.total:
            status = max(status, COULD_NOT_RUN if answer.total is None else ANSWER_IS_NO)
    return status


def _solve(file: str, most: int, offset: int, here: Path) -> _Answer:
    from parser_core.scope.graph import GraphError
    from parser_core.scope.notations import read_graph
    from parser_core.scope.readings import Readings

    path = absolute(file)
    name = shown(path, here)
    try:
        readings = Readings(read_graph(read_input(file), str(path)))
    except (TreewrightError, GraphError) as error:
        return _Answer(name, None, [error.problem])
    ranks = range(offset, min(offset + most, readings.count or 0))
    return _Answer(name, readings.count, readings.problems, map(readings.reading, ranks))


def _print_json(answer: _Answer, here: Path) -> None:
    from treewright.output.json_format import problem_json

    write_json_line(
        {
            "file": answer.file,
            "count": answer.total,
            "count_text": None if answer.total is None else str(answer.total),
            "readings": list(answer.readings),
            "problems": [problem_json(problem, here) for problem in answer.problems],
        }
    )


def _lines(answer: _Answer, most: int, offset: int, here: Path) -> Iterator[str]:
    total = answer.total
    verdict = counted(total, "reading") if total else "no reading" if total == 0 else "not counted"
    yield visible(f"{answer.file}: {verdict}")
    for number, reading in enumerate(answer.readings, offset + 1):
        yield visible(f"  {number}. {reading}")
    if total and most and offset >= total:
        yield f"--offset {offset} is past the last reading"
    elif total and most and offset + most < total:
        yield f"For the next readings, add --offset {offset + most}"
    for problem in answer.problems:
        yield problem_line(problem, here)
        for span, message in problem.related:
            yield visible(f"  {place(span, here)}: {message}")
