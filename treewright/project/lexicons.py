"""Reads the lexicon files of a project, with those that they include."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lexconverter.decoding import is_xml
from lexconverter.files import Kind, LexiconFile, read, sniff
from lexconverter.model import BrokenEntry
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
        from metagrammar.xml_reader import is_grammar_xml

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
            if (path, kind) in self._tried:
                continue
            self._tried.add((path, kind))
            self.paths.append(path)
            try:
                file = read_lexicon_file(sources, path, kind)
            except TreewrightError as error:
                self.failures[path] = error
                continue
            for include in file.includes:
                self._include(sources, file, include.name, include.span)
            self.files.append(file)

    def add_compiled(self, grammars: Grammars, whole: Whole, kind: Kind) -> None:
        self.paths += whole.files
        try:
            self.files.append(compiled_lexicon(grammars, whole.files[0], kind))
        except TreewrightError as error:
            self.failures[whole.files[0]] = error

    def _include(self, sources: Sources, file: LexiconFile, name: str, span: Span) -> None:
        target = included_path(Path(file.file), name)
        if sources.is_file(target):
            self.add(sources, [target], Kind.FORMS if file.kind is Kind.FORMS else Kind.MACROS)
            return
        self.paths.append(target)
        if file.kind is Kind.FORMS:
            message = f"there is no form file '{name}' to include"
            problem = Problem("missing-file", "error", message, span)
        else:
            message = f"there is no macro file '{name}'; parsing does not need it"
            problem = Problem("missing-file", "warning", message, span)
        self.problems.append(sources.with_near_files(problem, target))
