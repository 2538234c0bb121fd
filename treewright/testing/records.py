"""What a snapshot keeps of one sentence, and how that is written."""

import hashlib
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from parser_core.answers import Analysis
from parser_core.problems import LimitError, Span, TreewrightError
from treewright.drawing.characters import visible
from treewright.formalisms import Derivation, Formalism
from treewright.testing.meanings import meaning_lines

MAX_LISTED = 30

_COUNT = re.compile(r"[0-9]{1,4001}|infinite")
_INDENTS = {
    "sentence:": 0,
    **dict.fromkeys(("axiom:", "count:", "digest:", "uses:", "parse:", "sample:"), 2),
    **dict.fromkeys(("|", "semantics:", "frame:"), 4),
}


class Recorded(NamedTuple):
    """One parse."""

    derived: str
    outline: tuple[str, ...]
    semantics: tuple[str, ...]
    frame: tuple[str, ...]

    def lines(self, key: str = "parse") -> Iterator[str]:
        yield f"  {key}: {self.derived}"
        yield from (f"    | {line}" for line in self.outline)
        yield from (f"    semantics: {line}" for line in self.semantics)
        yield from (f"    frame: {line}" for line in self.frame)


@dataclass(frozen=True, slots=True)
class Record:
    sentence: str
    axiom: str
    count: int | float
    parses: Sequence[Recorded] = ()
    """Sorted. All of them if the record is whole, or else at most a sample."""
    uses: Sequence[str] = ()
    digest: str | None = None
    """Of the constituents of all parses, if these are too many to list."""

    @property
    def is_whole(self) -> bool:
        return len(self.parses) == self.count

    @property
    def text(self) -> str:
        lines = [
            f"sentence: {self.sentence}",
            f"  axiom: {self.axiom}",
            f"  count: {count_text(self.count)}",
            *([f"  digest: {self.digest}"] if self.digest else []),
            *(f"  uses: {use}" for use in self.uses),
        ]
        for parse in self.parses:
            lines += parse.lines("parse" if self.is_whole else "sample")
        return "".join(f"{line.rstrip()}\n" for line in lines)


def count_text(count: int | float) -> str:
    return "infinite" if count == math.inf else str(count)


def plain(text: str) -> str:
    """Fit for one line, and for editors that trim lines."""
    return visible(text).rstrip() if text else text


def record_of(formalism: Formalism, sentence: str, analysis: Analysis) -> Record:
    """Of an analysis that no limit has stopped."""
    count = analysis.count or 0
    if count > MAX_LISTED:
        return summary_of(formalism, sentence, analysis)
    found = (formalism.derivation(analysis, rank) for rank in range(int(count)))
    parses = _recorded(formalism, analysis, found)
    return Record(plain(sentence), plain(analysis.axiom), count, parses)


def summary_of(formalism: Formalism, sentence: str, analysis: Analysis) -> Record:
    """From the packed forest. If even that is too large, the count stands alone."""
    head = plain(sentence), plain(analysis.axiom), analysis.count or 0
    with suppress(LimitError):
        uses, constituents, samples = formalism.recorder.packed(analysis)
        digest = hashlib.sha256("\n".join(sorted(map(plain, constituents))).encode()).hexdigest()
        sample = _recorded(formalism, analysis, samples)[:1]
        return Record(*head, sample, sorted(map(plain, uses)), digest[:16])
    return Record(*head)


def _recorded(
    formalism: Formalism, analysis: Analysis, derivations: Iterable[Derivation]
) -> list[Recorded]:
    def recorded(derivation: Derivation) -> Recorded:
        parts = formalism.recorder.outline(analysis, derivation), *meaning_lines(derivation)
        derived = plain(derivation.bare_tree.brackets())
        return Recorded(derived, *(tuple(map(plain, lines)) for lines in parts))

    return sorted(map(recorded, derivations))


def damaged(reason: str, file: str, line: int) -> TreewrightError:
    message = f"the snapshot is damaged: {reason}; restore it, or write it anew with --update"
    return TreewrightError(message, Span(file, line, 1, line, 2), "bad-snapshot")


def read_record(lines: Sequence[tuple[int, str]], file: str = "") -> Record:
    """From numbered lines, of which the first is that of the sentence."""
    single: dict[str, str] = {}
    uses: list[str] = []
    parses: list[tuple[str, dict[str, list[str]]]] = []
    has_sample = False
    for number, line in lines:
        key, _, value = line.lstrip().partition(" ")
        if key not in _INDENTS or key in single or (_INDENTS[key] == 4 and not parses):
            raise damaged("this line has no place in it", file, number)
        if key in ("parse:", "sample:"):
            parses.append((value, {"|": [], "semantics:": [], "frame:": []}))
            has_sample |= key == "sample:"
        elif _INDENTS[key] == 4:
            parses[-1][1][key].append(value)
        elif key == "uses:":
            uses.append(value)
        else:
            single[key] = value
    start = lines[0][0]
    if "axiom:" not in single or not _COUNT.fullmatch(single.get("count:", "")):
        raise damaged("this sentence lacks its axiom or its count", file, start)
    count = math.inf if single["count:"] == "infinite" else int(single["count:"])
    is_summary = count > MAX_LISTED and len(parses) == has_sample
    if not is_summary and (has_sample or len(parses) != count):
        raise damaged("the count of this sentence is not the number of its parses", file, start)
    found = sorted(Recorded(derived, *map(tuple, own.values())) for derived, own in parses)
    head = single["sentence:"], single["axiom:"], count
    return Record(*head, found, sorted(uses), single.get("digest:"))


def record_from(text: str) -> Record:
    return read_record(list(enumerate(text.removesuffix("\n").split("\n"), 1)))
