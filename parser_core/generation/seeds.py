"""The trees of a whole lexicon, grouped so that words that behave alike are tried once."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, product
from typing import NamedTuple, TypeVar

from parser_core.grammar import Node, NodeType
from parser_core.tag.selection import ElementaryTree, Selector
from parser_core.tag.states import State
from parser_core.tag.template import EMPTY_WORD, Category, Op
from parser_core.walks import fold

_Word = TypeVar("_Word")

Words = tuple[str, ...]
"""Any one of them."""

Yield = tuple[_Word | None, ...]
"""None is the foot."""


class Site(NamedTuple):
    node: Node
    adjoins: bool
    category: Category
    slot: int
    """The index of its first slot in the tree's state."""


@dataclass(eq=False)
class Seed:
    tree: ElementaryTree
    state: State
    fixed: Mapping[Node, Words]
    """The coanchors and fixed words that are not empty."""
    covers: int = 0
    """The literals that it expresses, as bits."""
    anchors: dict[str, None] = field(default_factory=dict)

    @cached_property
    def auxiliary(self) -> bool:
        return self.tree.shape.auxiliary

    @cached_property
    def sites(self) -> Sequence[Site]:
        """In the order of their slots."""
        sites, slot = [], 0
        for op, node in self.tree.shape.template.stops:
            if op in (Op.ADJOIN, Op.SUBSTITUTE):
                sites.append(Site(node, op is Op.ADJOIN, self.tree.shape.categories[node], slot))
                slot += 2 if op is Op.ADJOIN else 1
        return sites

    @cached_property
    def facing(self) -> range:
        """The slots that meet the site where the tree is attached."""
        end = len(self.tree.shape.template.slots)
        return range(end - 1 - self.auxiliary, end)

    @cached_property
    def least(self) -> int:
        """Its words, and one for each substitution node."""
        holes = sum(not site.adjoins for site in self.sites)
        return sum(map(len, self._choices.values())) + holes

    @cached_property
    def _choices(self) -> Mapping[Node, Yield[Words]]:
        anchor = self.tree.schema.anchor
        own = {anchor: tuple(self.anchors)} if anchor and self.anchors else {}
        return {
            node: tuple((part,) for part in words[0].split()) if is_phrase(words[0]) else (words,)
            for node, words in {**self.fixed, **own}.items()
        }

    def spell(self, fillers: Mapping[Node, Yield[Words]]) -> Yield[Words]:
        def words(node: Node, parts: list[Yield[Words]]) -> Yield[Words]:
            if node.type is NodeType.FOOT:
                return (None,)
            own = self._choices[node] if node in self._choices else sum(parts, ())
            around = fillers.get(node)
            if around is None or node.type is NodeType.SUBST:
                return around or own
            gap = around.index(None)
            return around[:gap] + own + around[gap + 1 :]

        return fold(self.tree.schema.root, lambda node: node.children, words)


def lexicon_trees(selector: Selector) -> Iterator[ElementaryTree]:
    """With one argument tree of each kind."""
    words = selector.lexicon.forms.words()
    kinds = set()
    for tree in chain(selector.unanchored, *map(selector.anchored_by, words)):
        yield tree
        for argument in tree.arguments:
            if argument.kind not in kinds:
                kinds.add(argument.kind)
                yield argument


class Start(NamedTuple):
    tree: ElementaryTree
    state: State
    covers: int
    anchors: Iterable[str]
    """The tree's word, and those that behave like it."""


def grouped(starts: Iterable[Start]) -> list[Seed]:
    """The plainest come first."""
    seeds: dict[Hashable, Seed] = {}
    for tree, state, covers, anchors in starts:
        spelt = [(n, tree.shape.words[n]) for n in tree.schema.nodes if n in tree.shape.words]
        for choice in product(*(_options(words) for _, words in spelt)):
            phrase = tree.word if tree.word and is_phrase(tree.word) else None
            key = tree.shape.template, state, covers, choice, phrase
            if key not in seeds:
                fixed = {node: own for (node, _), own in zip(spelt, choice, strict=True) if own}
                seeds[key] = Seed(tree, state, fixed, covers)
            seeds[key].anchors.update(dict.fromkeys(anchors))
    return sorted(seeds.values(), key=lambda seed: (seed.least, seed.tree.shape.template.weight))


def _options(words: frozenset[str]) -> list[Words]:
    phrases = sorted(filter(is_phrase, words))
    spoken = tuple(sorted(words - {EMPTY_WORD, *phrases}))
    return [spoken] * bool(spoken) + [(p,) for p in phrases] + [()] * (EMPTY_WORD in words)


def is_phrase(word: str) -> bool:
    """A multi-word form has a seed to itself, since its length and its words go together."""
    return len(word.split()) > 1
