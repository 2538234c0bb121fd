"""The mentions in all the files that share their names with one file."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from weakref import WeakKeyDictionary

from lexconverter.decoding import is_xml
from lexconverter.files import Kind as FileKind
from lexconverter.model import lexicon_of
from lexconverter.text.reader import LARGE
from metagrammar.language.program import Program
from metagrammar.language.survey import include_candidates
from parser_core.problems import Span, TreewrightError
from treewright.editing.names.extent import Part, parts_around
from treewright.editing.names.flow import Flow
from treewright.editing.names.in_lexicons import text_blocks, xml_blocks
from treewright.editing.names.in_suites import project_blocks, suite_blocks
from treewright.editing.names.mentions import NODE_NAME, Block, Kind, Mention
from treewright.editing.names.programs import program_blocks
from treewright.project.lexicons import included_path, read_lexicon_file
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace

_REMEMBERED_FLOWS = 8
_program_blocks: WeakKeyDictionary[object, dict[str, list[Block]]] = WeakKeyDictionary()
_flows: dict[tuple[object, ...], Flow] = {}


class Index:
    """Good until a text changes. It compiles nothing, and reads only what it is asked about."""

    def __init__(self, workspace: Workspace, path: Path, others: Iterable[Path] = ()) -> None:
        self.workspace = workspace
        self.path = path
        self.parts = parts_around(workspace, path, others)
        self.unreadable: dict[Path, TreewrightError] = {}
        """Of the files that were asked for so far."""
        self._blocks: dict[Path, list[Block]] = {}
        self._metagrammars: dict[Path, tuple[Program, dict[str, list[Block]]] | None] = {}
        self._lines: dict[str, list[str]] = {}

    def text(self, file: str) -> str:
        try:
            return self.workspace.text(Path(file))
        except TreewrightError:
            return ""

    def source(self, span: Span) -> str:
        """The text of a span's first line."""
        if span.file not in self._lines:
            self._lines[span.file] = self.text(span.file).split("\n")
        line = "".join(self._lines[span.file][span.line - 1 : span.line])
        return line[span.column - 1 : span.end_column - 1 if span.line == span.end_line else None]

    @cached_property
    def files(self) -> list[Path]:
        return sorted({file for part in self.parts for file in part.files})

    @cached_property
    def grammars(self) -> list[Path]:
        return list(dict.fromkeys(path for part in self.parts for path in part.grammars))

    @cached_property
    def programs(self) -> list[Program]:
        mains = dict.fromkeys(whole.files[0] for part in self.parts for whole in part.wholes)
        return [found[0] for main in mains if (found := self._metagrammar(main))]

    def parts_of(self, file: str) -> list[Part]:
        return self._parts_by_file.get(file, [])

    @cached_property
    def _parts_by_file(self) -> dict[str, list[Part]]:
        return {str(f): [part for part in self.parts if f in part.files] for f in self.files}

    def _metagrammar(self, main: Path) -> tuple[Program, dict[str, list[Block]]] | None:
        if main not in self._metagrammars:
            try:
                compilation = self.workspace.compilation(main)
            except TreewrightError as error:
                self.unreadable[main], self._metagrammars[main] = error, None
                return None
            if compilation not in _program_blocks:
                _program_blocks[compilation] = program_blocks(compilation.program, self.text)
            self._metagrammars[main] = compilation.program, _program_blocks[compilation]
        return self._metagrammars[main]

    def blocks(self, path: Path) -> list[Block]:
        if path not in self._blocks:
            try:
                self._blocks[path] = self._read(path)
            except TreewrightError as error:
                self.unreadable[path], self._blocks[path] = error, []
        return self._blocks[path]

    def _large_lexicon(self, path: Path) -> FileKind | None:
        kind = next(filter(None, (p.lexicons.get(path) for p in self.parts_of(str(path)))), None)
        text = self.text(str(path)) if kind else ""
        return kind if len(text) >= LARGE and not is_xml(text) else None

    def some_blocks(self, path: Path, having: str = "", lines: range | None = None) -> list[Block]:
        """At least those that have this text and are on these lines."""
        if kind := self._large_lexicon(path):
            return text_blocks(self.text(str(path)), str(path), kind, having, lines)
        return self.blocks(path)

    def _read(self, path: Path) -> list[Block]:
        workspace, parts = self.workspace, self.parts_of(str(path))
        if is_smg(path):
            from treewright.editing.names.in_smg import smg_blocks
            from treewright.editing.smg.source import source_of

            return workspace.sources.computed(
                path, "names", lambda: smg_blocks(source_of(workspace, path))
            )
        for part in parts:
            if kind := part.lexicons.get(path):
                return workspace.sources.computed(
                    path, ("names", kind), lambda: self._lexicon(path, kind)
                )
            if path in part.suites:
                known = self.known_words(part).__contains__
                return suite_blocks(workspace.suite(path), workspace.text(path), known)
            if part.layout and path == part.layout.project_file:
                return project_blocks(workspace.text(path), path)
        mains = dict.fromkeys(w.files[0] for p in parts for w in p.wholes if path in w.files)
        programs = filter(None, map(self._metagrammar, mains))
        return [block for _, blocks in programs for block in blocks.get(str(path), ())]

    def _lexicon(self, path: Path, kind: FileKind) -> list[Block]:
        text = self.workspace.text(path)
        if is_xml(text):
            return xml_blocks(read_lexicon_file(self.workspace.sources, path, kind))
        return text_blocks(text, str(path), kind)

    def grammar_blocks(self, parts: Iterable[Part], having: str = "\0") -> Iterator[Block]:
        """Not those of suites, which cannot be read before the words are known.

        Of a large lexicon, only those that have this text.
        """
        for path in sorted({f for part in parts for f in part.files.difference(part.suites)}):
            yield from self.some_blocks(path, having)

    def known_words(self, part: Part) -> set[str]:
        """What a parser would know, but for fixed words that show only when compiled."""
        words: set[str] = set()
        for path in part.files.difference(part.suites):
            if kind := part.lexicons.get(path):
                find = partial(self._words_in, path)
                words |= self.workspace.sources.computed(path, ("words", kind), find)
            else:
                words |= self._words_in(path)
        return words

    def _words_in(self, path: Path) -> set[str]:
        if self._large_lexicon(path) and (file := self.workspace.lexicon_file(path)):
            lexicon = lexicon_of([file])
            return {*lexicon.forms.words(), *lexicon.coanchor_words}
        words: set[str] = set()
        for block in self.blocks(path):
            words.update(each.text for each in block.item.fixed_words)
            for each in block.item.written:
                may_flow = each.kind == "value" and each.slot.sort not in ("feature", "type")
                if each.kind == "form" or (
                    may_flow and block.program and "form" in self.kinds(block.mention(each))
                ):
                    words.add(each.text)
        return words

    @cached_property
    def flow(self) -> Flow:
        """Kept for as long as the edits are to entries without variables."""
        blocks = [block for block in self.grammar_blocks(self.parts, "?") if block.item.flows]
        key = (*self.programs, *(block for block in blocks if not block.program))
        flow = _flows[key] = _flows.pop(key) if key in _flows else Flow(self.programs, blocks)
        for stale in list(_flows)[:-_REMEMBERED_FLOWS]:
            del _flows[stale]
        return flow

    def kinds(self, mention: Mention) -> list[Kind]:
        """Mostly one. A constant of a metagrammar is whatever it flows into."""
        if mention.kind != "value":
            return [mention.kind]
        if mention.slot == NODE_NAME:
            return ["node"]
        if mention.slot.sort == "feature":
            return ["value"]
        is_node = self.flow.meets(mention.slot, NODE_NAME)
        kinds = self.flow.kinds(mention.slot)
        return ["node" if is_node and kind == "value" else kind for kind in kinds]

    def mentions_in(self, path: Path) -> Iterator[Mention]:
        for block in self.blocks(path):
            yield from block.mentions()

    def spelt(self, text: str, files: Iterable[Path] | None = None) -> list[Mention]:
        return [
            block.mention(written)
            for path in (self.files if files is None else files)
            for block in self.some_blocks(path, text)
            if text in block.item.texts
            for written in block.item.written
            if written.text == text
        ]

    def at(self, line: int, column: int) -> Mention | None:
        """In the index's own file. A cursor after a name, or before its sigil, is on it."""
        near = [
            block.mention(written)
            for block in self.some_blocks(self.path, lines=range(line, line + 1))
            if block.line <= line <= block.line + block.item.last_line
            for written in block.item.written
            if written.place.line <= line - block.line <= written.place.end_line
            and written.kind not in ("keyword", "unread")
        ]
        inside = [m for m in near if m.span.contains(line, column)]
        inside.sort(key=lambda mention: mention.span[3:] == (line, column))
        marked = (m for m in near if m.kind == "variable" or m.spelling == "string")
        return next(iter(inside), None) or next(
            (m for m in marked if m.span.contains(line, column + 1)), None
        )

    def beside(self, mention: Mention, kind: Kind) -> Mention | None:
        """The first name of a kind in the entry or the item of a mention."""
        line = mention.span.line
        for block in self.some_blocks(Path(mention.span.file), lines=range(line, line + 1)):
            if block.line <= line <= block.line + block.item.last_line:
                mentions = list(block.mentions())
                if mention in mentions:
                    return next((each for each in mentions if each.kind == kind), None)
        return None

    def target(self, include: Mention) -> Path:
        """The file that an include means; if there is none, where it is first looked for."""
        if not include.program:
            return included_path(Path(include.span.file), include.text)
        names = include_candidates(include.text, include.span.file, include.program.file)
        return next(filter(self.workspace.sources.is_file, map(Path, names)), Path(names[0]))

    def includes(self) -> Iterator[Mention]:
        spellings = ("nclude", "NCLUDE")
        for block in dict.fromkeys(
            b for s in spellings for b in self.grammar_blocks(self.parts, s)
        ):
            yield from (block.mention(w) for w in block.item.written if w.kind == "include")


def mention_at(
    workspace: Workspace, path: Path, line: int, column: int, others: Iterable[Path] = ()
) -> tuple[Index, Mention] | None:
    with suppress(TreewrightError):
        index = Index(workspace, path, others)
        if mention := index.at(line, column):
            return index, mention
    return None
