"""Reads the lexicon files of a project, with those that they include."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lexconverter.decoding import is_xml
from lexconverter.files import Kind, LexiconFile, read, sniff
from lexconverter.model import BrokenEntry, Include
from parser_core import limits
from parser_core.lexical.entries import Entries
from parser_core.problems import Problem, Span, TreewrightError
from treewright.files import absolute, as_spelt_on_disk
from treewright.project.cache import DiskCache
from treewright.project.grammars import Grammars
from treewright.project.metagrammars import Whole
from treewright.project.roles import KINDS, SUFFIXES
from treewright.project.sources import Sources


def read_lexicon_file(sources: Sources, path: Path, kind: Kind) -> LexiconFile:
    """Raises if the file as a whole is missing, empty, damaged or of another kind."""
    return sources.computed(path, kind, lambda: _read(sources.text(path), path, kind))


def _read(text: str, path: Path, kind: Kind) -> LexiconFile:
    whole, expected = Span.start_of(str(path)), f"expected {kind.noun}"
    if (not text or text.isspace()) and kind is not Kind.MACROS:
        raise TreewrightError(f"{expected}, but the file is empty", whole, "empty-file")
    found = sniff(text)
    if found and found is not kind:
        raise TreewrightError(f"{expected}, but this is {found.noun}", whole, "wrong-kind")
    if is_xml(text):
        from metagrammar.xml_roots import is_grammar_xml

        if is_grammar_xml(text):
            raise TreewrightError(f"{expected}, but this is a grammar", whole, "wrong-kind")
    role = SUFFIXES.get(path.suffix.lower())
    if not found and not is_xml(text) and (role is None or KINDS[role] is not kind):
        raise TreewrightError(f"{expected}, but found no entry of one", whole, "wrong-kind")
    file = read(text, str(path), kind, DiskCache("lexicons", ("lexconverter",)))
    for problem in file.problems:
        if problem.code == "wrong-kind":
            raise TreewrightError(problem.message, whole, problem.code)
    return file


def included_path(path: Path, name: str) -> Path:
    return as_spelt_on_disk(absolute(path.parent / name))


def compiled_lexicon(grammars: Grammars, path: Path, kind: Kind) -> LexiconFile:
    """The entries of a metagrammar with `<lemma>` or `<morpho>`."""
    compilation = grammars.compilation(path)
    dimension = "lemma" if kind is Kind.LEMMAS else "morpho"
    problems = list(compilation.program.problems)
    if dimension not in compilation.program.dimensions and not compilation.blocking_errors():
        message = f"expected {kind.noun}, but this metagrammar has no <{dimension}> statement"
        raise TreewrightError(message, Span.start_of(str(path)), "wrong-kind")
    families = [
        compilation.compile(name)
        for name in compilation.family_names
        if compilation.may_write(name, dimension)
    ]
    problems += [problem for family in families for problem in family.problems]
    file = LexiconFile(str(path), kind, problems=problems)
    if kind is Kind.LEMMAS:
        file.lemmas = Entries.of(lemma for family in families for lemma in family.lemmas)
    else:
        file.forms = Entries.of(form for family in families for form in family.forms)
    if any(problem.severity == "error" for problem in problems):
        file.broken = [BrokenEntry()]
    return file


_Opened = list[tuple[LexiconFile, Iterator[Include]]]
"""Files, each with the includes that are still to be followed."""


@dataclass(slots=True)
class LexiconFiles:
    files: list[LexiconFile] = field(default_factory=list)
    """Included files come before those that include them."""
    paths: list[Path] = field(default_factory=list)
    """Every path that was tried."""
    failures: dict[Path, TreewrightError] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    _tried: set[tuple[Path, Kind]] = field(default_factory=set)

    def add(self, sources: Sources, paths: Sequence[Path], kind: Kind) -> None:
        for path in paths:
            opened = self._open(sources, path, kind)
            while opened:
                file, includes = opened[-1]
                if include := next(includes, None):
                    opened += self._include(sources, file, include, len(opened))
                else:
                    self.files.append(opened.pop()[0])

    def _open(self, sources: Sources, path: Path, kind: Kind) -> _Opened:
        if (path, kind) in self._tried:
            return []
        self._tried.add((path, kind))
        self.paths.append(path)
        try:
            file = read_lexicon_file(sources, path, kind)
        except TreewrightError as error:
            self.failures[path] = error
            return []
        return [(file, iter(file.includes))]

    def add_compiled(self, grammars: Grammars, whole: Whole, kind: Kind) -> None:
        self.paths += whole.files
        try:
            self.files.append(compiled_lexicon(grammars, whole.files[0], kind))
        except TreewrightError as error:
            self.failures[whole.files[0]] = error

    def _include(
        self, sources: Sources, file: LexiconFile, include: Include, depth: int
    ) -> _Opened:
        name, span = include.name, include.span
        target = included_path(Path(file.file), name)
        if depth > (most := limits.current().include_depth):
            message = f"includes are nested more than {most:,} deep{limits.advice('include_depth')}"
            self.problems.append(Problem("limit", "error", message, span))
            return []
        if sources.is_file(target):
            return self._open(
                sources, target, Kind.FORMS if file.kind is Kind.FORMS else Kind.MACROS
            )
        self.paths.append(target)
        if file.kind is Kind.FORMS:
            message = f"there is no form file '{name}' to include"
            problem = Problem("missing-file", "error", message, span)
        else:
            message = f"there is no macro file '{name}'; parsing does not need it"
            problem = Problem("missing-file", "warning", message, span)
        self.problems.append(sources.with_near_files(problem, target))
        return []
