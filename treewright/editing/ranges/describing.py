"""Hover and completion of predicates, variables and terminals."""

from collections.abc import Iterator

from parser_core.problems import Span
from parser_core.rcg.grammar import Production
from parser_core.rcg.notation.lines import directive_of
from parser_core.rcg.notation.tokens import CFG, RCG, Kind, Token
from parser_core.rcg.writing import spell_predicate, spell_terminal, spell_variable
from parser_core.wording import counted
from treewright.editing.completion.items import Item, Offer, escaped, items
from treewright.editing.hover.markup import Part, table
from treewright.editing.offsets import Text
from treewright.editing.ranges.mentions import Mention
from treewright.editing.ranges.scope import Scope


def clauses_by_predicate(scope: Scope) -> dict[str, list[Production]]:
    found: dict[str, list[Production]] = {}
    for production in scope.grammar.productions:
        found.setdefault(production.head.predicate, []).append(production)
    return found


def summary(scope: Scope, clauses: list[Production]) -> str:
    if scope.grammar.context_free:
        return counted(len(clauses), "rule")
    arity = len(clauses[0].head.arguments)
    return f"{counted(arity, 'argument')}, {counted(len(clauses), 'clause')}"


def describe(scope: Scope, mention: Mention) -> list[Part]:
    like = [each for each in scope.like(mention) if each.span.file == str(scope.source)]
    if mention.kind == "variable":
        left = sum(each.defines for each in like)
        uses = f"{counted(left, 'time')} on the left side and {len(like) - left} on the right"
        return [Part(f"The variable {mention.text} of this clause: {uses}")]
    if mention.kind == "terminal":
        title = f"The terminal {mention.text}"
    elif clauses := clauses_by_predicate(scope).get(mention.text):
        start = "start " * (mention.text == scope.grammar.start)
        title = f"The {start}{scope.noun} {mention.text}: {summary(scope, clauses)}"
        like = [each for each in like if each.defines]
    else:
        return []
    lines = scope.text.split("\n")
    return [Part(title), *table([[lines[each.span.line - 1].strip()] for each in like])]


def offer(scope: Scope, text: Text, offset: int) -> Offer | None:
    start = text.line_start(offset)
    line, number = text.line_before(offset), text.position(offset)[0]
    if scope.path != scope.source:
        typed = "" if line[-1:].isspace() else "".join(line.split()[-1:])
        before = line.removesuffix(typed).lower().split()
        if before == ["@axiom"]:
            return Offer(offset - len(typed), _predicates(scope, unary=True))
        return Offer(offset - len(typed), items(sorted(scope.terminals), "form"))
    notation = CFG if scope.grammar.context_free else RCG
    directive = directive_of(line, str(scope.path), number)
    if directive and directive.span.end_column > len(line):
        words = [f"# {word}" for word in notation.directives]
        return Offer(start + directive.span.column - 1, items(words, "keyword"))
    tokens = notation.tokens(line, start=directive.end if directive else 0)
    if tokens and tokens[-1].kind is Kind.COMMENT:
        return None
    if tokens and tokens[-1].kind is Kind.WORD and tokens[-1].span.end_column > len(line):
        offset -= len(tokens.pop().text)
    cursor = text.span(offset, start + len(line))
    if directive or notation is CFG:
        words = [] if directive or not tokens else sorted(_terminals(scope, cursor))
        terminals = items(filter(CFG.is_word, words), "form", 1)
        return Offer(offset, [*_predicates(scope, unary=True), *terminals])
    marks = [token.kind for token in tokens if token.kind in (Kind.OPEN, Kind.CLOSE)]
    if marks[-1:] == [Kind.OPEN]:
        return Offer(offset, _symbols(scope, tokens[-1], cursor))
    has_arguments = text.between(start + len(line), text.line_end(offset)).lstrip().startswith("(")
    return Offer(offset, _predicates(scope, unary=False, calls=not has_arguments))


def _predicates(scope: Scope, *, unary: bool, calls: bool = False) -> Iterator[Item]:
    """`calls`: with parentheses, and a tab stop for each argument."""
    for name, clauses in clauses_by_predicate(scope).items():
        arity = len(clauses[0].head.arguments)
        is_plain = scope.grammar.context_free or scope.path != scope.source
        label = name if is_plain else spell_predicate(name)
        stops = ", ".join(f"${number + 1}" for number in range(arity))
        if arity == 1 or not unary:
            snippet = f"{escaped(label)}({stops})" if calls else None
            yield Item(label, "macro", summary(scope, clauses), snippet=snippet)
    yield from items((call.predicate for call in scope.grammar.declared), "macro")


def _others(scope: Scope, cursor: Span) -> list[Mention]:
    """All but the word that is being typed."""
    return [each for each in scope.mentions(scope.source) if not each.span.overlaps(cursor)]


def _terminals(scope: Scope, cursor: Span) -> set[str]:
    return {each.text for each in _others(scope, cursor) if each.kind == "terminal"}


def _symbols(scope: Scope, before: Token, cursor: Span) -> list[Item]:
    on_line = (each for each in _others(scope, cursor) if each.span.line == cursor.line)
    variables = [each.text for each in on_line if each.kind == "variable" and each.text]
    terminals = sorted(_terminals(scope, cursor))
    if before.text == "[":
        variables, terminals = [f"_{name}" for name in variables], [*terminals, "Eps"]
    else:
        variables = list(map(spell_variable, variables))
        terminals = [*map(spell_terminal, terminals), "eps"]
    return [*items(variables, "variable"), *items(terminals, "form", 1)]
