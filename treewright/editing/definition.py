"""From a name to where it is defined: form to lemma, lemma to family, call to macro."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from lexconverter.files import LexiconFile
from parser_core.grammar import COANCHORS, TreeSchema
from parser_core.lexicon import LemmaEntry
from parser_core.problems import Span, TreewrightError
from treewright.editing.classes import definitions_in_metagrammar, family_definition
from treewright.project.metagrammars import is_metagrammar
from treewright.project.roles import Role, role_of
from treewright.project.workspace import Workspace


def definitions(workspace: Workspace, path: Path, line: int, column: int) -> list[Span]:
    """The definitions of the name at a cursor; none where the project cannot be read."""
    try:
        if is_metagrammar(path):
            return definitions_in_metagrammar(workspace, path, line, column)
        file = workspace.lexicon_file(path)
        found = _Search(workspace, path, file, line, column).targets() if file else ()
        return list(dict.fromkeys(found))
    except TreewrightError:
        return []


class _Search:
    def __init__(
        self, workspace: Workspace, path: Path, file: LexiconFile, line: int, column: int
    ) -> None:
        self._workspace = workspace
        self._path = path
        self._file = file
        self._cursor = (line, column)

    def targets(self) -> Iterable[Span]:
        for include in self._file.includes:
            if self._on(include.span):
                target = self._workspace.included_path(self._path, include)
                self._workspace.text(target)  # Raises if there is nothing to open.
                return [Span.start_of(str(target))]
        for form in self._file.forms:
            if self._on(form.form_span, form.lemma_span, form.cat_span):
                lexicon = self._workspace.snapshot(self._path).lexicon
                return [lemma.lemma_span for lemma in lexicon.lemmas_of(form)]
        for lemma in self._file.lemmas:
            if found := self._from_lemma(lemma):
                return found
        return ()

    def _on(self, *spans: Span) -> bool:
        return any(span.contains(*self._cursor) for span in spans)

    def _from_lemma(self, lemma: LemmaEntry) -> list[Span]:
        for call in lemma.calls:
            if self._on(call.name_span):
                return self._macro(call.name)
        for equation in lemma.equations:
            if self._on(equation.node_span):
                trees = self._trees(lemma)
                return [n.span for tree in trees for n in tree.equation_targets(equation.node)]
        for coanchor in lemma.coanchors:
            if self._on(coanchor.node_span):
                nodes = [n for tree in self._trees(lemma) for n in tree.nodes_of(*COANCHORS)]
                return [node.span for node in nodes if node.name == coanchor.node]
        # The lemma's own name counts, since that is where a jump from a form lands.
        if self._on(lemma.family_span, lemma.lemma_span):
            return family_definition(self._workspace, self._path, lemma.family)
        return []

    def _trees(self, lemma: LemmaEntry) -> Sequence[TreeSchema]:
        grammar = self._workspace.snapshot(self._path).grammar
        family = grammar.families.get(lemma.family) if grammar else None
        return family.trees if family else ()

    def _macro(self, name: str) -> list[Span]:
        """The last definition in the included files, which is the one that counts.

        Lexicons often comment their `include` out; then any macro file beside them will do.
        """
        included = [self._workspace.included_path(self._path, i) for i in self._file.includes]
        if found := self._macros_in(included, name):
            return found[-1:]
        sources = self._workspace.sources
        beside = sources.files_in(self._path.parent)
        return self._macros_in((p for p in beside if role_of(sources, p) is Role.MACROS), name)

    def _macros_in(self, paths: Iterable[Path], name: str) -> list[Span]:
        files = filter(None, map(self._workspace.lexicon_file, paths))
        return [macro.name_span for file in files for macro in file.macros if macro.name == name]
