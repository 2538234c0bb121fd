"""Reads grammars, whatever their format, and keeps them for as long as their files stay."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from parser_core.problems import Problem, Span, TreewrightError
from parser_core.rcg.grammar import RangeGrammar
from parser_core.tag.templates import Templates
from treewright.project.cache import DiskCache, keep_tables
from treewright.project.metagrammars import is_metagrammar
from treewright.project.range_grammars import (
    is_range_grammar,
    range_grammar_problems,
    read_range_grammar,
)
from treewright.project.smg import is_smg, read_smg, usable_smg
from treewright.project.sources import Sources

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation
    from metagrammar.smg.compilation import SmgCompilation

Features = Callable[[], Iterable[str]]
"""Those that the lexicon gives to nodes. Few grammars ask for them."""


class _GrammarFile(Protocol):
    """A new format needs one of these, a line in `Grammars._file`, and one in `roles.role_of`."""

    def load(self) -> Templates | RangeGrammar:
        """Raises if the file is useless as a whole."""

    def problems(self) -> list[Problem]:
        """All that can be said of it alone. A metagrammar is compiled for this."""


@dataclass(slots=True)
class _RangeFile:
    sources: Sources
    path: Path

    def load(self) -> RangeGrammar:
        return read_range_grammar(self.sources, self.path)

    def problems(self) -> list[Problem]:
        return range_grammar_problems(self.sources, self.path)


@dataclass(slots=True)
class _XmlFile:
    sources: Sources
    path: Path

    def load(self) -> Templates:
        from metagrammar.xml_reader import read_grammar

        sources, path = self.sources, self.path
        return sources.computed(
            path, "grammar", lambda: Templates(read_grammar(sources.text(path), str(path)))
        )

    def problems(self) -> list[Problem]:
        return _of_trees(self.load())


class _SmgFile:
    def __init__(self, compilation: "SmgCompilation") -> None:
        self.compilation = compilation
        self._templates = Templates(compilation.grammar)

    def load(self) -> Templates:
        return self._templates

    def problems(self) -> list[Problem]:
        return list(dict.fromkeys([*self.compilation.problems, *_of_trees(self.load())]))


@dataclass(slots=True)
class _XmgFile:
    stamps: dict[Path, Hashable]
    compilation: "Compilation"
    last_templates: Templates | None
    """Made on demand, from those before an edit: completion and navigation need none."""
    known_problems: list[Problem] | None = None
    known_lints: list[Problem] | None = None

    @property
    def templates(self) -> Templates:
        grammar = self.compilation.grammar
        if self.last_templates is None or self.last_templates.grammar is not grammar:
            self.last_templates = Templates(grammar, self.last_templates)
        return self.last_templates

    def load(self) -> Templates:
        program = self.compilation.program
        if not program.describes_trees and not self.compilation.blocking_errors():
            lack = "<syn> statement" if program.values else "'value' line"
            message = f"expected a grammar, but this metagrammar has no {lack}"
            raise TreewrightError(message, Span.start_of(program.file), "wrong-kind")
        return self.templates

    def lints(self) -> list[Problem]:
        from metagrammar.language.lints import lint

        if self.known_lints is None:
            self.known_lints = list(lint(self.compilation.program))
        return self.known_lints

    def problems(self) -> list[Problem]:
        from metagrammar.compiler.checks import check_compilation
        from parser_core.checks.trees import check_trees

        if self.known_problems is None:
            self.known_problems = [
                *self.templates.grammar.problems,
                *self.lints(),
                *check_compilation(self.compilation),
                *check_trees(self.templates),
            ]
        return self.known_problems


def _of_trees(templates: Templates) -> list[Problem]:
    from parser_core.checks.trees import check_trees

    return [*templates.grammar.problems, *check_trees(templates)]


class Grammars:
    def __init__(self, sources: Sources) -> None:
        keep_tables()
        self._sources = sources
        self._compiled: dict[Path, _XmgFile] = {}
        self._smg: dict[Path, _SmgFile] = {}

    def _file(self, path: Path, features: Features) -> _GrammarFile:
        if is_metagrammar(path):
            return self._metagrammar(path)
        if is_smg(path):
            compilation = usable_smg(self._sources, path).for_lexicon(features)
            if path not in self._smg or self._smg[path].compilation is not compilation:
                self._smg[path] = _SmgFile(compilation)
            return self._smg[path]
        is_range = is_range_grammar(self._sources, path)
        return (_RangeFile if is_range else _XmlFile)(self._sources, path)

    def load(self, path: Path, features: Features = tuple) -> Templates | RangeGrammar:
        return self._file(path, features).load()

    def problems(self, path: Path, features: Features = tuple) -> list[Problem]:
        return self._file(path, features).problems()

    def smg(self, path: Path, features: Features = tuple) -> "SmgCompilation":
        return read_smg(self._sources, path).for_lexicon(features)

    def compilation(self, path: Path) -> "Compilation":
        return self._metagrammar(path).compilation

    def _metagrammar(self, path: Path) -> _XmgFile:
        from metagrammar.compiler.compilation import Compilation
        from metagrammar.language.loading import load_program

        known = self._compiled.get(path)
        if known and all(self._sources.stamp(file) == old for file, old in known.stamps.items()):
            return known
        stamps: dict[Path, Hashable] = {}

        def read(file: str) -> str:
            stamps[Path(file)] = self._sources.stamp(Path(file))
            return self._sources.text(Path(file))

        program = load_program(str(path), read)
        program.problems = [self._with_near_files(problem) for problem in program.problems]
        compilation = Compilation(program, DiskCache(), known.compilation if known else None)
        templates = known.last_templates if known else None
        self._compiled[path] = _XmgFile(stamps, compilation, templates)
        return self._compiled[path]

    def _with_near_files(self, problem: Problem) -> Problem:
        span = problem.span
        if problem.code != "missing-include" or span is None:
            return problem
        line = self._sources.text(Path(span.file)).split("\n")[span.line - 1]
        wanted = Path(span.file).parent / line[span.column - 1 : span.end_column - 1]
        is_beside = wanted.parent == Path(span.file).parent and not self._sources.is_file(wanted)
        return self._sources.with_near_files(problem, wanted) if is_beside else problem

    def static_problems(self, path: Path, *, fragment: bool) -> list[Problem]:
        """Of a metagrammar that is not to be compiled."""
        from metagrammar.language.lints import lint
        from metagrammar.language.loading import load_program

        if not fragment:
            compiled = self._metagrammar(path)
            return [*compiled.compilation.program.problems, *compiled.lints()]
        program = load_program(
            str(path), lambda file: self._sources.text(Path(file)), fragment=True
        )
        return [*program.problems, *lint(program, fragment=True)]
