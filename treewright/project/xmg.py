"""A metagrammar of XMG as the grammar of a project. If it is unchanged, it is not even parsed."""

from collections.abc import Hashable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from metagrammar.compiler.catalogue import (
    CATALOGUE_SHAPE,
    Catalogue,
    CataloguedGrammar,
    catalogue_of,
)
from parser_core import limits
from parser_core.grammar import Grammar
from parser_core.plain_data import Either
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.tag.templates import Templates
from treewright.project.cache import DiskCache, sha256
from treewright.project.metagrammars import identity
from treewright.project.sources import Sources

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation


class XmgFile:
    """Its files as they were when it was made. `previous` is the same before an edit."""

    def __init__(self, sources: Sources, path: Path, previous: "XmgFile | None") -> None:
        self._sources, self._path = sources, path
        self._stamps: dict[Path, Hashable] = {}
        self._texts: dict[str, str | TreewrightError] = {}
        self._compilation: Compilation | None = None
        self._templates: Templates | None = previous._templates if previous else None
        """Made on demand, from those before an edit: completion and navigation need none."""
        # Whoever has seen an edit will see more, and a catalogue for each would be wasted.
        self._catalogue = None if previous else self._stored_catalogue()
        self._wants_catalogue = not previous and not self._catalogue
        if not self._catalogue:
            self._stamps, self._texts = {}, {}
            self._compilation = self._read_classes(previous._compilation if previous else None)

    def is_current(self) -> bool:
        return all(self._sources.stamp(file) == old for file, old in self._stamps.items())

    def _text(self, file: str) -> str:
        if file not in self._texts:
            self._stamps[Path(file)] = self._sources.stamp(Path(file))
            try:
                self._texts[file] = self._sources.text(Path(file))
            except TreewrightError as error:
                self._texts[file] = error
        if isinstance(text := self._texts[file], TreewrightError):
            raise text
        return text

    def _digest(self, file: str) -> str | None:
        try:
            return sha256(self._text(file)).hexdigest()
        except TreewrightError:
            return None

    def _key(self) -> str:
        return f"{self._path} {self._digest(str(self._path))} {limits.current().of_reading}"

    def _stored_catalogue(self) -> Catalogue | None:
        shape = {"catalogue": CATALOGUE_SHAPE, "texts": [Either(str, None)]}
        stored = DiskCache("catalogues").get(self._key(), shape)
        if stored is None:
            return None
        catalogue: Catalogue = stored["catalogue"]
        return catalogue if list(map(self._digest, catalogue["files"])) == stored["texts"] else None

    def _store_catalogue(self) -> None:
        self._wants_catalogue = False
        if catalogue := catalogue_of(self.compilation):
            texts = list(map(self._digest, catalogue["files"]))
            DiskCache("catalogues").put(self._key(), {"catalogue": catalogue, "texts": texts})

    def _read_classes(self, previous: "Compilation | None") -> "Compilation":
        from metagrammar.compiler.compilation import Compilation
        from metagrammar.language.loading import load_program

        program = load_program(str(self._path), self._text, identity=identity)
        program.problems = [self._with_near_files(problem) for problem in program.problems]
        return Compilation(program, DiskCache(), previous)

    def _with_near_files(self, problem: Problem) -> Problem:
        span = problem.span
        if problem.code != "missing-include" or span is None:
            return problem
        line = self._text(span.file).split("\n")[span.line - 1]
        wanted = Path(span.file).parent / line[span.column - 1 : span.end_column - 1]
        is_beside = wanted.parent == Path(span.file).parent and not self._sources.is_file(wanted)
        return self._sources.with_near_files(problem, wanted) if is_beside else problem

    @property
    def compilation(self) -> "Compilation":
        if self._compilation is None:
            self._compilation = self._read_classes(None)
            if self._templates:  # The families that are in use must outlive an edit.
                self._compilation.grammar = self._templates.grammar
        return self._compilation

    @property
    def has_meanings(self) -> bool:
        if self._catalogue:
            return self._catalogue["has_meanings"]
        return self.compilation.program.has_meanings

    def _grammar(self) -> Grammar:
        if self._compilation or not self._catalogue:
            return self.compilation.grammar
        if self._templates:
            return self._templates.grammar
        return CataloguedGrammar(self._catalogue, DiskCache(), lambda: self.compilation).grammar

    @property
    def templates(self) -> Templates:
        grammar = self._grammar()
        if self._templates is None or self._templates.grammar is not grammar:
            self._templates = Templates(grammar, self._templates)
        return self._templates

    @property
    def describes_trees(self) -> bool:
        return bool(self._catalogue) or self.compilation.program.describes_trees

    def load(self) -> Templates:
        if not self.describes_trees and not self.compilation.blocking_errors():
            program = self.compilation.program
            lack = "<syn> statement" if program.values else "'value' line"
            message = f"expected a grammar, but this metagrammar has no {lack}"
            raise TreewrightError(message, Span.start_of(program.file), "wrong-kind")
        if self._wants_catalogue:
            self._store_catalogue()
        return self.templates

    def compile_all(self) -> None:
        from treewright.project.parallel import compile_all

        compile_all(self.compilation)

    @cached_property
    def lints(self) -> list[Problem]:
        from metagrammar.language.lints import lint

        return list(lint(self.compilation.program))

    def problems(self) -> list[Problem]:
        return self._problems

    @cached_property
    def _problems(self) -> list[Problem]:
        from metagrammar.compiler.checks import check_compilation
        from parser_core.checks.trees import check_trees

        self.compile_all()
        return [
            *self.templates.grammar.problems,
            *self.lints,
            *check_compilation(self.compilation),
            *check_trees(self.templates),
        ]
