"""Reads what gives a project its meanings: lexical frames, types and macros."""

from collections import ChainMap
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from lexconverter.files import LexiconFile
from parser_core.frames.hierarchy import Condition, Constraint, Hierarchy
from parser_core.lexicon import LexicalFrame, Macro, Meanings
from parser_core.problems import Problem, Span, TreewrightError
from treewright.project.grammars import Grammars
from treewright.project.layout import Layout
from treewright.project.metagrammars import is_metagrammar, whole_of
from treewright.project.sources import Sources

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation
    from metagrammar.xml_reader import FrameFile
    from metagrammar.xml_types import TypeFile


def read_frame_file(sources: Sources, path: Path) -> "FrameFile":
    from metagrammar.xml_reader import read_frames

    return sources.computed(path, "frames", lambda: read_frames(sources.text(path), str(path)))


def read_type_file(sources: Sources, path: Path) -> "TypeFile":
    from metagrammar.xml_types import read_types

    return sources.computed(path, "types", lambda: read_types(sources.text(path), str(path)))


class MeaningFiles:
    """Nothing is compiled until it is looked up."""

    def __init__(self, sources: Sources, grammars: Grammars, layout: Layout) -> None:
        self.paths = [
            file
            for path in (*layout.frames, *layout.types)
            for file in (whole_of(sources, path).files if is_metagrammar(path) else (path,))
        ]
        self.failures: dict[Path, TreewrightError] = {}
        self.problems: list[Problem] = []
        """Those that show in reading."""
        self._sources, self._grammars, self._layout = sources, grammars, layout
        self._frames: list[Mapping[str, Sequence[LexicalFrame]]] = []
        self._hierarchies: list[Hierarchy] = []
        self._compilation: Compilation | None = None
        if len(layout.grammars) == 1 and is_metagrammar(layout.grammars[0]):
            with suppress(TreewrightError):  # It is reported as the grammar's.
                if grammars.has_meanings(layout.grammars[0]):
                    self._compilation = grammars.compilation(layout.grammars[0])
                    self._hierarchies.append(self._compilation.hierarchy)
        for paths, add in ((layout.frames, self._add_frames), (layout.types, self._add_types)):
            for path in paths:
                try:
                    add(path)
                except TreewrightError as error:
                    self.failures[path] = error

    def _add_frames(self, path: Path) -> None:
        from metagrammar.xml_reader import GRAMMAR_AS_FRAMES

        if not is_metagrammar(path):
            file = read_frame_file(self._sources, path)
            self._frames.append(file.families)
            self.problems += file.problems
            return
        compilation = self._add_metagrammar(path)
        program = compilation.program
        has_frames = program.values and "frame" in program.dimensions
        if not (has_frames or compilation.blocking_errors()):
            lack = "<frame> statement" if program.values else "'value' line"
            message = f"expected lexical frames, but this metagrammar has no {lack}"
            raise TreewrightError(message, Span.start_of(str(path)), "wrong-kind")
        framed = (name for name in compilation.family_names if compilation.may_write(name, "frame"))
        if "syn" in program.dimensions and all(compilation.may_write(n, "syn") for n in framed):
            raise TreewrightError(GRAMMAR_AS_FRAMES, Span.start_of(str(path)), "wrong-kind")
        self._frames.append(compilation.lexical_frames)

    def _add_types(self, path: Path) -> None:
        if not is_metagrammar(path):
            file = read_type_file(self._sources, path)
            self._hierarchies.append(file.hierarchy)
            self.problems += file.problems
            return
        program = self._add_metagrammar(path).program
        if not (program.frame_types or program.frame_constraints or program.problems):
            message = "expected a type hierarchy, but this metagrammar has no 'frame-types'"
            raise TreewrightError(message, Span.start_of(str(path)), "wrong-kind")

    def _add_metagrammar(self, path: Path) -> "Compilation":
        compilation = self._grammars.compilation(path)
        self._hierarchies.append(compilation.hierarchy)
        self.problems += compilation.program.problems
        return compilation

    @cached_property
    def _class_macros(self) -> Mapping[str, Macro]:
        if not (self._compilation and self._compilation.program.macro_classes):
            return {}
        from metagrammar.class_macros import ClassMacros

        return ClassMacros(self._compilation)

    def meanings(self, lexicons: Iterable[LexiconFile]) -> Meanings:
        written = {macro.name: macro for file in lexicons for macro in file.macros}
        macros: Mapping[str, Macro] = ChainMap(written, self._class_macros)  # type: ignore[arg-type]
        return Meanings(macros, _joined(self._frames), _united(self._hierarchies))

    def standing(self, problems: Iterable[Problem]) -> list[Problem]:
        """Of the lexicons' problems, those that these files do not explain away."""
        has_macros = self._compilation and self._compilation.program.macro_classes
        is_damaged = self.failures or any(each.severity == "error" for each in self.problems)

        def is_explained(problem: Problem) -> bool:
            if problem.code == "missing-file" and problem.severity == "warning":
                return bool(has_macros) and not problem.suggestions
            return bool(is_damaged) and problem.code in ("unknown-frame", "unknown-macro")

        return [problem for problem in problems if not is_explained(problem)]

    def compiled_problems(self) -> Iterator[Problem]:
        for path in (*self._layout.frames, *self._layout.types):
            if not is_metagrammar(path) or path in self.failures:
                continue
            if whole_of(self._sources, path).has_values:
                yield from self._grammars.problems(path)
            else:
                yield from self._grammars.static_problems(path, fragment=True)

    def notes(self) -> list[Problem]:
        """XML has the types of its frames, but not what they exclude."""
        layout = self._layout
        if layout.types or any(each.types or each.constraints for each in self._hierarchies):
            return []
        message = (
            "the frames have no type hierarchy, so their types never clash; "
            "XMG writes one with --more"
        )
        typed = filter(self._has_types, (*layout.grammars, *layout.frames))
        return [Problem("no-types", "note", message, Span.start_of(str(p))) for p in typed][:1]

    def _has_types(self, path: Path) -> bool:
        sources = self._sources
        with suppress(TreewrightError):
            return not is_metagrammar(path) and sources.computed(
                path, "has types", lambda: "<type " in sources.text(path)
            )
        return False


def _joined(
    files: Sequence[Mapping[str, Sequence[LexicalFrame]]],
) -> Mapping[str, Sequence[LexicalFrame]]:
    if len(files) == 1:
        return files[0]
    families: dict[str, Sequence[LexicalFrame]] = {}
    for file in files:
        for name, frames in file.items():
            # An empty family is kept as it is, since it knows why it is empty.
            families[name] = [*families.get(name, ()), *frames] or frames
    return families


def _united(hierarchies: Sequence[Hierarchy]) -> Hierarchy:
    """A constraint that several files have is cited from the first."""
    constraints: dict[Hashable, Constraint] = {}
    for hierarchy in hierarchies:
        for each in hierarchy.constraints:
            constraints.setdefault((_key(each.antecedent), _key(each.consequent)), each)
    return Hierarchy((name for each in hierarchies for name in each.types), constraints.values())


def _key(side: Iterable[Condition]) -> Hashable:
    return frozenset((frozenset((each.path, each.other)), each.type) for each in side)
