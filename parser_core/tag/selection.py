"""From a word to the elementary trees that it anchors.

Only shapes are worked out here. Features are unified later, for the few trees that reach the
forest of the whole sentence.
"""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from parser_core.features.graph import Graph
from parser_core.frames.constraints import enforce
from parser_core.frames.lexical import frames_of, why_no_frame
from parser_core.grammar import Node, NodeType, TreeSchema
from parser_core.lexicon import FormEntry, LemmaEntry, LexicalFrame, Lexicon, Meanings
from parser_core.tag.anchoring import Contribution, TreeCells, anchor, coanchor_words
from parser_core.tag.outlines import Part
from parser_core.tag.template import EMPTY_WORD, Category, Template
from parser_core.tag.templates import Templates as Templates
from parser_core.tag.tuples import ArgumentKind, add_links

if TYPE_CHECKING:
    from parser_core.factorised.variants import Pieces

NO_MEANINGS = Meanings()


@dataclass(eq=False)
class Shape:
    """All that the chart needs to know of a tree. The forms of a lemma mostly share one."""

    template: Template
    categories: Mapping[Node, Category]
    words: Mapping[Node, frozenset[str]]
    """What each coanchor and fixed word matches."""

    @cached_property
    def category(self) -> Category:
        return self.categories[self.template.schema.root]

    @cached_property
    def auxiliary(self) -> bool:
        return self.template.schema.foot is not None

    @cached_property
    def needs(self) -> list[Category]:
        """Of the whole tuple."""
        nodes = self.template.schema.tuple_nodes_of(NodeType.SUBST)
        return [self.categories[node] for node in nodes]

    @cached_property
    def polarity(self) -> "Polarity":
        """Equal for most trees of a family."""
        offer = () if self.auxiliary else (self.category,)
        return Polarity(offer, tuple(self.needs), tuple(self.words.values()))

    @cached_property
    def outline(self) -> list[Part]:
        template = self.template
        if self.categories is template.categories and self.words == template.fixed_words:
            return template.outline
        return template.outline_with(self.categories, self.words)


class Polarity(NamedTuple):
    offers: tuple[Category, ...]
    needs: tuple[Category, ...]
    words: tuple[frozenset[str], ...]


@dataclass(slots=True, eq=False)
class ElementaryTree:
    """A schema with one choice of entries and lexical frame; with none if it has no anchor."""

    shape: Shape
    lemma: LemmaEntry | None = None
    form: FormEntry | None = None
    frame: LexicalFrame | None = None
    meanings: Meanings = NO_MEANINGS
    arguments: tuple["ElementaryTree", ...] = ()
    head: "ElementaryTree | None" = None
    """Of an argument tree, which has the entries of its head."""
    kind: ArgumentKind | None = None

    @property
    def schema(self) -> TreeSchema:
        return self.shape.template.schema

    @property
    def word(self) -> str | None:
        return self.form.form if self.form and not self.head else None

    @property
    def wanted(self) -> tuple[ArgumentKind, ...]:
        return tuple(argument.kind for argument in self.arguments if argument.kind)

    @property
    def sure_words(self) -> frozenset[str] | None:
        """Words of which each use of the tree covers one, if there are any."""
        if self.word:
            return frozenset((self.word,))
        spelt = (self.shape.words[node] for node in self.schema.nodes_of(NodeType.LEX))
        return next((words for words in spelt if EMPTY_WORD not in words), None)

    def impose(self, graph: Graph, cells: TreeCells) -> list[Contribution]:
        """Unify the entries into the cells of the schema."""
        macros = self.meanings.macros
        own = anchor(graph, cells, self.lemma, self.form, self.frame, macros) if self.lemma else []
        enforce(graph, self.meanings.hierarchy)
        return [cells.meaning, *own]

    def graph(self) -> Graph:
        graph = self.shape.template.graph.copy()
        self.impose(graph, self.shape.template.cells)
        return graph

    def reshape(self) -> None:
        """Take the categories and fixed words as the entries make them."""
        template, equations = self.shape.template, self.lemma.equations if self.lemma else ()
        if template.shape_is_open or any(
            node.name == each.node for each in equations for node in template.fixed_words
        ):
            graph = self.graph()
            # After a clash, the schema's own shape is the one to explain it with.
            if not graph.clashes:
                words = {**self.shape.words, **template.read_fixed_words(graph)}
                self.shape = Shape(template, template.read_categories(graph), words)

    def variant(self, way: "Pieces") -> "ElementaryTree":
        """The plain tree of one way through a factorised tree."""
        plain = replace(self, shape=shape_of(self.shape.template.variant(way), self.lemma))
        plain.reshape()
        return plain


class Selector:
    def __init__(
        self, templates: Templates, lexicon: Lexicon, *, any_hypertag: bool = False
    ) -> None:
        """`any_hypertag` is for explanations, which need the trees that a hypertag rules out."""
        self._any_hypertag = any_hypertag
        self.templates = templates
        self.grammar = templates.grammar
        self.lexicon = lexicon
        self._trees: dict[str, list[ElementaryTree]] = {}
        self._shapes: dict[LemmaEntry, list[Shape]] = {}
        self._kinds: dict[Hashable, ArgumentKind] = {}

    def anchored_by(self, word: str) -> Sequence[ElementaryTree]:
        """With those whose features clash on anchoring: an explanation needs them."""
        if word not in self._trees:
            if not self.lexicon.readings(word):
                return ()  # Not kept: a corpus has unknown words without end.
            self._trees[word] = [
                tree
                for form in self.lexicon.readings(word)
                for lemma in self.lexicon.lemmas_of(form)
                for tree in self._anchor(lemma, form)
            ]
        return self._trees[word]

    def widened(self, words: Iterable[str]) -> "Selector | None":
        """With the trees that the hypertags of these words rule out, if there are any."""
        lexicon, fitting = self.lexicon, self.templates.fitting
        lemmas = (e for word in words for f in lexicon.readings(word) for e in lexicon.lemmas_of(f))
        if self._any_hypertag or all(
            e.family or fitting(e) == fitting(e, any_hypertag=True) for e in lemmas
        ):
            return None
        return Selector(self.templates, lexicon, any_hypertag=True)

    @cached_property
    def unanchored(self) -> Sequence[ElementaryTree]:
        """The trees that every sentence may use."""
        if not self.grammar.by_hypertags and self.grammar.lexicalized:
            return []
        return [
            self._with_arguments(
                ElementaryTree(shape_of(template, None), meanings=self.lexicon.meanings)
            )
            for name in self.grammar.families
            for template in self.templates.of_family(name)
            if template.schema.anchor is None
        ]

    def _anchor(self, lemma: LemmaEntry, form: FormEntry) -> Iterator[ElementaryTree]:
        if lemma not in self._shapes:
            fitting = self.templates.fitting(lemma, any_hypertag=self._any_hypertag)
            self._shapes[lemma] = [shape_of(each, lemma) for each in fitting]
        meanings = self.lexicon.meanings
        if not (frames := frames_of(lemma, meanings)):
            # Frames are compiled on demand, so only now is the entry known to be left out.
            self.lexicon.broken_lemmas.setdefault(lemma.lemma, why_no_frame(lemma, meanings))
        for shape, frame in product(self._shapes[lemma], frames):
            tree = ElementaryTree(shape, lemma, form, frame, meanings)
            tree.reshape()
            yield self._with_arguments(tree)

    def _with_arguments(self, head: ElementaryTree) -> ElementaryTree:
        shape, template = head.shape, head.shape.template
        if template.arguments:
            graph = head.graph()
            links = add_links(graph, template, head.meanings.hierarchy)
            for number, (argument, link) in enumerate(zip(template.arguments, links, strict=True)):
                nodes = argument.schema.nodes
                key = (
                    argument,
                    graph.pack([*argument.slots, link], share_atoms=False),
                    *((shape.categories.get(node), shape.words.get(node)) for node in nodes),
                )
                order = head.schema.family, template.index, number
                kind = self._kinds.setdefault(key, ArgumentKind(order))
                own = Shape(argument, shape.categories, shape.words)
                head.arguments += (replace(head, shape=own, arguments=(), head=head, kind=kind),)
        return head


def shape_of(template: Template, lemma: LemmaEntry | None) -> Shape:
    offered = coanchor_words(template.schema, lemma)
    words = {**template.fixed_words, **offered} if offered else template.fixed_words
    return Shape(template, template.categories, words)
