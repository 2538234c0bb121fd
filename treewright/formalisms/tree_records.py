"""The parses of a tree grammar as text, and the trees and entries that they use."""

import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, cast

from parser_core.answers import Analysis
from parser_core.forest import ForestNode, Ranking, cheapest, labels_below, nodes_below
from parser_core.lattices.lattice import Arc
from parser_core.lexicon import VOID_FAMILY, FormEntry, LemmaEntry
from parser_core.problems import Problem
from parser_core.tag.derivation import derivation_at
from parser_core.tag.parser import TagParser
from parser_core.tag.replay import Replay
from parser_core.tag.selection import ElementaryTree, shape_of
from treewright.formalisms import Derivation, tree_losses
from treewright.formalisms.recording import Packed, Part
from treewright.formalisms.tree_names import outline_of, read_line, shape_text, tree_name
from treewright.formalisms.trees import TreeDerivation

MAX_TIES = 64
_PER_NODE = 1 << 40
"""In the cost of a tree, its size outweighs all the hashes."""


class _Costed(NamedTuple):
    label: Any
    cost: int


class TreeRecorder:
    nouns = "family", "tree"

    def __init__(self, parser: TagParser, read: Callable[[Replay], TreeDerivation]) -> None:
        self._read = read
        self._parser = parser
        self._grammar, self._lexicon = parser.selector.grammar, parser.selector.lexicon

    def family_sizes(self) -> dict[str, int]:
        """Compiled XML cannot hold a family without trees."""
        return {name: len(f.trees) for name, f in self._grammar.families.items() if f.trees}

    def parts(self) -> Iterator[Part]:
        for name, family in self._grammar.families.items():
            yield Part("family", f"family {name}", name, family.span)
            for template in self._parser.selector.templates.of_family(name):
                schema = template.schema
                said = f"{schema.name} {shape_text(shape_of(template, None))}"
                key = f"tree {template.index} {name}"
                yield Part("tree", key, said, schema.span, f"family {name}")
        lexicon = self._lexicon
        for lemma in lexicon.lemmas:
            if lemma.family != VOID_FAMILY:
                said = f"{lemma.lemma} ({lemma.cat}, {lemma.family})"
                yield Part("lemma", self._lemma_key(lemma), said, lemma.span)
        for form in lexicon.forms:
            if {lemma.family for lemma in lexicon.lemmas_of(form)} != {VOID_FAMILY}:
                said = f"{form.form} ({', '.join(filter(None, (form.lemma, form.cat)))})"
                yield Part("form", self._form_key(form), said, form.span)
        for name, frames in lexicon.meanings.frames.items():
            for number, frame in enumerate(frames):
                yield Part("frame", f"frame {number} {name}", frame.name, frame.span)

    def _lemma_key(self, lemma: LemmaEntry) -> str:
        namesakes = self._lexicon.lemmas_of(lemma)
        return f"lemma {namesakes.index(lemma)} {lemma.cat} {lemma.lemma}"

    def _form_key(self, form: FormEntry) -> str:
        return f"form {self._lexicon.readings(form.form).index(form)} {form.form}"

    def used(self, analysis: Analysis) -> set[str]:
        labels = labels_below(_root(analysis))
        keys = set()
        for tree in {each for each in labels if isinstance(each, ElementaryTree) and not each.head}:
            family = tree.schema.family
            keys |= {f"family {family}", f"tree {tree.shape.template.index} {family}"}
            if tree.lemma and tree.form:
                keys |= {self._lemma_key(tree.lemma), self._form_key(tree.form)}
            if tree.lemma and tree.frame:
                name = tree.lemma.calls[0].name
                keys.add(f"frame {tree.meanings.frames[name].index(tree.frame)} {name}")
        return keys

    def outline(self, analysis: Analysis, derivation: Derivation) -> list[str]:
        return outline_of(cast(TreeDerivation, derivation).replay.root)

    def packed(self, analysis: Analysis) -> Packed:
        """The samples are the plainest parses; a hash of their constituents breaks ties."""
        nodes = nodes_below(_root(analysis))
        covers = _covers(nodes)
        uses, constituents = set(), set()
        copies = {node: ForestNode([]) for node in nodes}
        for node in nodes:
            for label, parts in node.edges:
                cost = 0
                if isinstance(label, ElementaryTree):
                    uses.add(name := _use_name(label))
                    constituents.add(constituent := f"{name} {covers[node]:x}")
                    cost = len(label.schema.nodes) * _PER_NODE + zlib.crc32(constituent.encode())
                copies[node].edges.append((_Costed(label, cost), tuple(copies[p] for p in parts)))
        if analysis.ranking is None:
            return Packed(uses, constituents, ())
        _, plainest = cheapest(copies[analysis.ranking.root], lambda costed: costed.cost)
        for node in nodes_below(plainest):
            node.edges = [(costed.label, parts) for costed, parts in node.edges]
        ties = Ranking(plainest)
        ranks = range(int(ties.count) if ties.count <= MAX_TIES else 0)
        replays = (Replay(derivation_at(ties, r), analysis.tokens, analysis.axiom) for r in ranks)
        return Packed(uses, constituents, list(map(self._read, replays)))

    def use_of(self, line: str) -> str:
        read = read_line(line)
        if not read.is_argument:
            return read.name
        return "for " + re.sub(r"\[.*?\] ", " ", read.name.removeprefix(f"'{read.word}' "), count=1)

    def is_of_family(self, line: str, family: str) -> bool:
        read = read_line(line)
        name = read.name.removeprefix(f"'{read.word}' ")
        return name.startswith((f"{family}[", f"{family} "))

    def why_lost(self, analysis: Analysis, outline: Sequence[str]) -> list[Problem]:
        return tree_losses.why_lost(self._parser, analysis, outline)

    def why_unused(self, analysis: Analysis, use: str) -> list[Problem]:
        return tree_losses.why_unused(self._parser, analysis, use)


def _use_name(tree: ElementaryTree) -> str:
    """In the forest, an argument does not know its head yet."""
    if tree.head:
        return f"for {tree.schema.family} {shape_text(tree.shape)}"
    return tree_name(tree)


def _root(analysis: Analysis) -> ForestNode | None:
    return analysis.ranking.root if analysis.ranking else None


def _covers(nodes: Sequence[ForestNode]) -> dict[ForestNode, int]:
    """The tokens under each node, as bits. Only a cycle needs more than one round."""
    covers = dict.fromkeys(nodes, 0)
    changed = True
    while changed:
        changed = False
        for node in nodes:
            cover = covers[node]
            for label, parts in node.edges:
                if isinstance(label, Arc):
                    cover |= (1 << label.end) - (1 << label.start)
                for part in parts:
                    cover |= covers[part]
            changed |= cover != covers[node]
            covers[node] = cover
    return covers
