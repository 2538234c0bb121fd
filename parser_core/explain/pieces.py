"""With no derivation even without features: the largest pieces, and what they still need."""

from collections.abc import Iterator, Sequence
from typing import Any

from parser_core.explain.clashes import weight
from parser_core.explain.naming import category_name, tree_of, word_of
from parser_core.forest import Edge, ForestNode, Ranking, cheapest
from parser_core.grammar import Node, NodeType
from parser_core.lexicon import Lexicon
from parser_core.problems import Piece, Problem, Related
from parser_core.rcg.chart import Item
from parser_core.tag.conversion import Rule
from parser_core.tag.derivation import Use, derivation_at
from parser_core.tag.parser import Recognition, TagParser
from parser_core.wording import listing, quoted

MAX_TOLD_PIECES = 4
_FAULT = 10_000
"""What a clash or an unfilled leaf costs: more than any difference in plainness."""


def explain_no_derivation(parser: TagParser, tokens: Sequence[str], axiom: str) -> Problem:
    if not tokens:
        return Problem("no-derivation", "error", "the sentence has no words")
    recognition = parser.recognize(tokens, None)
    pieces, tales, related = [], [], []
    for start, end in _largest_spans(recognition, len(tokens)):
        item = recognition.spanning(start, end)
        use = _best_analysis(parser, recognition, item) if item else None
        words, positions = " ".join(tokens[start:end]), tuple(range(start, end))
        if use is None:
            pieces.append(Piece(positions, None, ()))
            tales.append(f"'{words}' {_only_spelt(parser.selector.lexicon, words)}")
            continue
        tree = use.tree
        piece = Piece(positions, category_name(tree.shape.category), tuple(_needs(use)))
        state = f"needs {listing(piece.needs)}" if piece.needs else "is complete"
        pieces.append(piece)
        tales.append(f"'{words}' ({piece.category}) {state}")
        place = tree.lemma.family_span if tree.lemma else tree.schema.span
        related.append(Related(place, f"'{words}' is built on {tree_of(use)}"))

    message = f"the words make no {axiom}, even without features: "
    if len(pieces) == 1 and pieces[0].category and not pieces[0].needs:
        message = f"the words make a complete {pieces[0].category}, but the axiom is {axiom}"
    else:
        largest = sorted(range(len(pieces)), key=lambda n: -len(pieces[n].tokens))
        message += "; ".join(tales[n] for n in sorted(largest[:MAX_TOLD_PIECES]))
        if len(pieces) > MAX_TOLD_PIECES:
            message += f"; and {len(pieces) - MAX_TOLD_PIECES} more"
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


def _largest_spans(recognition: Recognition, length: int) -> list[tuple[int, int]]:
    """Spans that cover the sentence, the longest taken first."""
    found = [item.bounds for item in recognition.chart.items(recognition.conversion.start)]
    found += [(position, position + 1) for position in range(length)]
    free, spans = set(range(length)), []
    for start, end in sorted(found, key=lambda span: (span[0] - span[1], span[0])):
        if free.issuperset(range(start, end)):
            free.difference_update(range(start, end))
            spans.append((start, end))
    return sorted(spans)


def _cost(label: Any) -> int:
    return _FAULT if label in (Rule.MISSING_TREE, Rule.MISSING_WORD) else weight(label)


def _best_analysis(parser: TagParser, recognition: Recognition, item: Item) -> Use | None:
    """The one with the fewest faults. The foot of the piece's own tree is a lack too."""
    groups: dict[int, list[Edge]] = {}
    for (_, clashes), node in parser.unify_tolerantly(recognition, item, None).items():
        for edge in node.edges:
            groups.setdefault(clashes + edge[0].shape.auxiliary, []).append(edge)
    options = []
    for faults, edges in sorted(groups.items()):
        cost, forest = cheapest(ForestNode(edges), _cost)
        options.append((faults * _FAULT + cost, forest))
    if not options:
        return None
    return derivation_at(Ranking(min(options, key=lambda option: option[0])[1]), 0)


def _needs(use: Use) -> Iterator[str]:
    shape, schema = use.tree.shape, use.tree.schema
    for node in schema.nodes:
        if node.type is NodeType.FOOT:
            yield f"{_a(shape.categories[node])}{_side(use, node)} to adjoin to"
        elif node in use.missing and node.type is NodeType.SUBST:
            yield f"{_a(shape.categories[node])}{_side(use, node)}"
        elif node in use.missing:
            yield f"the word {listing(quoted(sorted(shape.words[node])), 'or')}{_side(use, node)}"


def _a(category: frozenset[str] | None) -> str:
    """Short categories are read letter by letter: an np, a vp."""
    name = category_name(category)
    vowels = "aeio" if len(name) > 2 else "aefhilmnorsx"
    return f"{'an' if name[:1].lower() in vowels else 'a'} {name}"


def _side(use: Use, node: Node) -> str:
    schema = use.tree.schema
    if schema.anchor is None:
        return ""
    before = schema.nodes.index(node) < schema.nodes.index(schema.anchor)
    return f" {'before' if before else 'after'} {word_of(use)}"


def _only_spelt(lexicon: Lexicon, word: str) -> str:
    hosts = dict.fromkeys(
        lemma.lemma for lemma in lexicon.lemmas if any(word in c.words for c in lemma.coanchors)
    )
    if hosts:
        return f"anchors no tree, and is only a coanchor of {listing(quoted(hosts))}"
    return "anchors no tree, and no tree has a place for it here"
