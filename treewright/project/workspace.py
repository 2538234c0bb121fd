"""The one analysis behind the library, the command line and the server."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from lexconverter.files import Kind, LexiconFile, sniff
from parser_core.problems import Problem, Span, TreewrightError, in_file_order
from treewright.files import write_atomically
from treewright.project.encodings import encoding_problems
from treewright.project.grammars import Grammars
from treewright.project.layout import Layout, Overrides, enter_project, find_layout, root_of
from treewright.project.lexicons import LexiconFiles, included_path, read_lexicon_file
from treewright.project.meanings import MeaningFiles, read_frame_file, read_type_file
from treewright.project.metagrammars import is_metagrammar, outermost, whole_around, whole_of
from treewright.project.range_grammars import range_grammar_problems
from treewright.project.roles import KINDS, Role, role_of
from treewright.project.smg import read_smg
from treewright.project.snapshot import Snapshot
from treewright.project.sources import Sources
from treewright.suites import Suite, read_suite, unknown_axioms

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation
    from metagrammar.smg.compilation import SmgCompilation


class _Named(Protocol):
    @property
    def name(self) -> str: ...


class Workspace:
    """Any number of projects. Each call looks at the disk again, and reuses what is unchanged.

    Paths are absolute.
    """

    def __init__(self, overrides: Overrides | None = None) -> None:
        self.sources = Sources()
        self._grammars = Grammars(self.sources)
        self._overrides = overrides or Overrides()
        self._snapshots: dict[Path, tuple[Hashable, Snapshot]] = {}

    def set_text(self, path: Path, text: str | None) -> None:
        """An editor's text stands for the file, until it is set to None."""
        self.sources.set_text(path, text)

    def text(self, path: Path) -> str:
        return self.sources.text(path)

    def root_of(self, path: Path) -> Path:
        return root_of(self.sources, path)

    def included_path(self, path: Path, include: _Named) -> Path:
        return included_path(path, include.name)

    def _lexicon_kind(self, path: Path) -> Kind | None:
        if is_metagrammar(path):
            return None
        role = role_of(self.sources, path)
        if role is None:
            return sniff(self.sources.head(path))
        return KINDS.get(role)

    def lexicon_file(self, path: Path) -> LexiconFile | None:
        kind = self._lexicon_kind(path)
        try:
            return read_lexicon_file(self.sources, path, kind) if kind else None
        except TreewrightError:
            return None

    def suite(self, path: Path) -> Suite:
        """Raises if the file cannot be read."""
        return self.sources.computed(path, "suite", lambda: read_suite(self.text(path), str(path)))

    def suite_problems(self, path: Path, snapshot: Snapshot | None) -> list[Problem]:
        try:
            suite = self.suite(path)
        except TreewrightError as error:
            return [error.problem]
        declared = snapshot.grammar.declared if snapshot and snapshot.grammar else None
        categories = declared.get("cat") if declared else None
        if snapshot and snapshot.range_grammar:
            heads = (production.head for production in snapshot.range_grammar.productions)
            categories = frozenset(head.predicate for head in heads if len(head.arguments) == 1)
        return [*suite.problems, *unknown_axioms(suite.axioms, categories)]

    def compilation(self, path: Path) -> "Compilation":
        """Of the metagrammar that starts in this file."""
        return self._grammars.compilation(path)

    def smg(self, path: Path) -> "SmgCompilation":
        """Of any `.smg` file. Raises if it cannot be read at all."""
        return read_smg(self.sources, path)

    def static_problems(self, path: Path, *, fragment: bool) -> list[Problem]:
        """Of the metagrammar that starts in this file, as far as they show without compiling."""
        return self._grammars.static_problems(path, fragment=fragment)

    def adopt_limits(self, path: Path) -> None:
        """Those of its project, for work on a file that needs nothing else of that."""
        with suppress(TreewrightError):
            enter_project(self.sources, self.root_of(path))

    def layout(self, path: Path) -> Layout:
        """Unlike a snapshot, it reads no lexicon. Raises if the project file is broken."""
        return find_layout(self.sources, self.root_of(path), self._overrides)

    def meaning_files(self, layout: Layout) -> MeaningFiles:
        return MeaningFiles(self.sources, self._grammars, layout)

    def snapshot(self, path: Path) -> Snapshot:
        """The project of a file or folder. Raises if its project file is broken."""
        with self.sources.at_one_moment():
            return self._snapshot(path)

    def _snapshot(self, path: Path) -> Snapshot:
        sources = self.sources
        layout = self.layout(path)
        read = LexiconFiles()
        for paths, kind in ((layout.lemmas, Kind.LEMMAS), (layout.morphs, Kind.FORMS)):
            for each in paths:
                if is_metagrammar(each):
                    read.add_compiled(self._grammars, whole_of(sources, each), kind)
                else:
                    read.add(sources, [each], kind)
        meaning_files = self.meaning_files(layout)
        grammar_files, used = layout.grammars, [*read.paths, *meaning_files.paths]
        if len(grammar_files) == 1:
            grammar_files = self.files_of(grammar_files[0])
            used = [*grammar_files, *used]
        beside = [] if self._overrides.grammar else outermost(sources, layout.root)
        strays = [whole for whole in beside if whole.files[0] not in used]
        watched = (*grammar_files, *used, *(file for whole in strays for file in whole.files))
        key = layout, tuple((each, sources.stamp(each)) for each in dict.fromkeys(watched))
        known = self._snapshots.get(layout.root)
        if known is None or known[0] != key:
            snapshot = Snapshot(
                sources,
                layout,
                self._overrides,
                read,
                meaning_files,
                self._grammars,
                grammar_files,
                strays,
            )
            known = self._snapshots[layout.root] = key, snapshot
        return known[1]

    def files_of(self, path: Path) -> tuple[Path, ...]:
        """A file, and if it is a metagrammar, those that it includes."""
        return whole_of(self.sources, path).files if is_metagrammar(path) else (path,)

    def problems(self, snapshot: Snapshot) -> list[Problem]:
        """With those of its suites, which are kept apart, as no parse depends on them."""
        suites = [p for path in snapshot.layout.suites for p in self.suite_problems(path, snapshot)]
        own = [
            *self._own_problems(snapshot),
            *encoding_problems(self.sources, snapshot.layout.suites),
        ]
        return in_file_order([*own, *suites, *self._range_problems(snapshot)])

    def _own_problems(self, snapshot: Snapshot) -> list[Problem]:
        from treewright.project.verdicts import Verdict

        verdict = Verdict(snapshot)
        if (problems := verdict.load()) is None:
            problems = snapshot.problems
            # Not if a file has changed meanwhile.
            if verdict.is_wanted and self.snapshot(snapshot.root) is snapshot:
                verdict.keep(problems)
        return problems

    def _range_problems(self, snapshot: Snapshot) -> list[Problem]:
        """What is reachable depends on the axioms of the suites."""
        if snapshot.range_grammar is None:
            return []
        axioms = [snapshot.layout.axiom] if snapshot.layout.axiom else []
        for path in snapshot.layout.suites:
            with suppress(TreewrightError):
                axioms += [axiom.text for axiom in self.suite(path).axioms]
        return range_grammar_problems(self.sources, snapshot.layout.the_grammar(), axioms)

    def check(self, path: Path, extra: Iterable[Path] = ()) -> list[Problem]:
        """The problems of a project, and of those `extra` files that are not part of it."""
        try:
            snapshot = self.snapshot(path)
            problems, files = self.problems(snapshot), (*snapshot.files, *snapshot.layout.suites)
        except TreewrightError as error:
            problems, files = [error.problem], ()
        for file in extra:
            if file not in files:
                try:
                    problems += self.check_alone(file) or ()
                except TreewrightError as error:
                    problems.append(error.problem)
        return in_file_order(problems)

    def check_alone(self, path: Path) -> list[Problem] | None:
        """What can be said of a file that is in no project; None if it is of no known kind."""
        found = self._check_alone(path)
        return None if found is None else [*found, *encoding_problems(self.sources, [path])]

    def _check_alone(self, path: Path) -> list[Problem] | None:
        from lexconverter.checks import check

        if is_metagrammar(path):
            return self._check_metagrammar(path)
        match role_of(self.sources, path):
            case Role.SUITE:
                return self.suite(path).problems
            case Role.GRAMMAR:
                return self._grammars.problems(path)
            case Role.FRAMES:
                return read_frame_file(self.sources, path).problems
            case Role.TYPES:
                return read_type_file(self.sources, path).problems
        kind = self._lexicon_kind(path)
        if kind is None:
            return None
        read = LexiconFiles()
        read.add(self.sources, [path], kind)
        if path in read.failures:
            raise read.failures[path]
        own = [problem for file in read.files for problem in file.problems]
        failed = [failure.problem for failure in read.failures.values()]
        return [*own, *failed, *read.problems, *check(read.files, None)]

    def _check_metagrammar(self, path: Path) -> list[Problem]:
        """A fragment is checked as a part of its includer."""
        own = set(map(str, whole_of(self.sources, path).files))
        whole = whole_around(self.sources, path, self.root_of(path))
        if whole.has_values:
            problems = self._grammars.problems(whole.files[0])
        else:
            problems = self._grammars.static_problems(whole.files[0], fragment=True)
        return [problem for problem in problems if problem.span and problem.span.file in own]

    def converted(self, source: Path, output: Path | None) -> tuple[str | None, list[Problem]]:
        """A lexicon in its other format, unless the problems forbid it."""
        from lexconverter.conversion import convert

        if output and output.resolve() == source.resolve():
            message = "the output would overwrite the file that is converted"
            raise TreewrightError(message, Span.start_of(str(output)))
        self.adopt_limits(source)
        text = self.text(source)
        read = LexiconFiles()
        if sniff(text) is Kind.FORMS:
            read.add(self.sources, [source], Kind.FORMS)
        if read.failures:
            raise next(iter(read.failures.values()))
        included = [file for file in read.files if file.file != str(source)]
        conversion = convert(text, str(source), included)
        doubts = encoding_problems(self.sources, {source, *read.paths})
        own = [problem for file in included for problem in file.problems]
        problems = in_file_order([*conversion.problems, *own, *read.problems, *doubts])
        refused = any(problem.severity == "error" for problem in problems)
        return None if refused else conversion.text, problems

    def convert(self, source: Path, output: Path) -> list[Problem]:
        text, problems = self.converted(source, output)
        if text is not None:
            write_atomically(output, text)
        return problems
