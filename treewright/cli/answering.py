"""Parses the sentences of `parse`, here or in workers, and prints the answers."""

import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import lru_cache, partial
from typing import Any

from parser_core.answers import Analysis
from parser_core.problems import TreewrightError
from treewright.cli.common import ANSWER_IS_NO, COULD_NOT_RUN, SUCCESS, Opened, write_document
from treewright.corpora.options import RunOptions
from treewright.output.answers import Piece, Wanted, answer
from treewright.project.snapshot import Snapshot
from treewright.results import Result

Item = tuple[int, int | None, str]
"""The number of a sentence, its line if it is of a batch, and its text."""


def pieces_here(
    snapshot: Snapshot, item: Item, how: dict[str, Any], wanted: Wanted
) -> Generator[Piece, None, None]:
    """`how` has the keywords of `Snapshot.parse`. To `answer` it adds the exit `status`."""
    number, line, sentence = item
    result = snapshot.parse(sentence, **how)
    yield from answer(result, number, wanted, snapshot.sources.text, line)
    yield "status", SUCCESS if result else COULD_NOT_RUN if result.count is None else ANSWER_IS_NO


def _task(snapshot: Snapshot, item: Any, how: dict[str, Any], wanted: list[Any]) -> list[Piece]:
    pieces = list(pieces_here(snapshot, item, how, Wanted(*wanted)))
    # Some errors show only in the process that has loaded their family.
    families = snapshot.grammar.families.values() if snapshot.grammar else ()
    if any(p.severity == "error" for each in families if each.is_loaded for p in each.problems):
        pieces.append(("caveats", _caveats(snapshot)))
    return pieces


_caveats = lru_cache(maxsize=1)(Snapshot.caveats)


def pieces_of_run(
    opened: Opened,
    snapshot: Snapshot,
    sentences: Iterable[tuple[int | None, str]],
    how: dict[str, Any],
    wanted: Wanted,
    options: RunOptions,
    total: int | None,
) -> Generator[Piece, None, None]:
    from treewright.corpora.running import Stopped, run

    unanswered: deque[Item] = deque()

    def items() -> Iterator[Item]:
        for number, (line, sentence) in enumerate(sentences, 1):
            unanswered.append(item := (number, line, sentence))
            yield item

    task = partial(_task, how=how, wanted=list(wanted))
    with closing(run(opened, task, items(), options, total)) as answers:
        for pieces in answers:
            number, line, sentence = unanswered.popleft()
            if isinstance(pieces, Stopped):
                analysis = Analysis(sentence.split(), snapshot.axiom, None, [pieces.problem])
                result = Result(sentence, analysis, snapshot.formalism)
                if wanted.export:
                    raise TreewrightError(pieces.problem.message, code="limit")
                yield from answer(result, number, wanted, opened.workspace.text, line)
                yield "status", COULD_NOT_RUN
            else:
                yield from pieces


class Printer:
    def __init__(self, wanted: Wanted, write: Callable[[str], None] | None) -> None:
        """Without `write`, it prints to standard output."""
        self._wanted = wanted
        self._data = write or write_document
        self._text = write or partial(print, end="", flush=True)
        self.status = SUCCESS
        self.caveats: list[str] = []
        """Those that a worker has found; they include all others."""

    def print(self, pieces: Iterable[Piece]) -> None:
        members = self._members(pieces)
        if self._wanted.batch and self._wanted.format in ("xml", "html", "svg", "latex"):
            from treewright.output.batches import batch_document

            members = batch_document(self._wanted.format, members)
        for text in members:
            self._data(text)

    def _members(self, pieces: Iterable[Piece]) -> Iterator[Any]:
        """What goes into the document. The rest is printed on the way."""
        previous = None
        for kind, content in pieces:
            match kind:
                case "result":
                    gap = previous is not None and "\n" in previous + content
                    self._text("\n" * gap + content + "\n")
                    previous = content
                case "line":
                    self._text(content + "\n")
                case "note":
                    print(content, file=sys.stderr)
                case "status":
                    self.status = SUCCESS if self._wanted.batch else content
                case "caveats":
                    self.caveats = content
                case _:
                    yield content
