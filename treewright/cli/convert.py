"""`treewright convert`."""

import sys
from pathlib import Path

import click

from parser_core.problems import Problem
from treewright.cli.arguments import FILE, examples
from treewright.cli.common import ANSWER_IS_NO, SUCCESS, output_path, write_document
from treewright.files import existing
from treewright.output.text_format import problem_line
from treewright.project.layout import Overrides
from treewright.project.named import workspace_for


@click.command(
    epilog=examples(
        ("Text to XML", "convert english.lex -o lemma.xml"), ("And back", "convert lemma.xml")
    )
)
@click.argument("file", type=FILE)
@click.option(
    "-o", "--output", type=FILE, metavar="OUT", help="Write here, not to standard output."
)
def convert(file: str, output: str | None) -> int:
    """Convert a text lexicon to XML, or an XML lexicon to text."""
    path = existing(file)
    text, problems = workspace_for(Overrides(), path).converted(path, output_path(output))
    return write_converted(text, problems, output)


def write_converted(text: str | None, problems: list[Problem], output: str | None) -> int:
    for problem in problems:
        print(problem_line(problem, Path.cwd()), file=sys.stderr)
    if text is None:
        print("nothing was written, because of the errors above", file=sys.stderr)
        return ANSWER_IS_NO
    if target := output_path(output):
        from treewright.project.outputs import require_room_for_lexicon

        require_room_for_lexicon(target, text)
    write_document(text, output)
    return SUCCESS
