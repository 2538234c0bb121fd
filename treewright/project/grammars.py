"""Reads grammars, whatever their format, and keeps them for as long as their files stay."""

from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from metagrammar.xml_reader import read_grammar
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.rcg.grammar import RangeGrammar
from parser_core.tag.selection import Templates
from treewright.project.metagrammars import is_metagrammar
from treewright.project.range_grammars import (
    is_range_grammar,
    range_grammar_problems,
    read_range_grammar,
)
from treewright.project.sources import Sources

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation

_UNREAD_FORMATS = (".smg",)


@dataclass(slots=True)
class _Compiled:
    stamps: dict[Path, Hashable]
    compilation: "Compilation"
    last_templates: Templates | None
    """Made on demand, from those before an edit: completion and navigation need none."""
    problems: list[Problem] | None = None
    lints: list[Problem] | None = None

    @property
    def templates(self) -> Templates:
        grammar = self.compilation.grammar
        if self.last_templates is None or self.last_templates.grammar is not grammar:
            self.last_templates = Templates(grammar, self.last_templates)
        return self.last_templates


class Grammars:
    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._compiled: dict[Path, _Compiled] = {}

    def load(self, path: Path) -> Templates | RangeGrammar:
        if is_range_grammar(self._sources, path):
            return read_range_grammar(self._sources, path)
        return self._templates(path)

    def _templates(self, path: Path) -> Templates:
        if is_metagrammar(path):
            compiled = self._metagrammar(path)
            program = compiled.compilation.program
            if not program.describes_trees and not compiled.compilation.blocking_errors():
                lack = "<syn> statement" if program.values else "'value' line"
                message = f"expected a grammar, but this metagrammar has no {lack}"
                raise TreewrightError(message, Span.start_of(str(path)), "wrong-kind")
            return compiled.templates
        if path.suffix.lower() in _UNREAD_FORMATS:
            message = f"{path.suffix} grammars are not supported; give a .mg file or XMG's XML"
            raise TreewrightError(message, Span.start_of(str(path)), "unsupported")
        return self._sources.computed(
            path, "grammar", lambda: Templates(read_grammar(self._sources.text(path), str(path)))
        )

    def compilation(self, path: Path) -> "Compilation":
        return self._metagrammar(path).compilation

    def _metagrammar(self, path: Path) -> _Compiled:
        from metagrammar.compiler.compilation import Compilation
        from metagrammar.language.loading import load_program
        from treewright.project.cache import FamilyCache

        known = self._compiled.get(path)
        if known and all(self._sources.stamp(file) == old for file, old in known.stamps.items()):
            return known
        stamps: dict[Path, Hashable] = {}

        def read(file: str) -> str:
            stamps[Path(file)] = self._sources.stamp(Path(file))
            return self._sources.text(Path(file))

        program = load_program(str(path), read)
        program.problems = [self._with_near_files(problem) for problem in program.problems]
        compilation = Compilation(program, FamilyCache(), known.compilation if known else None)
        templates = known.last_templates if known else None
        self._compiled[path] = _Compiled(stamps, compilation, templates)
        return self._compiled[path]

    def _with_near_files(self, problem: Problem) -> Problem:
        span = problem.span
        if problem.code != "missing-include" or span is None:
            return problem
        line = self._sources.text(Path(span.file)).split("\n")[span.line - 1]
        wanted = Path(span.file).parent / line[span.column - 1 : span.end_column - 1]
        is_beside = wanted.parent == Path(span.file).parent and not self._sources.is_file(wanted)
        return self._sources.with_near_files(problem, wanted) if is_beside else problem

    def problems(self, path: Path) -> list[Problem]:
        """All that can be said of a grammar or a metagrammar alone. It is compiled for this."""
        from metagrammar.compiler.checks import check_compilation
        from parser_core.checks.trees import check_trees

        if is_range_grammar(self._sources, path):
            return range_grammar_problems(self._sources, path)
        if not is_metagrammar(path):
            templates = self._templates(path)
            return [*templates.grammar.problems, *check_trees(templates)]
        compiled = self._metagrammar(path)
        if compiled.problems is None:
            compiled.problems = [
                *compiled.templates.grammar.problems,
                *_lints(compiled),
                *check_compilation(compiled.compilation),
                *check_trees(compiled.templates),
            ]
        return compiled.problems

    def static_problems(self, path: Path, *, fragment: bool) -> list[Problem]:
        """Of a metagrammar that is not to be compiled."""
        from metagrammar.language.lints import lint
        from metagrammar.language.loading import load_program

        if not fragment:
            compiled = self._metagrammar(path)
            return [*compiled.compilation.program.problems, *_lints(compiled)]
        program = load_program(
            str(path), lambda file: self._sources.text(Path(file)), fragment=True
        )
        return [*program.problems, *lint(program, fragment=True)]


def _lints(compiled: _Compiled) -> list[Problem]:
    from metagrammar.language.lints import lint

    if compiled.lints is None:
        compiled.lints = list(lint(compiled.compilation.program))
    return compiled.lints
