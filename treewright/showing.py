"""Finds the elementary trees that a name stands for: as a family or class, and as a word."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from parser_core.explain.words import lost_readings, words_without_trees
from parser_core.features.graph import Graph
from parser_core.features.values import Structure
from parser_core.frames.constraints import enforce
from parser_core.frames.lexical import Unsolved, frames_of, why_no_frame
from parser_core.grammar import ANCHORS, Node, NodeType, TreeSchema
from parser_core.hypertags import family_of, lacks_family, trees_name
from parser_core.lexicon import FormEntry, LemmaEntry, LexicalFrame, Lexicon, Meanings
from parser_core.problems import Problem, Span
from parser_core.rcg.grammar import RangeGrammar, Symbol
from parser_core.tag.anchoring import add_tree, anchor, misfit
from parser_core.tokens import nfc
from parser_core.walks import preorder
from parser_core.wording import counted, did_you_mean, listing, nearest, quoted
from treewright.drawing.elementary import Plate, plate_of
from treewright.plain_trees import Draw, Drawable, plain_trees, size_of
from treewright.project.snapshot import Snapshot
from treewright.ranked import Ranked

if TYPE_CHECKING:
    from metagrammar.compiler.compilation import Compilation
    from metagrammar.compiler.entries import Entry
    from metagrammar.smg.compilation import SmgCompilation

FIRST_FEW = 10
"""What is drawn of trees that may be millions, unless more are asked for."""


@dataclass(frozen=True, slots=True)
class Group:
    """The trees of one meaning of a name. Each is drawn only on demand."""

    heading: str
    trees: Sequence[Draw] | Ranked[Draw]
    problems: Sequence[Problem] = ()

    @property
    def factorised(self) -> list[Drawable]:
        trees = () if isinstance(self.trees, Ranked) else self.trees
        return [each for each in trees if isinstance(each, Drawable) and each.schema.is_factorised]

    def unfolded(self) -> "Group":
        if not (factorised := self.factorised):
            return self
        trees = plain_trees(list(self.trees))
        heading = f"{self.heading}, unfolded into {counted(size_of(trees), 'plain tree')}"
        if any(each.plain_count == math.inf for each in factorised):
            heading += " with at most one round of each star"
        return Group(heading, trees, [each.problem for each in factorised if each.problem])


@dataclass(frozen=True, slots=True)
class Exhibit:
    name: str
    groups: Sequence[Group]
    """A name that is both a family and a word has two, in that order. An unknown one has none."""
    problems: Sequence[Problem]

    @property
    def count(self) -> int:
        return sum(size_of(group.trees) for group in self.groups)

    @property
    def is_factorised(self) -> bool:
        return any(group.factorised for group in self.groups)

    def unfolded(self) -> "Exhibit":
        """With the plain trees in place of each factorised one."""
        groups = [group.unfolded() for group in self.groups]
        problems = [*self.problems, *(each for group in groups for each in group.problems)]
        return Exhibit(self.name, groups, list(dict.fromkeys(problems)))

    def tree(self, rank: int) -> Draw:
        for group in self.groups:
            if rank < size_of(group.trees):
                return group.trees[rank]
            rank -= size_of(group.trees)
        raise IndexError(rank)

    def page(
        self, most: int | None, offset: int, *, traced: bool = False
    ) -> list[tuple[str, list[Plate]]]:
        """Each group's heading, with those of its trees that fall on the page."""
        sections = []
        start, end = offset, self.count if most is None else offset + most
        for group in self.groups:
            sections.append(
                (group.heading, [draw(traced=traced) for draw in group.trees[start:end]])
            )
            start, end = (max(0, bound - size_of(group.trees)) for bound in (start, end))
        return sections


def exhibit(snapshot: Snapshot, name: str) -> Exhibit:
    """Raises if the grammar cannot be read, or a word's lexicon cannot."""
    name = nfc(name)
    if snapshot.range_grammar:
        return _of_clauses(snapshot.range_grammar, name)
    # Without a grammar, asking for the parser raises the reason.
    grammar = snapshot.grammar or snapshot.parser.selector.grammar
    compilation, smg = snapshot.compilation, snapshot.smg
    source = compilation or smg
    classes = source.program.classes if source else {}
    groups = []
    if compilation and name in classes:
        groups.append(of_class(compilation, name))
    elif smg and name in classes:
        groups.append(of_smg_class(smg, name))
    elif family := grammar.families.get(name):
        trees = [Drawable(tree, by_hypertags=grammar.by_hypertags) for tree in family.trees]
        groups.append(Group(_heading("Family", name, len(trees)), trees, family.problems))
    frames = snapshot.lexicon.meanings.frames
    if name in frames and not groups:
        own = frames[name]
        plates = [partial(_plate_of_frame, each) for each in own]
        causes = own.causes() if isinstance(own, Unsolved) else ()
        groups.append(Group(_heading("Family", name, len(plates), "frame"), plates, causes))
    spellings = (name,) if groups else (name, name.lower())
    if word := next(filter(snapshot.lexicon.readings, spellings), None):
        groups.append(of_word(snapshot, word, required=not groups))
    if not groups:
        kinds = "family, class or word" if source else "family or word"
        known = [*grammar.families, *classes, *frames]
        return Exhibit(name, (), [_unknown(name, kinds, known, snapshot.lexicon)])
    return Exhibit(name, groups, [problem for group in groups for problem in group.problems])


def _of_clauses(grammar: RangeGrammar, name: str) -> Exhibit:
    """Those of a predicate, and those that have a terminal."""
    from parser_core.rcg.parser import RangeParser
    from treewright.drawing.clauses import clause_plate

    parser, free = RangeParser(grammar), grammar.context_free
    kind, what = ("Nonterminal", "rule") if free else ("Predicate", "clause")
    found = {
        kind: [rule for rule in parser.rules if rule.head[0] == name],
        "Terminal": [rule for rule in parser.rules if Symbol(name, False) in rule.terminals],
    }
    groups = [
        Group(
            _heading(key, name, len(rules), what), [partial(clause_plate, r, free) for r in rules]
        )
        for key, rules in found.items()
        if rules
    ]
    if groups:
        return Exhibit(name, groups, ())
    known = [*(rule.head[0] for rule in parser.rules), *parser.terminals]
    return Exhibit(
        name, (), [_unknown(name, f"{kind.lower()} or terminal", known, Lexicon((), ()))]
    )


def _heading(kind: str, name: str, count: int, what: str = "tree") -> str:
    return f"{kind} {name}: {counted(count, what) if count else f'no {what}'}"


def of_class(compilation: "Compilation", name: str) -> Group:
    """A fragment is a class that is no family, and gives no tree with an anchor."""
    from treewright.describing import describe

    compiled = compilation.compile(name)
    span = compilation.program.classes[name].name_span
    is_fragment = name not in compilation.family_names
    kind = "Class" if is_fragment else "Family"
    trees = [partial(_plate_of_entry, entry, span, is_fragment) for entry in compiled.entries]
    sources = [each.span(each.syntax.place) for each in compilation.reached(name)]
    problems = [
        problem
        for problem in compilation.program.problems
        if problem.severity == "error" and problem.span and any(map(problem.span.overlaps, sources))
    ]
    if is_fragment and not any(_has_anchor(entry.root) for entry in compiled.entries):
        found = describe(compilation.program, name)
        if found.plates:
            # That it has no model is news only if no other class could give it one.
            problems += found.problems if trees or found.is_open else compilation.diagnose(name)
            heading = _heading(kind, name, len(found.plates), "description")
            return Group(heading, found.plates, list(dict.fromkeys(problems)))
    problems += [*compiled.problems, *(() if trees else compilation.diagnose(name))]
    is_lexical = compilation.may_write(name, "frame") and not compilation.may_write(name, "syn")
    heading = _heading(kind, name, len(trees), "frame" if is_lexical else "tree")
    return Group(heading, trees, list(dict.fromkeys(problems)))


def of_smg_class(compilation: "SmgCompilation", name: str) -> Group:
    """A class that is no family shows the trees that it takes part in."""
    family = compilation.grammar.families.get(name)
    trees = family.trees if family else compilation.trees_of(name)
    problems = [*compilation.errors_behind(name), *(family.problems if family else ())]
    problems += compilation.failed_crossings(name) if trees else compilation.diagnose(name)
    return Group(
        _heading("Family" if family else "Class", name, len(trees)),
        [Drawable(tree, by_hypertags=True) for tree in trees],
        list(dict.fromkeys(problems)),
    )


def _has_anchor(root: Node | None) -> bool:
    nodes = preorder(root, lambda node: node.children) if root else ()
    return any(node.type in ANCHORS for node in nodes)


def _plate_of_entry(entry: "Entry", span: Span, is_fragment: bool, *, traced: bool) -> Plate:
    root = entry.root or Node(NodeType.STD, None, Structure(), (), span)
    schema = replace(entry, root=root).schema(span)
    plate = plate_of(schema, is_fragment=is_fragment, traced=traced)
    return plate if entry.root else replace(plate, figure=None)


def _plate_of_frame(frame: LexicalFrame, *, traced: bool) -> Plate:
    from metagrammar.compiler.entries import Entry

    entry = Entry(frame.name, frame.family, None, frame.interface, (), (), frame=frame.frame)
    return _plate_of_entry(entry, frame.span, False, traced=traced)


def of_lemma(snapshot: Snapshot, lemma: LemmaEntry) -> Group:
    """The trees of its family that the entry can use, with its equations and filters in them."""
    grammar = snapshot.grammar or snapshot.parser.selector.grammar
    name, family = f"{lemma.lemma}/{lemma.cat}", family_of(grammar, lemma)
    if family is None:
        if lemma.family:
            lack = f"family '{lemma.family}'"
        elif lacks_family(grammar, lemma):
            lack = "*FAM in the entry"
        else:
            lack = f"tree {trees_name(lemma)}"
        return Group(f"{_heading('Lemma', name, 0)} (there is no {lack})", ())
    meanings = snapshot.lexicon.meanings
    if not (frames := frames_of(lemma, meanings)):
        return Group(_heading("Lemma", name, 0), (), [why_no_frame(lemma, meanings)])
    uses = [(t, f, _unfitness(t, lemma, f, meanings)) for t, f in product(family.trees, frames)]
    trees = [partial(plate_of, t, lemma, None, f, meanings) for t, f, reason in uses if not reason]
    heading = _heading("Lemma", name, len(trees))
    if unfit := [f"{tree.name} {reason}" for tree, _, reason in uses if reason]:
        heading += f" ({len(unfit):,} left out: {unfit[0]}{', …' * (len(unfit) > 1)})"
    return Group(heading, trees, family.problems)


def _unfitness(
    tree: TreeSchema, lemma: LemmaEntry, frame: LexicalFrame | None, meanings: Meanings
) -> str | None:
    if reason := misfit(tree, lemma):
        return reason
    graph = Graph()
    anchor(graph, add_tree(graph, tree), lemma, None, frame, meanings.macros)
    enforce(graph, meanings.hierarchy)
    return "clashes with the entry" if graph.clashes else None


def of_word(
    snapshot: Snapshot, word: str, form: FormEntry | None = None, *, required: bool = True
) -> Group:
    """With `form`, of that reading alone."""
    if not required and not snapshot.lexicon.lemmas:
        return Group(_heading("Word", word, 0), ())
    parser = snapshot.parser
    selected = [tree for tree in parser.selector.anchored_by(word) if form in (None, tree.form)]
    fitting = [tree for tree in selected if not tree.graph().clashes]
    heading = _heading("Word", word, len(fitting))
    if clashing := len(selected) - len(fitting):
        heading += f" ({clashing:,} left out, whose features clash with its entries)"
    return Group(
        heading,
        [Drawable(tree, by_hypertags=parser.selector.grammar.by_hypertags) for tree in fitting],
        lost_readings(parser.selector, [word]) if selected else words_without_trees(parser, [word]),
    )


def _unknown(name: str, kinds: str, known: Sequence[str], lexicon: Lexicon) -> Problem:
    lemmas = lexicon.lemmas.with_word(name)
    hosts = [entry.lemma for entry in lexicon.hosts(name)]
    if lemmas:
        forms = tuple(dict.fromkeys(f.form for lemma in lemmas for f in lexicon.forms_of(lemma)))
        near = forms[:3]
        message = f"'{name}' is a lemma, and only its forms anchor trees"
        message += did_you_mean(near) or "; it has none"
    elif hosts:
        near = ()
        owners = listing(quoted(dict.fromkeys(hosts)))
        message = f"'{name}' anchors no tree: it is only a coanchor, of {owners}"
    else:
        near = nearest(name, [*known, *lexicon.forms.near(name)])
        message = f"there is no {kinds} '{name}'{did_you_mean(near)}"
    return Problem("unknown-name", "error", message, suggestions=near)
