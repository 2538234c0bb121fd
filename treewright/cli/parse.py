"""`treewright parse`."""

import logging
import shutil
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from parser_core.problems import Span, TreewrightError
from parser_core.wording import listing
from treewright.cli.common import (
    ANSWER_IS_NO,
    COULD_NOT_RUN,
    NATURAL,
    SUCCESS,
    Opened,
    read_input,
    with_project,
    write_document,
    write_json_line,
)
from treewright.files import absolute, shown
from treewright.output.text_format import TextFormat, problem_line, verdict
from treewright.results import READINGS_SHOWN, Result, ranks_shown, require_dependencies

log = logging.getLogger("treewright.parse")

_FORMATS = ("text", "json", "xml", "svg", "html", "latex", "conllu")


@click.command()
@click.argument("words", metavar="[SENTENCE]", nargs=-1)
@click.option(
    "-b", "--batch", metavar="FILE", help="Parse each line of a file (-: standard input)."
)
@click.option(
    "--max", "most", type=NATURAL, metavar="N", default=10, help="Show N parses [default: 10]."
)
@click.option("--offset", type=NATURAL, metavar="N", default=0, help="Skip the first N parses.")
@click.option("--format", "kind", type=click.Choice(_FORMATS), default="text")
@click.option(
    "--repairs/--no-repairs",
    default=None,
    help="Look for changes that make a sentence parse [default: only without -b].",
)
@click.option(
    "-k",
    "--max-pending",
    type=NATURAL,
    metavar="N",
    help="Allow N pending arguments of tree tuples [default: any number].",
)
@click.option(
    "--max-readings",
    "readings",
    type=NATURAL,
    metavar="N",
    default=READINGS_SHOWN,
    help=f"Show N scope readings of each parse [default: {READINGS_SHOWN}].",
)
@click.option(
    "--dependencies", is_flag=True, help="Draw dependencies in text; print only them in XML."
)
@click.option("--forest", is_flag=True, help="Print the shared forest instead of parses.")
@click.option("--rcg", is_flag=True, help="Print the RCG that parsed the sentence instead.")
@with_project
def parse(
    opened: Opened,
    words: tuple[str, ...],
    batch: str | None,
    most: int,
    offset: int,
    kind: str,
    repairs: bool | None,
    max_pending: int | None,
    readings: int,
    dependencies: bool,
    forest: bool,
    rcg: bool,
) -> int:
    """Parse a sentence, or explain why it has no parse."""
    if bool(words) == bool(batch):
        raise click.UsageError("give either a sentence, or a file of sentences with -b")
    if forest or rcg:
        if dependencies:
            raise click.UsageError("--dependencies does not go with --forest or --rcg")
        _require_exportable(kind, forest=forest, rcg=rcg, batch=bool(batch))
    sentences = _lines(batch) if batch else [" ".join(words)]
    repairs = not batch if repairs is None else repairs
    snapshot = opened.workspace.snapshot(opened.start)
    log.info("project: %s", ", ".join(shown(path, Path.cwd()) for path in snapshot.files))
    log.info("loaded: %s", snapshot.formalism.summary)
    status = SUCCESS

    def results() -> Iterator[Result]:
        nonlocal status
        for sentence in sentences:
            result = snapshot.parse(sentence, max_pending=max_pending)
            if dependencies:
                require_dependencies(result)
            if not batch and not result:
                status = COULD_NOT_RUN if result.count is None else ANSWER_IS_NO
            yield result

    if forest or rcg:
        (result,) = results()
        write_document(result.export_forest(kind) if forest else result.export_rcg(kind))
        _print_problems(result)
    elif kind == "text":
        style = TextFormat(
            relative_to=Path.cwd(),
            read=opened.workspace.text,
            width=shutil.get_terminal_size().columns if sys.stdout.isatty() else None,
            ascii_only=not (sys.stdout.encoding or "").lower().startswith("utf"),
            dependencies=dependencies,
            readings=readings,
        )
        _print_text(style, results(), most, offset, repairs)
    elif kind == "conllu":
        _print_conllu(results(), most, offset)
    elif kind == "json":
        for result in results():
            answer = result.to_json(
                most, offset, Path.cwd(), repairs=repairs, max_readings=readings
            )
            write_json_line(answer)
    else:
        kind = "dependencies" if kind == "xml" and dependencies else kind
        _print_document(kind, list(results()), most, offset, readings, batch=bool(batch))
    for caveat in snapshot.caveats():
        print(f"note: {caveat}", file=sys.stderr)
    return status


def _require_exportable(kind: str, *, forest: bool, rcg: bool, batch: bool) -> None:
    flag, kinds = ("--forest", ("text", "json", "xml")) if forest else ("--rcg", ("text", "xml"))
    if forest and rcg:
        raise click.UsageError("give either --forest or --rcg")
    if batch:
        raise click.UsageError(f"{flag} is for one sentence, not for -b")
    if kind not in kinds:
        raise click.UsageError(f"{flag} takes --format {listing(kinds, 'or')}")


def _lines(batch: str) -> list[str]:
    path = absolute(batch)
    lines = [line.strip() for line in read_input(batch).split("\n") if line.strip()]
    if not lines:
        raise TreewrightError("there is no sentence to parse", Span.start_of(str(path)))
    return lines


def _print_text(
    style: TextFormat, results: Iterable[Result], most: int, offset: int, repairs: bool
) -> None:
    previous = None
    for result in results:
        text = style.result(result, most, offset)
        gap = previous is not None and "\n" in previous + text
        print(f"\n{text}" if gap else text, flush=True)
        for line in style.repairs(result) if repairs else ():
            print(line, flush=True)
        previous = text


def _print_conllu(results: Iterable[Result], most: int, offset: int) -> None:
    from treewright.output.conllu_format import conllu_blocks

    for number, result in enumerate(results, 1):
        for block in conllu_blocks(result, ranks_shown(result, most, offset), number):
            write_document(block)
        if not result:
            print(f"note: sentence {number} has no block: {verdict(result)}", file=sys.stderr)
        _print_problems(result)


def _print_document(
    kind: str, results: list[Result], most: int, offset: int, readings: int, *, batch: bool
) -> None:
    from treewright.output.dependency_formats import dependencies_element, dependencies_xml
    from treewright.output.html_format import results_html
    from treewright.output.latex_format import results_latex
    from treewright.output.svg_format import results_svg
    from treewright.output.xml_format import batch_xml, parses_element, result_xml

    writers = {"svg": results_svg, "html": results_html, "latex": results_latex}
    if kind in writers:
        text = writers[kind](results, most, offset, readings)
    elif kind == "dependencies" and batch:
        text = batch_xml(dependencies_element(r, ranks_shown(r, most, offset)) for r in results)
    elif kind == "dependencies":
        text = dependencies_xml(results[0], ranks_shown(results[0], most, offset))
    elif batch:
        text = batch_xml(parses_element(each, most, offset, readings) for each in results)
    else:
        text = result_xml(results[0], most, offset, readings)
    write_document(text.rstrip("\n") + "\n")
    for result in results:
        _print_problems(result)


def _print_problems(result: Result) -> None:
    for problem in result.problems:
        print(problem_line(problem, Path.cwd()), file=sys.stderr)
