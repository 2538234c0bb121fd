"""Parses a lattice in any formalism, and explains a failure by the path that comes nearest."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

from parser_core import limits
from parser_core.answers import Analysis, stopped
from parser_core.lattices.lattice import Lattice
from parser_core.lattices.notation import NotationError, lattice_of, read_items
from parser_core.problems import LimitError, Problem
from parser_core.wording import counted

log = logging.getLogger("treewright.parse")


class LatticeParser(Protocol):
    """The parser of one grammar, for one axiom."""

    @property
    def axiom(self) -> str: ...
    def tokenizer(self, words: Sequence[str]) -> Callable[[str], Sequence[str]]: ...
    def sentence(self, tokens: Sequence[str], *, explain: bool) -> Analysis: ...
    def all_paths(self, lattice: Lattice) -> Analysis:
        """With the tokens of the first parse, if there is one. Nothing is explained."""

    def unknown_words(self, lattice: Lattice) -> list[Problem]: ...
    def nearest_path(self, lattice: Lattice) -> Sequence[str]: ...


def parse_lattice(parser: LatticeParser, text: str, *, explain: bool = True) -> Analysis:
    try:
        items = read_items(text)
        lattice = lattice_of(items, parser.tokenizer([each.text for each in items if each.is_word]))
        limits.require_length(lattice.longest, "a path of the lattice")
    except NotationError as error:
        return Analysis((), parser.axiom, 0, [error.problem])
    except LimitError as error:
        return Analysis((), parser.axiom, None, [stopped(error)])
    paths, first = lattice.path_count, next(lattice.paths())
    log.info("lattice: %s, %s", counted(paths, "path"), counted(len(lattice.steps), "arc"))
    if paths == 1:
        return replace(parser.sentence(first, explain=explain), lattice=lattice)

    try:
        analysis = parser.all_paths(lattice)
    except (LimitError, RecursionError) as error:
        analysis = Analysis((), parser.axiom, None, [stopped(error)])
    if not analysis.count:
        analysis = replace(analysis, tokens=first)
    unknown = parser.unknown_words(lattice)
    notes = []
    if analysis.count == 0 and explain and not analysis.problems:
        try:
            path, rank = parser.nearest_path(lattice), "nearest"
        except (LimitError, RecursionError):
            path, rank = first, "first"
        analysis = parser.sentence(path, explain=True)
        message = f"none of the {paths:,} paths parses; the {rank} is '{' '.join(path)}'"
        notes.append(Problem("nearest-path", "note", message, tokens=tuple(range(len(path)))))
    told = {problem.message for problem in analysis.problems}
    warnings = [replace(p, severity="warning", tokens=()) for p in unknown if p.message not in told]
    return replace(analysis, problems=[*analysis.problems, *notes, *warnings], lattice=lattice)
