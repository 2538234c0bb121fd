"""Reads grammars, whatever their format, and keeps them for as long as their files stay."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from parser_core.problems import Problem
from parser_core.rcg.grammar import RangeGrammar
from parser_core.tag.templates import Templates
from treewright.project.cache import keep_tables
from treewright.project.metagrammars import identity, is_metagrammar
from treewright.project.range_grammars import (
    is_range_grammar,
    range_grammar_problems,
    read_range_grammar,
)
from treewright.project.smg import is_smg, read_smg, usable_smg
from treewright.project.sources import Sources
from treewright.project.xmg import XmgFile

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


def _of_trees(templates: Templates) -> list[Problem]:
    from parser_core.checks.trees import check_trees

    return [*templates.grammar.problems, *check_trees(templates)]


class Grammars:
    def __init__(self, sources: Sources) -> None:
        keep_tables()
        self._sources = sources
        self._compiled: dict[Path, XmgFile] = {}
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

    def compile_all(self, path: Path) -> None:
        """Faster than family by family, for whoever will need them all."""
        if is_metagrammar(path):
            self._metagrammar(path).compile_all()

    def has_meanings(self, path: Path) -> bool:
        """Whether a metagrammar has frame types or macros. Asking may spare reading it."""
        return self._metagrammar(path).has_meanings

    def describes_trees(self, path: Path) -> bool:
        """Only a metagrammar of XMG can be loaded though errors have left it none."""
        return not is_metagrammar(path) or self._metagrammar(path).describes_trees

    def _metagrammar(self, path: Path) -> XmgFile:
        known = self._compiled.get(path)
        if known is None or not known.is_current():
            known = self._compiled[path] = XmgFile(self._sources, path, known)
        return known

    def static_problems(self, path: Path, *, fragment: bool) -> list[Problem]:
        """Of a metagrammar that is not to be compiled."""
        from metagrammar.language.lints import lint
        from metagrammar.language.loading import load_program

        if not fragment:
            compiled = self._metagrammar(path)
            return [*compiled.compilation.program.problems, *compiled.lints]
        program = load_program(
            str(path),
            lambda file: self._sources.text(Path(file)),
            fragment=True,
            identity=identity,
        )
        return [*program.problems, *lint(program, fragment=True)]
