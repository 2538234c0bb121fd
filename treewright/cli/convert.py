"""`treewright convert`."""

import sys
from pathlib import Path

import click

from parser_core.problems import Problem
from treewright.api import existing
from treewright.cli.common import ANSWER_IS_NO, SUCCESS, write_document
from treewright.files import absolute
from treewright.output.text_format import problem_line
from treewright.project.workspace import Workspace


@click.command()
@click.argument("file")
@click.option("-o", "--output", metavar="OUT", help="Write here, not to standard output.")
def convert(file: str, output: str | None) -> int:
    """Convert a text lexicon to XML, or an XML lexicon to text."""
    text, problems = Workspace().converted(existing(file), absolute(output) if output else None)
    return write_converted(text, problems, output)


def write_converted(text: str | None, problems: list[Problem], output: str | None) -> int:
    for problem in problems:
        print(problem_line(problem, Path.cwd()), file=sys.stderr)
    if text is None:
        print("nothing was written, because of the errors above", file=sys.stderr)
        return ANSWER_IS_NO
    if output and output != "-":
        from treewright.project.outputs import require_room_for_lexicon

        require_room_for_lexicon(absolute(output), text)
    write_document(text, output)
    return SUCCESS
