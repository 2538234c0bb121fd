"""An RCG or CFG file together with the files that name its predicates."""

from contextlib import suppress
from functools import cached_property
from pathlib import Path

from metagrammar.xml_roots import is_rcg_xml
from parser_core.problems import Span, TreewrightError
from treewright.editing.names.in_suites import project_blocks, suite_blocks
from treewright.editing.ranges.mentions import Mention, mentions_in
from treewright.project.layout import Layout
from treewright.project.range_grammars import RANGE_SUFFIXES, is_range_text, read_range_grammar
from treewright.project.settings import PROJECT_FILE
from treewright.project.workspace import Workspace
from treewright.suites import is_suite


class Scope:
    def __init__(self, workspace: Workspace, path: Path, source: Path, layout: Layout | None):
        """`path` is the file that is asked about, and `source` that of the grammar."""
        self.workspace = workspace
        self.path = path
        self.source = source
        self.text = workspace.text(source)
        self.grammar = read_range_grammar(workspace.sources, source)
        self.noun = "nonterminal" if self.grammar.context_free else "predicate"
        others = (*layout.suites, layout.project_file) if layout else ()
        self.files = list(dict.fromkeys(filter(None, (source, path, *others))))

    def mentions(self, path: Path) -> list[Mention]:
        """Raises if the file cannot be read."""
        if path == self.source:
            return self.workspace.sources.computed(
                path, "mentions", lambda: mentions_in(self.text, str(path), self.grammar)
            )
        text = self.workspace.text(path)
        if path.name == PROJECT_FILE:
            blocks = project_blocks(text, path)
        else:
            blocks = suite_blocks(self.workspace.suite(path), text, self.terminals.__contains__)
        return [
            Mention("predicate" if each.kind == "value" else "terminal", each.text, each.span)
            for each in blocks[0].mentions()
            if each.kind == "value" or (each.kind == "form" and each.text in self.terminals)
        ]

    @cached_property
    def terminals(self) -> set[str]:
        return {each.text for each in self.mentions(self.source) if each.kind == "terminal"}

    def at(self, line: int, column: int) -> Mention | None:
        names = (m for m in self.mentions(self.path) if m.kind not in ("keyword", "comment"))
        return next((each for each in names if each.span.contains(line, column)), None)

    def like(self, mention: Mention) -> list[Mention]:
        found: list[Mention] = []
        for path in [self.source] if mention.kind == "variable" else self.files:
            with suppress(TreewrightError):
                found += filter(mention.is_like, self.mentions(path))
        return found

    def references(self, line: int, column: int) -> list[Mention]:
        return self.like(mention) if (mention := self.at(line, column)) else []

    def definitions(self, line: int, column: int) -> list[Span]:
        """The left sides of a predicate or a variable; from a suite's word, its terminals."""
        return [
            each.span
            for each in self.references(line, column)
            if each.defines
            or (each.kind == "terminal" and str(self.path) != each.span.file == str(self.source))
        ]


def scope_of(workspace: Workspace, path: Path) -> Scope | None:
    """None unless the file is RCG or CFG text, or a suite or the project file of such a grammar."""
    is_source = path.suffix.lower() in RANGE_SUFFIXES
    if not (is_source or is_suite(path) or path.name == PROJECT_FILE):
        return None
    layout = None
    with suppress(TreewrightError):
        layout = workspace.layout(path)
    grammars = layout.grammars if layout else ()
    if not is_source and len(grammars) != 1:
        return None
    source = path if is_source else grammars[0]
    with suppress(TreewrightError):
        is_named = source in grammars and source.suffix.lower() in RANGE_SUFFIXES
        is_grammar = is_named or is_range_text(workspace.sources, source)
        if is_grammar and not is_rcg_xml(workspace.text(source)):
            return Scope(workspace, path, source, layout if grammars == (source,) else None)
    return None
