"""The jobs that run in a worker. Arguments and results cross a pipe, so they are plain data."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from parser_core.problems import Span, TreewrightError
from treewright.drawing.figures import derivation_figure, derived_figure
from treewright.drawing.svg import to_svg
from treewright.editing.clashes import placed_clashes
from treewright.editing.definition import definitions
from treewright.editing.outline import outline
from treewright.editing.unpacking import is_unpacked_copy
from treewright.output.json_format import problem_json
from treewright.project.workspace import Workspace
from treewright.results import Result
from treewright_server.documents import Document, is_untitled
from treewright_server.translation import Diagnostics, Json, Translator


class Encoded(NamedTuple):
    """A result that is JSON already, so that a large one costs the server's loop nothing."""

    text: str


class ParseRequest(NamedTuple):
    path: Path
    sentence: str
    axiom: str | None
    max: int
    offset: int


class Report(NamedTuple):
    """The outcome of checking a project."""

    diagnostics: Diagnostics
    files: frozenset[Path]
    state: object
    """Differs from `Analysis.state` once the disk has changed."""


class Analysis:
    def __init__(self, encoding: str) -> None:
        self._workspace = Workspace()
        self._documents: dict[Path, Document] = {}
        self._translator = Translator(self._workspace, self._documents, encoding)
        self._last_parse: tuple[object, Result] | None = None

    def update(self, changes: Mapping[Path, Document | None]) -> None:
        """Comes before each job, with the documents that changed since the last."""
        for path, document in changes.items():
            self._workspace.set_text(path, document.text if document else None)
            if document:
                self._documents[path] = document
            else:
                del self._documents[path]
        self._translator.look_again()

    def projects(self, paths: Sequence[Path]) -> dict[Path, list[Path]]:
        """The paths by the root of their project. An untitled document stands alone."""
        grouped: dict[Path, list[Path]] = {}
        for path in paths:
            if not is_unpacked_copy(path):
                root = path if is_untitled(path) else self._workspace.root_of(path)
                grouped.setdefault(root, []).append(path)
        return grouped

    def state(self, path: Path) -> object:
        """What a project is made of on disk."""
        return self._survey(path)[1]

    def _survey(self, path: Path) -> tuple[frozenset[Path], object]:
        if is_untitled(path):
            return frozenset(), None
        root = self._workspace.root_of(path)
        try:
            files, fault = frozenset(self._workspace.snapshot(path).files), None
        except TreewrightError as error:
            files, fault = frozenset(), error.problem
        return files, (fault, {file: _stamp(file) for file in (root, *files)})

    def check(self, paths: Sequence[Path]) -> Report:
        """Check the one project of these paths."""
        path = paths[0]
        # The survey comes first, so that a change during the check shows in the next one.
        files, state = self._survey(path)
        if is_untitled(path):
            try:
                problems = self._workspace.check_alone(path) or []
            except TreewrightError as error:
                problems = [error.problem]
        else:
            extra = [each for each in paths if each in self._documents]
            problems = self._workspace.check(path, extra)
        return Report(self._translator.diagnostics(problems, path), files, state)

    def outline(self, path: Path, hierarchical: bool) -> Encoded:
        try:
            symbols = outline(self._workspace, path)
        except TreewrightError:
            symbols = []
        return _encoded([self._translator.symbol(symbol, hierarchical) for symbol in symbols])

    def definition(self, path: Path, line: int, character: int) -> Encoded:
        cursor = self._translator.cursor(path, line, character)
        spans = definitions(self._workspace, path, *cursor)
        return _encoded([self._translator.location(span) for span in spans] or None)

    def parse(self, request: ParseRequest, drawn: bool) -> tuple[Encoded, Diagnostics]:
        result = self._result(request)
        answer = result.to_json(max=request.max, offset=request.offset)
        if drawn:
            page = result.parses[request.offset : request.offset + len(answer["parses"])]
            for entry, parse in zip(answer["parses"], page, strict=True):
                entry["derived_svg"] = to_svg(derived_figure(parse.derived_tree))
                entry["derivation_svg"] = to_svg(derivation_figure(parse.derivation_tree))
        clashes = placed_clashes(result.problems)
        return _encoded(answer), self._translator.diagnostics(clashes, request.path)

    def clashes(self, request: ParseRequest) -> Diagnostics:
        result = self._result(request)
        return self._translator.diagnostics(placed_clashes(result.problems), request.path)

    def _result(self, request: ParseRequest) -> Result:
        """Turning a page, or editing another project, parses nothing again."""
        snapshot = self._workspace.snapshot(request.path)
        key = (snapshot, request.sentence, request.axiom)
        if self._last_parse is None or self._last_parse[0] != key:
            self._last_parse = None  # One forest at a time is enough to hold.
            self._last_parse = key, snapshot.parse(request.sentence, request.axiom)
        return self._last_parse[1]

    def convert(self, source: Path, output: Path, named: bool) -> tuple[bool, list[Json]]:
        """Whether `output` was written, and the problems. `named`: the user chose `output`."""
        try:
            if not named:
                self._require_replaceable(source, output)
            problems = self._workspace.convert(source, output)
        except TreewrightError as error:
            problems = [error.problem]
        written = not any(problem.severity == "error" for problem in problems)
        return written, [problem_json(problem) for problem in problems]

    def _require_replaceable(self, source: Path, output: Path) -> None:
        """`en.lex` and `en.mph` both suggest `en.xml`, which may even be the grammar."""
        new = self._workspace.lexicon_file(source)
        if new is None or not output.exists():
            return
        old = self._workspace.lexicon_file(output)
        if output == source or old is None or old.kind != new.kind:
            what = "is the file to convert" if output == source else "holds something else"
            message = f"'{output.name}' {what}; name another output"
            raise TreewrightError(message, Span.start_of(str(source)), "output-exists")


def _encoded(value: object) -> Encoded:
    return Encoded(json.dumps(value, separators=(",", ":")))


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
