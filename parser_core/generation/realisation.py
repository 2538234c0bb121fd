"""The trees that express parts of a given flat semantics (Gardent and Kow 2005).

The names in the input are constants, so a tree's variables are bound to them. A variable that no
derivation binds to another thus matches anything.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from parser_core.features.graph import Graph
from parser_core.generation.seeds import lexicon_trees
from parser_core.generation.stock import Stock
from parser_core.grammar import Dominance, Formula, Literal
from parser_core.problems import TreewrightError
from parser_core.semantics import terms_of
from parser_core.tag.selection import ElementaryTree, Selector
from parser_core.tag.states import State, States
from parser_core.tokens import nfc

_QUOTED = r'"(?:[^"\\]|\\.)*"'
_NAME = rf'[?!@]?((?:{_QUOTED}|[^\s,:()\[\]<~?!@"])+)'
_ITEM = re.compile(
    rf"(~?)\s*(?:{_NAME}\s*:\s*)?(~?)\s*{_NAME}\s*"
    rf'(?:\(((?:{_QUOTED}|[^()"\[])*)\)|<<\s*{_NAME})?[\s,;]*'
)
_WRAPPER = re.compile(r"\s*(?:semantics\s*:\s*)?\[(.*)\]\s*", re.DOTALL)
_SCOPE, _LONE = "<<", ""


class Fact(NamedTuple):
    kind: str
    """`+` or `~` for a literal."""
    label: str | None
    terms: tuple[str, ...]
    """As written: perhaps in quotes, or a choice."""
    text: str = ""

    @property
    def is_literal(self) -> bool:
        return self.kind in ("+", "~")


def read_facts(text: str) -> list[Fact]:
    """As `parse` prints them, or as GenI writes them: `[A:love(E J M) B:john(J)]`."""
    wrapped = _WRAPPER.fullmatch(text := nfc(text))
    position, end = wrapped.span(1) if wrapped else (0, len(text))
    position = end - len(text[position:end].lstrip())
    facts = []
    while position < end:
        item = _ITEM.match(text, position, end)
        if item is None or text[item.end() : item.end() + 1] in ("(", ")"):
            place = item.end() if item else position
            message = (
                f"the semantics cannot be read at character {place + 1} ('{text[place:][:12]}'); "
                "write literals such as l0:love(e,j,m), whose arguments are no structures"
            )
            raise TreewrightError(message, code="syntax")
        before, label, after, name, arguments, below = item.groups()
        written = item[0].rstrip(" \t\n,;")
        if arguments is not None:
            terms = (name, *re.findall(_NAME, arguments))
            facts.append(Fact("~" if before or after else "+", label, terms, written))
        else:
            facts.append(
                Fact(_SCOPE if below else _LONE, None, (name, below)[: 1 + bool(below)], written)
            )
        position = item.end()
    if not facts:
        raise TreewrightError("the semantics is empty", code="syntax")
    return facts


def predicates_of(selector: Selector) -> dict[str, set[int]]:
    """Those that the words bring, each with its numbers of arguments."""
    found: dict[str, set[int]] = {}
    for tree in (each for each in lexicon_trees(selector) if not each.head):
        graph = tree.shape.template.graph.copy()
        for part in tree.impose(graph, tree.shape.template.cells):
            for literal in (each for each in part.formulas if isinstance(each, Literal)):
                for name in graph.atoms(graph.add(literal.predicate, dict(part.scope))) or ():
                    found.setdefault(name, set()).add(len(literal.arguments))
    return found


def realising_seeds(selector: Selector, states: States, facts: Sequence[Fact]) -> Stock:
    """Also those that express nothing."""
    return Stock(lexicon_trees(selector), lambda tree: realising_starts(tree, states, facts))


def realising_starts(
    tree: ElementaryTree, states: States, facts: Sequence[Fact]
) -> Iterator[tuple[State, int]]:
    if tree.head:
        yield from (start for start in [states.start(tree)] if start)
        return
    graph = tree.shape.template.graph.copy()
    # Scope constraints, and lone terms, count only if the input has any.
    kinds = {"+", "~", *(fact.kind for fact in facts)}
    own = []
    parts = tree.impose(graph, tree.shape.template.cells)
    for part in parts:
        scope = dict(part.scope)
        for formula in part.formulas:
            if _kind(formula) in kinds:
                own.append((formula, [graph.add(term, scope) for term in terms_of(formula)]))
    slots, ledger = states.layout(tree, graph, parts)
    stack = [] if graph.clashes or len(own) > len(facts) else [(graph, 0)]
    while stack:
        graph, covers = stack.pop()
        if covers.bit_count() < len(own):
            for number, fact in enumerate(facts):
                if not covers >> number & 1 and (
                    bound := _bound(graph, *own[covers.bit_count()], fact)
                ):
                    stack.append((bound, covers | 1 << number))
        elif outcome := states.outcome(graph, slots, ledger):
            yield outcome[0], covers


def _kind(formula: Formula) -> str:
    if isinstance(formula, Literal):
        return "~" if formula.negated else "+"
    return _SCOPE if isinstance(formula, Dominance) else _LONE


def _bound(graph: Graph, formula: Formula, cells: Sequence[int], fact: Fact) -> Graph | None:
    """A label that only one side has is passed over."""
    terms = fact.terms
    if isinstance(formula, Literal) and formula.label:
        cells, terms = (cells, (fact.label, *terms)) if fact.label else (cells[1:], terms)
    if _kind(formula) != fact.kind or len(cells) != len(terms):
        return None
    pairs = list(zip(cells, map(_atoms, terms), strict=True))
    if any(term.isdisjoint(graph.atoms(cell) or term) for cell, term in pairs):
        return None
    graph = graph.copy()
    for cell, term in pairs:
        graph.unify(cell, graph.new(term if len(term) > 1 else min(term)))
    return None if graph.clashes else graph


@lru_cache(maxsize=1024)
def _atoms(term: str) -> frozenset[str]:
    members = re.findall(rf"{_QUOTED}|[^|]+", term) or [term]
    return frozenset(re.sub(r"\\(.)", r"\1", m[1:-1]) if m[0] == '"' else m for m in members)
