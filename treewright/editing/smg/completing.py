"""Completion in an SMG file, by the tokens of the statement before the cursor."""

import re
from collections.abc import Iterable, Iterator, Sequence

from metagrammar.smg import syntax as s
from metagrammar.smg.tokens import NAME, Token
from parser_core.problems import Span
from treewright.editing.completion.items import Item, Kind, Offer, items, word_start
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text
from treewright.editing.smg import mentions
from treewright.editing.smg.source import Source

BUILT_IN = {
    "cat": ("the category of a node", ()),
    "top": ("the upper half of a node", ()),
    "bot": ("the lower half of a node", ()),
    "type": (
        "the kind of a node",
        ("std", "subst", "foot", "anchor", "coanchor", "lex", "alternative", "sequence"),
    ),
    "lex": ("the spelling of a fixed word", ()),
    "optional": ("whether a subtree may be left out", ("yes",)),
    "star": ("whether a subtree repeats", ("*",)),
    "rank": ("the place of a node among its sisters", ("first", "last")),
    "adj": ("whether a tree may adjoin at a node", ("no",)),
}
"""The features of a node that the compiler reads, each with its meaning and its values."""

_DECLARATIONS = {
    "class": "class ${1:name} {\n  $0\n}",
    "template": "template @${1:name} = $0",
    "path": "path @${1:name} = .$0",
    "disable": "disable $0",
}
_PATHS = [
    Item("node(…)", "keyword", rank=1, snippet="node($1).$0", typed_as="node"),
    Item("father(…)", "keyword", rank=2, snippet="father($1).$0", typed_as="father"),
    Item("desc", "keyword", rank=1),
]
_STATEMENTS = [
    Item("node", "keyword", "describe a node", snippet="node ${1:N} : [cat: $0];"),
    Item("<:", "keyword", "inherit", 2, "<: $0;"),
    Item("-", "keyword", "need a resource", 2, "- $0;"),
    Item("+", "keyword", "supply a resource", 2, "+ $0;"),
]
_IS_PART = re.compile(rf"{NAME}").fullmatch


def offer(source: Source, text: Text, knowledge: Knowledge, offset: int) -> Offer | None:
    line = text.line_before(offset)
    start = offset - len(line) + word_start(line, len(line), _IS_PART)
    here, cursor = text.position(start), text.position(offset)
    before = [token for token in source.tokens if token.span[1:3] < here]
    if before and before[-1].span.contains(*cursor):
        last = before[-1]
        if last.kind.endswith("COMMENT") or (last.kind == "STRING" and last.span[3:] != cursor):
            return None
    if before and before[-1].kind.endswith("COMMENT") and before[-1].span.end_line == cursor[0]:
        return None
    before = [token for token in before if not token.kind.endswith("COMMENT")]
    place = _Place(source, knowledge, text.span(start, offset))
    brace = next((t for t in reversed(before) if t.kind in ("{", "}")), None)
    if brace and brace.kind == "{":
        place.owner = next((c for c in source.document.classes[::-1] if c.span < brace.span), None)
    ends = (n for n in range(len(before), 0, -1) if before[n - 1].kind in (";", "{", "}"))
    tokens = before[next(ends, 0) :]
    return Offer(start, place.in_class(tokens) if place.owner else place.outside(tokens))


def _opened(tokens: Sequence[Token]) -> list[int]:
    """The indexes of the brackets that are still open."""
    found: list[int] = []
    for number, token in enumerate(tokens):
        if token.kind in ("(", "["):
            found.append(number)
        elif token.kind in (")", "]"):
            del found[-1:]
    return found


class _Place:
    def __init__(self, source: Source, knowledge: Knowledge, typed: Span) -> None:
        self.owner: s.Class | None = None
        self._source, self._knowledge = source, knowledge
        self._mentions = [m for m in source.mentions if not m.span.contains(*typed[3:])]
        self._line = typed.line

    def _named(self, kind: mentions.Kind, look: Kind, rank: int = 0) -> list[Item]:
        own = (
            m.text for m in self._mentions if m.kind == kind and (m.defines or look == "feature")
        )
        return items(own, look, rank)

    def outside(self, tokens: Sequence[Token]) -> Iterable[Item]:
        starts = [n for n, t in enumerate(tokens) if t.text in _DECLARATIONS]
        tokens = tokens[starts[-1] :] if starts else []
        words = [token.text for token in tokens]
        goes_on = tokens and (tokens[-1].span.line == self._line or _opened(tokens))
        if not goes_on:
            return [Item(word, "keyword", snippet=each) for word, each in _DECLARATIONS.items()]
        if words == ["disable"]:
            return self._named("class", "class")
        return self._in_value(tokens) if "=" in words else ()

    def in_class(self, tokens: Sequence[Token]) -> Iterable[Item]:
        within: s.Key = ()
        while len(tokens) > 1 and tokens[-1].kind == "::":
            tokens, within = tokens[:-2], (tokens[-2].text, *within)
        kinds, words = [token.kind for token in tokens], [token.text for token in tokens]
        if kinds == ["<:"]:
            return self._parents()
        if kinds in (["+"], ["-"]):
            return self._resources(kinds[0])
        if kinds[-1:] == ["$"]:
            return self._in_scope("variable", within)
        is_relation = kinds[-1:] in ([">>"], [">>+"], ["<"]) or (
            kinds[-1:] == ["="] and set(kinds[:-1]) <= {"NAME", "::"} and words[0] != "desc"
        )
        if within or is_relation or words in (["node"], ["~"]):
            return self._in_scope("node", within)
        if words[-2:] in (["node", "("], ["father", "("]):
            return self._in_scope("node", ())
        if not tokens:
            return [*_STATEMENTS, *_PATHS, *self._in_scope("node", ())]
        return self._in_value(tokens)

    def _in_value(self, tokens: Sequence[Token]) -> Iterable[Item]:
        kinds, words = [token.kind for token in tokens], [token.text for token in tokens]
        opened, last = _opened(tokens), kinds[-1]
        is_in_matrix = bool(opened) and kinds[opened[-1]] == "["
        if last == "@":
            return self._named("path" if kinds[-2:-1] == ["."] else "template", "macro")
        if last == "." or (is_in_matrix and last in ("[", ",")):
            if is_in_matrix:
                return self._features(of_node=len(opened) == 1 and words[0] == "node")
            return self._features(of_node=kinds[-2:-1] == [")"])
        is_called = words[-2:] == ["value", "("]
        if not is_called and last in ("=>", ",", "(") and not is_in_matrix:
            return _PATHS
        if last == "+" and set(kinds[:-1]) <= {"NAME", "::"}:
            return _PATHS
        if not (is_called or last in (":", "=", "|", "~")):
            return ()
        signs = [n for n, kind in enumerate(kinds) if kind == ":" or (kind == "=" and n)]
        named = signs and kinds[signs[-1] - 1] == "NAME" and (is_in_matrix or "=" in kinds)
        found = list(self._values(words[signs[-1] - 1])) if named else []
        if last == "=" and self.owner:
            found.append(Item("value(…)", "keyword", "", 1, "value($0)", "value"))
        is_in_set = is_in_matrix or (opened and words[opened[-1] - 1] == "value")
        return [*found, *_PATHS] if self.owner and last in "=|" and not is_in_set else found

    def _parents(self) -> Iterator[Item]:
        """None that would close a cycle, or that it has already."""
        source = self._source
        named = {m.text for m in self._mentions if m.kind == "class" and m.item is self.owner}
        for name, each in source.classes.items():
            if name not in named and self.owner not in source.lineage(each):
                yield Item(name, "class")

    def _resources(self, sign: str) -> Iterator[Item]:
        """Those of the other sign first."""
        for each in self._mentions:
            if each.kind == "resource":
                detail = f"{'supplied' if each.defines else 'needed'} by {each.item.name.text}"
                yield Item(each.text, "macro", detail, rank=each.defines == (sign == "+"))

    def _in_scope(self, kind: mentions.Kind, within: s.Key) -> Iterator[Item]:
        """Its own and inherited ones, and then those of the classes that it may be crossed with."""
        assert self.owner
        look: Kind = "node" if kind == "node" else "variable"
        lineage = self._source.lineage(self.owner)
        for each in self._mentions:
            if (each.kind, each.within) == (kind, within) and each.item in lineage:
                detail = "" if each.item is self.owner else f"from {each.item.name.text}"
                yield Item(each.text, look, detail)
        known = {each.text for each in self._mentions if each.kind == kind}
        met = self._source.spaces.names(self.owner, kind, within)
        yield from (Item(name, look, "by crossing", 1) for name in met if name in known)
        for name in self._source.spaces.names(self.owner, "namespace", within):
            yield Item(f"{name}::", "type", "namespace", 2)

    def _features(self, *, of_node: bool) -> Iterator[Item]:
        if of_node:
            yield from (Item(name, "feature", meaning) for name, (meaning, _) in BUILT_IN.items())
        used = [
            *self._named("feature", "feature", 1),
            *items(self._knowledge.features(), "feature", 2),
        ]
        yield from (each for each in used if each.label not in BUILT_IN or each.label == "cat")

    def _values(self, feature: str) -> Iterator[Item]:
        yield from items(BUILT_IN.get(feature, ("", ()))[1], "value")
        own = (m for m in self._mentions if m.kind == "value" and m.feature == feature)
        yield from items(sorted(self._source.written(each.span) for each in own), "value")
        others = (
            self._knowledge.categories() if feature == "cat" else self._knowledge.values(feature)
        )
        yield from items((each for each in others if _IS_PART(each) or each in "+-"), "value", 1)
