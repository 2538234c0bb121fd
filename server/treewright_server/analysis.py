"""The jobs that run in a worker. Arguments and results cross a pipe, so they are plain data."""

import json
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from weakref import WeakSet

from parser_core.problems import Span, TreewrightError
from treewright.editing.clashes import placed_clashes
from treewright.editing.metagrammars import early_problems, used_metagrammars
from treewright.editing.unpacking import is_unpacked_copy
from treewright.output.json_format import problem_json
from treewright.project.metagrammars import is_metagrammar
from treewright.project.workspace import Workspace
from treewright.results import Result
from treewright_server.bounds import require_own
from treewright_server.documents import Document, Revision, is_untitled
from treewright_server.translation import Diagnostics, Json, Translator

_SLICE = 0.05
"""Seconds after which a compiling job starts no further family."""


class Encoded(NamedTuple):
    """A result that is JSON already, so that a large one costs the server's loop nothing."""

    text: str


class ParseRequest(NamedTuple):
    path: Path
    sentence: str
    axiom: str | None
    max: int
    offset: int
    features: bool = False
    """Whether drawings have feature matrices."""
    repairs: bool = True
    max_pending: int | None = None


class Step(NamedTuple):
    """How far a job has got."""

    name: str
    done: int
    total: int
    result: object = None
    """What it has found since the last step."""


class Report(NamedTuple):
    """The outcome of checking a project."""

    diagnostics: Diagnostics
    files: frozenset[Path]
    state: object
    """Differs from `Analysis.state` once the disk has changed."""


class Analysis:
    def __init__(self, encoding: str, tell: Callable[[Step], None] = lambda _: None) -> None:
        self.tell = tell
        self.workspace = Workspace()
        self.documents: dict[Path, Document] = {}
        self.translator = Translator(self.workspace, self.documents, encoding)
        self._last_parse: tuple[object, Result] | None = None
        self._compiled: WeakSet[object] = WeakSet()

    def update(self, changes: Mapping[Path, Revision | None]) -> None:
        """Comes before each job, with the documents that changed since the last."""
        for path, revision in changes.items():
            document = revision.applied(self.documents.get(path)) if revision else None
            self.workspace.set_text(path, document.text if document else None)
            if document and revision:
                self.translator.follow(path, document.text, revision)
                self.documents[path] = document
            else:
                del self.documents[path]
        self.translator.look_again()

    def projects(self, paths: Sequence[Path]) -> dict[Path, list[Path]]:
        """The paths by the root of their project. An untitled document stands alone."""
        grouped: dict[Path, list[Path]] = {}
        for path in paths:
            if not is_unpacked_copy(path):
                root = path if is_untitled(path) else self.workspace.root_of(path)
                grouped.setdefault(root, []).append(path)
        return grouped

    def state(self, paths: Sequence[Path]) -> object:
        """What a project is made of on disk."""
        return self._survey(paths)[1]

    def _survey(self, paths: Sequence[Path]) -> tuple[frozenset[Path], object]:
        path = paths[0]
        if is_untitled(path):
            return frozenset(), None
        root = self.workspace.root_of(path)
        opened = filter(is_metagrammar, self._opened(paths))
        files, fault = {file for each in opened for file in self.workspace.files_of(each)}, None
        try:
            snapshot = self.workspace.snapshot(path)
            files.update(
                snapshot.files, snapshot.layout.suites, *(whole.files for whole in snapshot.strays)
            )
        except TreewrightError as error:
            fault = error.problem
        return frozenset(files), (fault, {file: _stamp(file) for file in (root, *files)})

    def _opened(self, paths: Sequence[Path]) -> list[Path]:
        return [each for each in paths if each in self.documents]

    def check_early(self, paths: Sequence[Path]) -> Diagnostics:
        """The part of `check` that compiles nothing."""
        problems = early_problems(self.workspace, paths[0], self._opened(paths))
        return self.translator.diagnostics(problems, paths[0])

    def uncompiled(self, path: Path) -> list[tuple[Path, str]]:
        """The families that `check` may have to compile, each with its metagrammar."""
        families: list[tuple[Path, str]] = []
        for whole in [] if is_untitled(path) else used_metagrammars(self.workspace, path):
            with suppress(TreewrightError):
                compilation = self.workspace.compilation(whole.files[0])
                if compilation not in self._compiled:
                    families += [(whole.files[0], name) for name in compilation.family_names]
        return families

    def compile(self, families: Sequence[tuple[Path, str]]) -> Sequence[tuple[Path, str]]:
        """Work for a moment, and return the families that are left. An edit can come between."""
        deadline = time.monotonic() + _SLICE
        for done, (main, name) in enumerate(families, 1):
            with suppress(TreewrightError):
                compilation = self.workspace.compilation(main)
                if name in compilation.family_names:  # The disk may have changed.
                    compilation.compile(name)
                    if name == compilation.family_names[-1]:
                        self._compiled.add(compilation)
            if time.monotonic() > deadline:
                return families[done:]
        return []

    def check(self, paths: Sequence[Path]) -> Report:
        """Check the one project of these paths."""
        path = paths[0]
        # The survey comes first, so that a change during the check shows in the next one.
        files, state = self._survey(paths)
        if is_untitled(path):
            try:
                problems = self.workspace.check_alone(path) or []
            except TreewrightError as error:
                problems = [error.problem]
        else:
            problems = self.workspace.check(path, self._opened(paths))
        return Report(self.translator.diagnostics(problems, path), files, state)

    def clashes(self, request: ParseRequest) -> Diagnostics:
        result = self.result(request)
        return self.translator.diagnostics(placed_clashes(result.problems), request.path)

    def result(self, request: ParseRequest) -> Result:
        """Turning a page, or editing another project, parses nothing again."""
        snapshot = self.workspace.snapshot(request.path)
        key = (snapshot, request.sentence, request.axiom, request.max_pending)
        if self._last_parse is None or self._last_parse[0] != key:
            self._last_parse = None  # One forest at a time is enough to hold.
            found = snapshot.parse(request.sentence, request.axiom, max_pending=request.max_pending)
            self._last_parse = key, found
        return self._last_parse[1]

    def convert(self, source: Path, output: Path, named: bool) -> tuple[bool, list[Json]]:
        """Whether `output` was written, and the problems. `named`: the user chose `output`."""
        try:
            if output == xml_path(source):  # An editor names this one for the user.
                require_own(output, self.workspace.root_of(source))
            if not named:
                self._require_replaceable(source, output)
            problems = self.workspace.convert(source, output)
        except TreewrightError as error:
            problems = [error.problem]
        written = not any(problem.severity == "error" for problem in problems)
        return written, [problem_json(problem) for problem in problems]

    def _require_replaceable(self, source: Path, output: Path) -> None:
        """A file that the user did not name is replaced only by a newer one of its kind."""
        new = self.workspace.lexicon_file(source)
        if new is None or not output.exists():
            return
        old = self.workspace.lexicon_file(output)
        if output == source or old is None or old.kind != new.kind:
            what = "is the file to convert" if output == source else "holds something else"
            message = f"'{output.name}' {what}; name another output"
            raise TreewrightError(message, Span.start_of(str(source)), "output-exists")


def xml_path(lexicon: Path) -> Path:
    """The suffix stays, since `en.lex` and `en.mph` must not both become `en.xml`."""
    return Path(f"{lexicon}.xml")


def encoded(value: object) -> Encoded:
    return Encoded(json.dumps(value, separators=(",", ":")))


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
