"""`treewright show`."""

import sys
from pathlib import Path

import click

from treewright.cli import terminal
from treewright.cli.arguments import NATURAL, TEXT, examples, format_option
from treewright.cli.common import (
    ANSWER_IS_NO,
    COULD_NOT_RUN,
    SUCCESS,
    Opened,
    with_project,
    write_document,
)
from treewright.drawing.characters import visible
from treewright.output.text_format import place, problem_line


@click.command(
    epilog=examples(
        ("The trees of a family", "show n0Vn1"),
        ("The first tree that a word anchors, for a paper", "show loves --max 1 --format latex"),
    )
)
@click.argument("name", type=TEXT)
@format_option("text", "svg", "html", "latex")
@click.option(
    "--max", "most", type=NATURAL, metavar="N", help="Show N trees [default: all; unfolded, 10]."
)
@click.option("--offset", type=NATURAL, metavar="N", default=0, help="Skip the first N trees.")
@click.option("--unfold", is_flag=True, help="Draw the plain trees that factorised ones stand for.")
@with_project
def show(opened: Opened, name: str, kind: str, most: int | None, offset: int, unfold: bool) -> int:
    """Draw the trees of a family, a class or a word.

    A name that is both gets both, the family first.
    """
    from treewright.drawing.latex import sheet_to_latex
    from treewright.drawing.plates import sections_to_blocks, sections_to_svg, sections_to_text
    from treewright.output.html_format import sections_to_html
    from treewright.showing import FIRST_FEW, exhibit

    snapshot = opened.workspace.snapshot(opened.start)
    found = exhibit(snapshot, name)
    notes = []
    if unfold and found.is_factorised:
        found = found.unfolded()
        if most is None and found.count > offset + FIRST_FEW:
            most = FIRST_FEW
            notes.append(f"note: {most} of {found.count:,} trees are drawn; --max N draws more")
    sections = found.page(most, offset)
    for problem in found.problems:
        notes.append(problem_line(problem, Path.cwd()))
        notes += [visible(f"  {place(span, Path.cwd())}: {text}") for span, text in problem.related]
    if kind == "text":
        paragraphs = sections_to_text(
            sections,
            ascii_only=terminal.lacks_unicode(),
            width=terminal.columns(),
        )
        for number, paragraph in enumerate(paragraphs):
            print(f"\n{paragraph}" if number else paragraph)
    elif sections and kind == "svg":
        write_document(sections_to_svg(sections))
    elif sections and kind == "latex":
        write_document(sheet_to_latex(sections_to_blocks(sections)))
    elif sections:
        write_document(sections_to_html(found.name, sections, notes))
    sys.stdout.flush()

    if most and offset + most < found.count:
        notes.append(f"note: for the next trees, add --offset {offset + most}")
    elif offset >= found.count > 0:
        notes.append(f"note: --offset {offset} is past the last tree")
    notes += [f"note: {caveat}" for caveat in snapshot.caveats()]
    for note in notes:
        print(note, file=sys.stderr)
    if any(problem.code == "limit" for problem in found.problems):
        return COULD_NOT_RUN
    return SUCCESS if found.count else ANSWER_IS_NO
