"""`treewright compile`."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import click

from parser_core.problems import Span, TreewrightError
from treewright.cli.arguments import FILE, examples
from treewright.cli.common import (
    ANSWER_IS_NO,
    SUCCESS,
    Opened,
    output_path,
    with_compiling_jobs,
    with_project,
)
from treewright.corpora.progress import StatusLine
from treewright.drawing.characters import visible
from treewright.files import absolute, existing
from treewright.output.text_format import problem_line
from treewright.project.smg import is_smg, usable_smg

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation
    from metagrammar.smg.compilation import SmgCompilation
    from treewright.compiling import Outcome

_BAR_WIDTH = 24


@click.command(
    "compile",
    epilog=examples(
        ("The project's metagrammar", "compile -o grammar.xml"),
        ("Gzipped, and with its macros", "compile english.mg -o grammar.xml.gz --mac macros.mac"),
    ),
)
@click.argument("file", type=FILE, required=False)
@click.option(
    "-o", "--output", type=FILE, metavar="OUT", help="Write here, not to standard output."
)
@click.option(
    "--mac", type=FILE, metavar="FILE", help="Also write the macros that 'semantics' lists."
)
@click.option(
    "--type-info", type=FILE, metavar="FILE", help="Also write the hierarchy of frame types."
)
@click.option("--unfold", is_flag=True, help="Write the plain trees of an SMG metagrammar.")
@with_compiling_jobs
@with_project
def compile_metagrammar(
    opened: Opened,
    file: str | None,
    output: str | None,
    mac: str | None,
    type_info: str | None,
    unfold: bool,
) -> int:
    """Compile a metagrammar to grammar, frame, lemma or morph XML.

    Without FILE, it is the grammar of the project.
    """
    path = existing(file) if file else _metagrammar(opened)
    opened.workspace.adopt_limits(opened.start if opened.named else path)
    target = output_path(output) or sys.stdout.buffer
    if is_smg(path):
        from treewright.compiling_smg import write_factorised

        if mac or type_info:
            raise click.UsageError("SMG has neither macros nor frame types")
        return _report(write_factorised(_smg(opened, path), target, _with_bar, unfold=unfold))
    compilation = opened.workspace.compilation(path)
    macros, types = (absolute(name) if name else None for name in (mac, type_info))
    return compile_to(compilation, target, macros, types)


def compile_to(
    compilation: "Compilation", target: Path | BinaryIO, macros: Path | None, types: Path | None
) -> int:
    from treewright.compiling import write_compiled

    return _report(write_compiled(compilation, target, macros, _with_bar, types))


def _report(outcome: "Outcome") -> int:
    for problem in outcome.problems:
        print(problem_line(problem, Path.cwd()), file=sys.stderr)
    if outcome.summary is None:
        print("nothing was written, because of the errors above", file=sys.stderr)
        return ANSWER_IS_NO
    print(f"wrote {outcome.summary}", file=sys.stderr)
    return SUCCESS


def _metagrammar(opened: Opened) -> Path:
    snapshot = opened.workspace.snapshot(opened.start)
    path = snapshot.layout.the_grammar()
    if (snapshot.grammar or snapshot.range_grammar) and not (snapshot.compilation or snapshot.smg):
        message = "the project's grammar is no metagrammar; name the file to compile"
        raise TreewrightError(message, Span.start_of(str(path)))
    return path


def _smg(opened: Opened, path: Path) -> "SmgCompilation":
    """That of its project knows the features of the lexicon."""
    snapshot = opened.workspace.snapshot(path)
    is_own = list(snapshot.layout.grammars) == [path]
    return (snapshot.smg if is_own else None) or usable_smg(opened.workspace.sources, path)


def _with_bar(names: Sequence[str]) -> Iterator[str]:
    """Families differ too much in size for an estimate of the time left."""
    if not (names and sys.stderr.isatty()):
        yield from names
        return
    line = StatusLine()

    def draw(done: int, name: str) -> None:
        bar = ("#" * (_BAR_WIDTH * done // len(names))).ljust(_BAR_WIDTH, "-")
        line.draw(f"compiling  [{bar}]  {done}/{len(names)}  {visible(name)[:28]}")

    try:
        for done, name in enumerate(names):
            draw(done, name)
            yield name
        draw(len(names), "")
    finally:
        print(file=sys.stderr)
