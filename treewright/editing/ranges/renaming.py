"""Renames a predicate or a variable, unless that would change what the grammar means."""

from parser_core.problems import Span, TreewrightError
from parser_core.rcg.grammar import RangeGrammar
from parser_core.rcg.notation.tokens import CFG, RCG, is_capitalised, is_epsilon
from parser_core.rcg.reading import read_cfg, read_rcg
from parser_core.rcg.writing import spell_predicate
from parser_core.tokens import nfc
from treewright.editing.names.refusals import RefusalError, where
from treewright.editing.names.renaming import Renaming
from treewright.editing.ranges.scope import Scope
from treewright.edits import Edit, edited
from treewright.project.settings import PROJECT_FILE


class RangeRename:
    """Of the name at a cursor. Making one raises `RefusalError` if no new name would do."""

    def __init__(self, scope: Scope, line: int, column: int) -> None:
        mention = scope.at(line, column)
        if mention is None or mention.kind == "terminal":
            raise RefusalError(f"only a {scope.noun} or a variable can be renamed")
        self._scope, self.mention = scope, mention
        if mention.kind == "variable":
            for problem in scope.grammar.problems:
                if problem.severity == "error" and problem.span and problem.span.line == line:
                    raise RefusalError(f"this clause cannot be read: {problem.message}")
            return
        try:  # A file that cannot be read may name the predicate.
            scope.workspace.layout(scope.source)
            for path in filter(scope.workspace.sources.is_file, scope.files):
                scope.mentions(path)
        except TreewrightError as error:
            raise RefusalError(f"the project cannot be read: {error}") from None

    def to(self, name: str) -> Renaming:
        """Raises `RefusalError`."""
        scope, mention, name = self._scope, self.mention, nfc(name.strip())
        is_variable = mention.kind == "variable"
        is_marked = is_variable and name.startswith("_")
        name = name[is_marked:]
        noun = "variable" if is_variable else scope.noun
        notation = CFG if scope.grammar.context_free else RCG
        if not notation.is_word(name) or (notation is CFG and is_epsilon(name)):
            raise RefusalError(f"'{name}' cannot be the name of a {noun}")
        group = scope.like(mention)
        if name == mention.text:
            return Renaming([])
        taken = scope.like(mention._replace(text=name))
        if notation is CFG:
            taken += scope.like(mention._replace(kind="terminal", text=name))
        if taken:
            other = "terminal" if taken[0].kind == "terminal" else noun
            raise RefusalError(f"'{name}' is a {other} already, at {where(taken[0].span)}")
        spell = self._variable if is_variable else self._predicate
        edits = sorted(Edit(each.span, spell(each.span, name, is_marked)) for each in group)
        return Renaming(self._keeping_meaning(edits, name))

    def _variable(self, span: Span, name: str, is_marked: bool) -> str:
        if self._scope.text.split("\n")[span.line - 1][: span.column - 1].endswith("_"):
            return name
        if not is_marked and (is_epsilon(name) or not is_capitalised(name)):
            meaning = "the empty string" if is_epsilon(name) else "a terminal"
            raise RefusalError(
                f"'{name}' would be {meaning}; a variable starts with a capital or _"
            )
        return "_" * is_marked + name

    def _predicate(self, span: Span, name: str, _: bool) -> str:
        if span.file.endswith(PROJECT_FILE) and set(name) & set("\\'\""):
            raise RefusalError(f"'{name}' would need an escape at {where(span)}")
        return name

    def _keeping_meaning(self, edits: list[Edit], name: str) -> list[Edit]:
        """With a `# start` line, if the start would otherwise be another predicate."""
        scope, file = self._scope, str(self._scope.source)
        old = scope.grammar
        read = read_cfg if old.context_free else read_rcg
        new = read(edited(scope.text, (each for each in edits if each.span.file == file)), file)
        if _shape(new) != _shape(old):
            raise RefusalError(f"with the name '{name}', a line would be read in another way")
        is_start = self.mention.kind == "predicate" and self.mention.text == old.start
        start = name if is_start else old.start
        if new.start == start or not any(p.head.predicate == old.start for p in old.productions):
            return edits
        line = f"# start {start if old.context_free else spell_predicate(start)}\n"
        top = Span.start_of(file)
        first = next((each for each in edits if each.span[:3] == top[:3]), Edit(top, ""))
        return sorted({*edits, Edit(first.span, line + first.text)} - {first})


def _shape(grammar: RangeGrammar) -> list[object]:
    """The clauses without their names."""
    return [
        (len(production.body), [each.is_variable or each.text for each in production.symbols()])
        for production in grammar.productions
    ]
