"""`treewright parse`."""

import gc
import logging
import sys
from contextlib import closing, nullcontext
from dataclasses import replace
from pathlib import Path

import click

from parser_core.problems import Span, TreewrightError
from parser_core.wording import listing
from treewright.cli import terminal
from treewright.cli.answering import Printer, pieces_here, pieces_of_run
from treewright.cli.arguments import FILE, NATURAL, TEXT, examples, format_option
from treewright.cli.common import Opened, output_path, with_project
from treewright.cli.running import with_run_options
from treewright.corpora.options import RunOptions
from treewright.corpora.reading import count_sentences, sentences_of
from treewright.corpora.writing import beside, growing
from treewright.files import absolute, is_same_file, shown
from treewright.output.answers import Wanted
from treewright.parses import READINGS_SHOWN

log = logging.getLogger("treewright.parse")

_RARELY = 2_000_000
"""New objects between collections. Parsing leaves next to no cycles, so these find nothing."""


@click.command(
    epilog=examples(
        ("Draw the parses, or explain why there is none", 'parse "John loves Mary"'),
        ("Only count them", 'parse --max 0 "John sees the man with the telescope"'),
        ("As a web page", 'parse --format html -o parse.html "John loves Mary"'),
        (
            "A sentence a line, with a time limit for each",
            "parse -b sentences.txt --format json --time-limit 30",
        ),
        ("Without a project", 'parse -g english.mg -l english.lex -m english.mph "John sleeps"'),
    )
)
@click.argument("words", type=TEXT, metavar="[SENTENCE]", nargs=-1)
@click.option(
    "-b",
    "--batch",
    type=FILE,
    metavar="FILE",
    help="Parse each line of a file (-: standard input).",
)
@click.option("-o", "--output", type=FILE, metavar="FILE", help="Write to this file.")
@click.option(
    "--max", "most", type=NATURAL, metavar="N", default=10, help="Show N parses [default: 10]."
)
@click.option("--offset", type=NATURAL, metavar="N", default=0, help="Skip the first N parses.")
@format_option("text", "json", "xml", "svg", "html", "latex", "conllu")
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
@click.option(
    "--partial",
    is_flag=True,
    help="Without a full parse, show the best cover by the fewest constituents.",
)
@click.option("--lattice", is_flag=True, help="Read alternatives in the sentence.")
@click.option("--forest", is_flag=True, help="Print the shared forest instead of parses.")
@click.option("--rcg", is_flag=True, help="Print the RCG that parsed the sentence instead.")
@with_run_options
@with_project
def parse(
    opened: Opened,
    options: RunOptions,
    words: tuple[str, ...],
    batch: str | None,
    output: str | None,
    most: int,
    offset: int,
    kind: str,
    repairs: bool | None,
    max_pending: int | None,
    readings: int,
    dependencies: bool,
    partial: bool,
    lattice: bool,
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
    gc.set_threshold(_RARELY, *gc.get_threshold()[1:])
    sentences = sentences_of(batch) if batch else [(None, " ".join(words))]
    snapshot = opened.workspace.snapshot(opened.start)
    log.info("project: %s", ", ".join(shown(path, Path.cwd()) for path in snapshot.files))
    log.info("loaded: %s", snapshot.formalism.summary)
    target = output_path(output)
    if target:
        inputs = [*snapshot.files, *([absolute(batch)] if batch else [])]
        _require_harmless(target, inputs, rcg=rcg)
    is_drawn = kind == "text" and not target
    wanted = Wanted(
        format=kind,
        export="forest" if forest else "rcg" if rcg else None,
        batch=bool(batch),
        most=most,
        offset=offset,
        readings=readings,
        repairs=not batch if repairs is None else repairs,
        dependencies=dependencies,
        folder=str(Path.cwd()),
        width=terminal.columns() if is_drawn else None,
        ascii_only=is_drawn and terminal.lacks_unicode(),
    )
    how = {"max_pending": max_pending, "partial": partial, "lattice": lattice}
    if not batch or (batch == "-" and sys.stdin.isatty()):
        options = replace(options, progress=False)
    if batch or options.time_limit or options.scheduler:
        total = count_sentences(batch) if batch and options.progress else None
        pieces = pieces_of_run(opened, snapshot, sentences, how, wanted, options, total)
    else:
        pieces = pieces_here(snapshot, (1, None, " ".join(words)), how, wanted)
    with growing(target) if target else nullcontext() as write, closing(pieces):
        printer = Printer(wanted, write)
        printer.print(pieces)
    for caveat in printer.caveats or snapshot.caveats():
        print(f"note: {caveat}", file=sys.stderr)
    return printer.status


def _require_harmless(target: Path, inputs: list[Path], *, rcg: bool) -> None:
    from treewright.project.outputs import Source, require_no_source

    for written in (target, beside(target, ".part") or target):
        if written.is_file() and any(is_same_file(written, path) for path in inputs):
            message = "the output would overwrite a file that is read"
            raise TreewrightError(message, Span.start_of(str(written)))
    require_no_source(target, but=[Source.EXPORT] * rcg)


def _require_exportable(kind: str, *, forest: bool, rcg: bool, batch: bool) -> None:
    flag, kinds = ("--forest", ("text", "json", "xml")) if forest else ("--rcg", ("text", "xml"))
    if forest and rcg:
        raise click.UsageError("give either --forest or --rcg")
    if batch:
        raise click.UsageError(f"{flag} is for one sentence, not for -b")
    if kind not in kinds:
        raise click.UsageError(f"{flag} takes --format {listing(kinds, 'or')}")
