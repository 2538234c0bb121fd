"""Why a derivation of an earlier grammar is gone: it is built again from today's trees."""

import math
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, permutations, product

from parser_core.answers import Analysis
from parser_core.explain.conflicts import describe
from parser_core.grammar import ADJOINABLE, COANCHORS, NodeType
from parser_core.parsing import parse
from parser_core.problems import Problem
from parser_core.tag.derivation import Use
from parser_core.tag.parser import TagParser
from parser_core.tag.replay import Replay
from parser_core.tag.selection import ElementaryTree, Selector
from treewright.formalisms.recording import STILL_DERIVED
from treewright.formalisms.tree_names import Line, read_line, tree_name

MAX_TRIED_IN_FULL = 64
MAX_ORDERS = 24
MAX_ALTERNATIVES = 3

_Choice = tuple[ElementaryTree, Sequence[int]]
"""A tree for a line, and the line of each of its arguments."""


def why_lost(parser: TagParser, analysis: Analysis, outline: Sequence[str]) -> list[Problem]:
    lines = list(map(read_line, outline))
    heads = [number for number, line in enumerate(lines) if not line.is_argument]
    selector = parser.selector.widened(filter(None, (e.word for e in lines))) or parser.selector
    options = [list(_choices(selector, lines, number)) for number in heads]
    if not all(options):
        return [
            _missing(selector, lines[number])
            for number, own in zip(heads, options, strict=True)
            if not own
        ]
    tried: dict[tuple[int, ...], list[Problem]] = {}

    @cache
    def faults(picks: tuple[int, ...]) -> int:
        chosen = {n: own[pick] for n, own, pick in zip(heads, options, picks, strict=True)}
        tried[picks] = _obstacles(parser, lines, chosen, analysis)
        return len(tried[picks])

    def varied(picks: tuple[int, ...], free: Container[int]) -> Iterator[tuple[int, ...]]:
        ranges = (range(len(own)) if at in free else [picks[at]] for at, own in enumerate(options))
        return islice(product(*ranges), MAX_TRIED_IN_FULL)

    best, before = (0,) * len(options), None
    if math.prod(map(len, options)) <= MAX_TRIED_IN_FULL:
        for picks in varied(best, range(len(options))):
            faults(picks)
    else:
        while best != before:
            before = best
            for at in range(len(options)):
                best = min([best, *varied(best, {at})], key=faults)
            for problem in tried[best]:  # Words that must agree can only change together.
                pair = {at for at, n in enumerate(heads) if lines[n].token in problem.tokens}
                best = min([best, *varied(best, pair)], key=faults)
    failures = _nearest([found for found in tried.values() if found])
    if all(tried.values()):
        return failures
    message = "these trees still combine; an entry or a tree of the same name is gone"
    return [Problem(STILL_DERIVED, "note", message + ", or clashes" * bool(failures)), *failures]


def _nearest(failures: Sequence[list[Problem]]) -> list[Problem]:
    """Trees that differ only in features have one name, so any of these may be the one lost."""
    fewest = min(map(len, failures), default=0)
    distinct = {tuple(p.message for p in each): each for each in failures if len(each) == fewest}
    return [
        replace(problem, clash=problem.clash and replace(problem.clash, analysis=number))
        for number, problems in enumerate(islice(distinct.values(), MAX_ALTERNATIVES))
        for problem in problems
    ]


def _trees_named(selector: Selector, line: Line) -> list[ElementaryTree]:
    trees = (*(selector.anchored_by(line.word) if line.word else ()), *selector.unanchored)
    found = []
    for tree in trees:
        if tree_name(tree) == line.name:
            found.append(tree)
        elif tree.shape.template.expression:
            from treewright.formalisms.tree_variants import variants_named

            found += variants_named(tree, line.name)
    return found


def _choices(selector: Selector, lines: Sequence[Line], number: int) -> Iterator[_Choice]:
    token = lines[number].token
    arguments = [n for n, line in enumerate(lines) if line.is_argument and line.token == token]
    for tree in _trees_named(selector, lines[number]):
        names = list(map(tree_name, tree.arguments))
        if sorted(names) == sorted(lines[n].name for n in arguments):
            fitting = (o for o in permutations(arguments) if [lines[n].name for n in o] == names)
            yield from ((tree, order) for order in islice(fitting, MAX_ORDERS))


def _missing(selector: Selector, line: Line) -> Problem:
    tokens = () if line.token is None else (line.token,)
    if line.word is None:
        message = f"the grammar no longer has the tree {line.name}"
        return Problem("lost-tree", "error", message, tokens=tokens)
    tree = line.name.removeprefix(f"'{line.word}' ")
    lexicon = selector.lexicon
    lemmas = [lemma for form in lexicon.readings(line.word) for lemma in lexicon.lemmas_of(form)]
    if _trees_named(selector, line):
        cause = "the tuple has other arguments"
    elif any(tree.startswith(f"{lemma.family}[{lemma.lemma}] ") for lemma in lemmas):
        cause = "the family has no such tree that fits the lemma entry"
    elif any(not lemma.family and f"[{lemma.lemma}] " in tree for lemma in lemmas):
        cause = "no tree of that name and shape fits the lemma entry"
    else:
        cause = "the word has no entry with that lemma and family"
    message = f"'{line.word}' no longer anchors {tree}: {cause}"
    return Problem("lost-tree", "error", message, tokens=tokens)


def _obstacles(
    parser: TagParser, lines: Sequence[Line], chosen: dict[int, _Choice], analysis: Analysis
) -> list[Problem]:
    uses: dict[int, Use] = {}
    for number, (tree, arguments) in chosen.items():
        uses[number] = head = Use(tree)
        if tree.schema.anchor and (token := lines[number].token) is not None:
            if token >= len(analysis.tokens):
                return []
            head.tokens[tree.schema.anchor] = token
        for at, argument in zip(arguments, tree.arguments, strict=True):
            uses[at] = Use(argument, head=head)
            head.arguments.append(uses[at])
    if not lines or len(uses) != len(lines):
        return []
    problems: list[Problem] = []
    above: list[Use] = []
    for number, line in enumerate(lines):
        use = uses[number]
        above[line.depth :] = [use]
        problems += _unspelt(use, analysis.tokens)
        if number:
            host = above[-2] if len(above) > 1 else None
            sites = host.tree.schema.addresses.items() if host else ()
            site = next((node for node, address in sites if address == line.address), None)
            if host is None or site is None:
                return []  # No parse was ever written like this.
            host.attach(site, use)
            if site.type is not NodeType.SUBST and site.type not in ADJOINABLE:
                message = f"the node {line.address} of {tree_name(host.tree)} takes no adjunction"
                problems.append(Problem("lost-tree", "error", message, site.span))
    problems = problems or list(map(describe, Replay(uses[0], analysis.tokens).conflicts))
    return problems or parser.faults(uses[0])


def _unspelt(use: Use, tokens: Sequence[str]) -> Iterator[Problem]:
    for node in use.tree.schema.nodes_of(*COANCHORS):
        words = use.tree.shape.words[node]
        if not any(set(word.split()) <= set(tokens) for word in words):
            now = f"is now '{'|'.join(sorted(words))}'" if words else "now has no word"
            yield Problem("lost-tree", "error", f"the coanchor of {tree_name(use.tree)} {now}")


class _Restricted(Selector):
    """One word has only some of its trees."""

    def __init__(self, whole: Selector, word: str, trees: Sequence[ElementaryTree]) -> None:
        vars(self).update(vars(whole))
        self._word, self._own = word, trees

    def anchored_by(self, word: str) -> Sequence[ElementaryTree]:
        return self._own if word == self._word else super().anchored_by(word)

    def widened(self, words: Iterable[str]) -> None:
        return None


def why_unused(parser: TagParser, analysis: Analysis, use: str) -> list[Problem]:
    """The sentence is parsed again, with only that tree for the word."""
    line = read_line(use)
    selector = parser.selector.widened(filter(None, [line.word])) or parser.selector
    trees = _trees_named(selector, line)
    if line.is_argument:
        return []
    if not trees:
        return [_missing(selector, line)]
    if line.word is None or list(analysis.tokens).count(line.word) != 1:
        return []  # Trees are chosen by the word, not by its place.
    restricted = type(parser)(_Restricted(parser.selector, line.word, trees))
    return list(parse(restricted, analysis.tokens, analysis.axiom).problems)
