"""The largest pieces of a sentence that have a derivation, and what they still need."""

import heapq
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from parser_core.explain.clashes import weight
from parser_core.explain.naming import (
    argument_name,
    category_name,
    feature_name,
    tree_of,
    with_article,
)
from parser_core.forest import Edge, ForestNode, Ranking, cheapest
from parser_core.grammar import Node, NodeType
from parser_core.problems import Piece, Problem, Related
from parser_core.tag.derivation import Use, derivation_at
from parser_core.tag.parser import TagParser
from parser_core.tag.predicates import Rule
from parser_core.tag.replay import Replay
from parser_core.tag.unification import Endings
from parser_core.wording import listing, quoted

MAX_TOLD_PIECES = 4
_LACK = 10_000
"""What an unfilled leaf costs: more than any difference in plainness."""


class _Found(NamedTuple):
    start: int
    end: int
    use: Use | None
    clashes: int


def explain_no_derivation(parser: TagParser, tokens: Sequence[str], axiom: str) -> Problem:
    if not tokens:
        return Problem("no-derivation", "error", "the sentence has no words")
    pieces, tales, related = [], [], []
    for start, end, use, clashes in _largest_pieces(parser, tokens):
        words, positions = " ".join(tokens[start:end]), tuple(range(start, end))
        if use is None:
            pieces.append(Piece(positions, None, ()))
            tales.append(f"'{words}' {_without_piece(parser, words)}")
            continue
        tale = f"'{words}' is {_state(use)}"
        if clashes and (conflicts := Replay(use, tokens).conflicts):
            tale += f", but for a clash on {feature_name(conflicts[0].sources[0])}"
        pieces.append(_piece(use, positions))
        tales.append(tale)
        related.append(_built_on(use, words))

    if len(pieces) == 1 and pieces[0].category and not pieces[0].needs:
        message = f"{tales[0]}, while the axiom is {axiom}"
    else:
        largest = sorted(range(len(pieces)), key=lambda n: -len(pieces[n].tokens))
        told = [tales[n] for n in sorted(largest[:MAX_TOLD_PIECES])]
        if len(pieces) > len(told):
            told.append(f"and {len(pieces) - len(told)} more")
        message = f"the words make no {axiom}, even without features: {'; '.join(told)}"
    main = max(pieces, key=lambda piece: len(piece.tokens))
    left_over = tuple(n for n in range(len(tokens)) if n not in main.tokens)
    return Problem(
        "no-derivation",
        "error",
        message,
        related=tuple(related),
        tokens=left_over or main.tokens,
        pieces=tuple(pieces),
    )


def reading_without_clash(parser: TagParser, tokens: Sequence[str], axiom: str) -> list[Problem]:
    """A sentence that just lacks its object should not be explained by a passive alone."""
    recognition = parser.recognize(tokens, None)
    item = recognition.spanning(0, len(tokens))
    use = _best_analysis(parser.unifier(recognition, 0).endings(item))[0] if item else None
    if use is None or use.tree.shape.auxiliary or len(use.missing) > 1:
        return []
    category = use.tree.shape.category
    if use.missing and category and axiom not in category:
        return []
    everything = tuple(range(len(tokens)))
    return [
        Problem(
            "other-reading",
            "note",
            f"nothing clashes if the words are read as {_state(use)}",
            related=(_built_on(use, " ".join(tokens)),),
            tokens=everything,
            pieces=(_piece(use, everything),),
        )
    ]


def _largest_pieces(parser: TagParser, tokens: Sequence[str]) -> list[_Found]:
    """Pieces that cover the sentence, the longest taken first. A clash counts as a word less."""
    recognition = parser.recognize(tokens, None)
    unifier = parser.unifier(recognition, 1)
    items = recognition.chart.items(recognition.conversion.start)
    spans = {item.bounds for item in items} | {(n, n + 1) for n in range(len(tokens))}
    queue = sorted((start - end, 0, start, end) for start, end in spans)
    free, found = set(range(len(tokens))), []
    while queue:
        _, penalty, start, end = heapq.heappop(queue)
        if not free.issuperset(range(start, end)):
            continue
        item = recognition.spanning(start, end)
        endings = unifier.endings(item) if item else {}
        if item and not endings and end == start + 1:
            endings = parser.unify_tolerantly(recognition, item, None)
        use, clashes = _best_analysis(endings)
        clashes -= len(use.lacking_arguments()) if use else 0  # It is told as a need.
        if end > start + 1 and (use is None or clashes > penalty):
            if use:
                heapq.heappush(queue, (start - end + clashes, clashes, start, end))
            continue
        free.difference_update(range(start, end))
        found.append(_Found(start, end, use, clashes))
    return sorted(found)


def _cost(label: Any) -> int:
    return _LACK if label in (Rule.MISSING_TREE, Rule.MISSING_WORD) else weight(label)


def _best_analysis(endings: Endings) -> tuple[Use | None, int]:
    """With the fewest clashes, the one that lacks least. Its own foot is a lack too."""
    fewest = min((clashes for _, clashes in endings), default=0)
    groups: dict[bool, list[Edge]] = {}
    for (_, clashes), node in endings.items():
        for edge in node.edges if clashes == fewest else ():
            groups.setdefault(edge[0].shape.auxiliary, []).append(edge)
    options = []
    for auxiliary, edges in sorted(groups.items()):
        cost, forest = cheapest(ForestNode(edges), _cost)
        options.append((auxiliary * _LACK + cost, forest))
    if not options:
        return None, 0
    return derivation_at(Ranking(min(options, key=lambda option: option[0])[1]), 0), fewest


def _piece(use: Use, positions: tuple[int, ...]) -> Piece:
    return Piece(positions, category_name(use.tree.shape.category), tuple(_needs(use)))


def _built_on(use: Use, words: str) -> Related:
    place = use.tree.lemma.family_span if use.tree.lemma else use.tree.schema.span
    return Related(place, f"'{words}' is built on {tree_of(use)}")


def _state(use: Use) -> str:
    category, needs = use.tree.shape.category, list(_needs(use))
    if not needs:
        return f"a complete {category_name(category)}"
    kind = "an auxiliary tree" if use.tree.shape.auxiliary else with_article(category)
    return f"{kind} that still needs {listing(needs)}"


def _needs(use: Use) -> Iterator[str]:
    shape = use.tree.shape
    for node in use.tree.schema.nodes:
        if node.type is NodeType.FOOT:
            purpose = "to furcate at" if use.tree.schema.branch else "to adjoin to"
            yield f"{with_article(shape.categories[node])}{_side(use, node)} {purpose}"
        elif node in use.missing and node.type is NodeType.SUBST:
            yield f"{with_article(shape.categories[node])}{_side(use, node)}"
        elif node in use.missing:
            words = listing(quoted(sorted(shape.words[node])), "or")
            yield f"the word {words}{_side(use, node)}"
    for argument in use.lacking_arguments():
        yield f"as an argument {argument_name(argument)}"


def _side(use: Use, leaf: Node) -> str:
    """Names the nearest word on the way from the leaf to the anchor."""
    schema = use.tree.schema
    landmark = schema.anchor or next(iter(use.tokens), None)
    if landmark is None:
        return ""
    index = schema.nodes.index(leaf)
    before = index < schema.nodes.index(landmark)
    for node in schema.nodes[index + 1 :] if before else reversed(schema.nodes[:index]):
        filler = use.attached.get(node) if node.type is NodeType.SUBST else None
        arcs = [arc for part in filler.bottom_up() for arc in part.arcs.values()] if filler else []
        if arcs := arcs or ([use.arcs[node]] if node in use.arcs else []):
            return f" before '{min(arcs).word}'" if before else f" after '{max(arcs).word}'"
    return ""


def _without_piece(parser: TagParser, word: str) -> str:
    selector, lexicon = parser.selector, parser.selector.lexicon
    if trees := selector.anchored_by(word):
        return f"anchors only trees, such as {trees[0].schema.name}, with a lex node left unbound"
    hosts = dict.fromkeys(lemma.lemma for lemma in lexicon.hosts(word))
    if hosts:
        return f"anchors no tree, and is only a coanchor of {listing(quoted(hosts))}"
    if phrases := parser.phrases.containing(word):
        return f"anchors no tree, and is only a part of {listing(quoted(phrases))}"
    return "anchors no tree, and no tree has a place for it here"
