"""`treewright generate`."""

import io
import sys
from collections.abc import Iterable
from itertools import islice

import click

from parser_core.problems import TreewrightError
from parser_core.wording import counted, printable
from treewright.cli.arguments import NATURAL, POSITIVE, TEXT, examples
from treewright.cli.common import ANSWER_IS_NO, SUCCESS, Opened, report_failure, with_project


@click.command(
    epilog=examples(
        ("All sentences of up to two words", "generate --length 2"),
        ("Five at random", "generate --sample 5 --seed 1"),
        ("A suite, with a sentence for each tree of a lemma", "generate --examples love"),
    )
)
@click.option("--length", type=NATURAL, metavar="N", help="Sentences of up to N words.")
@click.option("--sample", type=POSITIVE, metavar="N", help="N random sentences.")
@click.option("--seed", type=int, metavar="N", help="Of the sample [default: 0].")
@click.option(
    "--semantics", type=TEXT, metavar="TEXT", help="The sentences that express these literals."
)
@click.option(
    "--examples",
    "name",
    type=TEXT,
    metavar="NAME",
    help="A suite for the trees of a family or lemma.",
)
@click.option("--max", "most", type=POSITIVE, metavar="N", help="Stop after N.")
@with_project
def generate(
    opened: Opened,
    length: int | None,
    sample: int | None,
    seed: int | None,
    semantics: str | None,
    name: str | None,
    most: int | None,
) -> int:
    """Print sentences of the grammar, one a line.

    With only --length, these are all up to that length, shortest first.
    """
    from treewright.generating import Generation

    chosen = sum(option is not None for option in (sample, semantics, name))
    if chosen > 1 or not (chosen or length is not None):
        raise click.UsageError("give --length, or one of --sample, --semantics and --examples")
    if seed is not None and sample is None:
        raise click.UsageError("--seed is for --sample")
    most = min(most or sys.maxsize, sys.maxsize)  # islice takes no more.
    snapshot = opened.workspace.snapshot(opened.start)
    generation = Generation(snapshot)
    try:
        if name is not None:
            found = list(islice(generation.examples(name, length), most))
            _print(generation.suite(found), eager=False)
            count = sum(example.sentence is not None for example in found)
        elif semantics is not None:
            count = _print(islice(generation.realisations(semantics, length), most), eager=True)
        elif sample is not None:
            sample = min(sample, most)
            count = _print(islice(generation.sample(seed or 0, length), sample), eager=True)
        else:
            count = _print(islice(generation.sentences(length or 0), most), eager=False)
    except TreewrightError as error:
        if error.problem.code not in ("no-realisation", "unknown-name"):
            raise
        report_failure(error)
        return ANSWER_IS_NO
    notes = snapshot.caveats()
    if not count:
        none = f"no sentence of the category {generation.axiom} was found"
        advice = "try a larger --length"
        if semantics is not None:
            advice = f"give all of its literals, as `parse` prints them, or {advice}"
        notes.append(generation.why_none() or f"{none}; {advice}")
    elif sample and count < sample:
        notes.append(f"only {counted(count, 'sentence was', 'sentences were')} found")
    for note in notes:
        print(f"note: {printable(note)}", file=sys.stderr)
    return SUCCESS if count else ANSWER_IS_NO


def _print(lines: Iterable[str], *, eager: bool) -> int:
    """In a file or a pipe they are data, which no encoding may garble."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    count = 0
    for line in lines:
        count += 1
        sys.stdout.write(f"{printable(line)}\n")
        if eager:
            sys.stdout.flush()
    return count
