"""`cfg-pp` beside NLTK's chart parser and Lark's Earley parser, each a whole process.

All do the same: read the grammar, build the packed forest of a sentence, and count its parses.
Neither peer can count without listing, so each gets a few lines that count on its forest.
"""

import statistics
from collections.abc import Iterator

from figures import Figure
from measuring import GRAMMARS, run, run_python
from ranges import catalan

ROUNDS = 11

_PRELUDE = """
import functools, math, sys
sys.setrecursionlimit(10_000)
rules = [line.split(" -> ") for line in open(sys.argv[1]).read().splitlines() if " -> " in line]
heads, words = {head for head, _ in rules}, sys.argv[2].split()
"""

# Of NLTK's chart parsers, the left-corner one is the fastest here.
_NLTK = """
import nltk
spell = lambda body: " ".join(each if each in heads else repr(each) for each in body.split())
grammar = nltk.CFG.fromstring([f"{head} -> {spell(body)}" for head, body in rules])
chart = nltk.LeftCornerChartParser(grammar).chart_parse(words)

@functools.cache
def count(edge):
    return sum(math.prod(map(count, parts)) for parts in chart.child_pointer_lists(edge))

whole = chart.select(start=0, end=len(words), lhs=grammar.start(), is_complete=True)
print(sum(map(count, whole)))
"""

_LARK = """
import lark
spell = lambda body: " ".join(s.lower() if s in heads else f'"{s}"' for s in body.split())
lines = [
    f"{head.lower()}: " + " | ".join(spell(body) for own, body in rules if own == head)
    for head in sorted(heads)
]
text = "\\n".join([*lines, '%ignore " "'])
parser = lark.Lark(text, start="s", parser="earley", lexer="basic", ambiguity="forest")
counts = {}

def count(node):
    if not isinstance(node, lark.parsers.earley_forest.SymbolNode):
        return 1
    if id(node) not in counts:
        counts[id(node)] = sum(count(each.left) * count(each.right) for each in node.children)
    return counts[id(node)]

print(count(parser.parse(sys.argv[2])))
"""


def figures() -> Iterator[Figure]:
    grammar = GRAMMARS / "cfg-pp" / "grammar.cfg"
    sentence, count = "John sees Mary" + " with John" * 29, catalan(30)
    ours, theirs = [], {"NLTK": [], "Lark": []}
    for _ in range(ROUNDS):  # They take turns, to meet the same load.
        ours.append(run(["parse", "-p", grammar.parent, "--max", "0", sentence]))
        for runs, script in zip(theirs.values(), (_NLTK, _LARK), strict=True):
            runs.append(run_python(["-c", _PRELUDE + script, grammar, sentence]))
    seconds = statistics.median(each.seconds for each in ours)
    right = all(f": {count:,} parses" in each.output for each in ours)
    for name, runs in theirs.items():
        peer = statistics.median(each.seconds for each in runs)
        yield Figure(
            f"cfg-pp, 61 words, counted, beside {name}",
            seconds,
            "s",
            round(peer, 3),
            peer=f"{name} {peer:.2f} s, this run",
            right=right and all(each.output == f"{count}\n" for each in runs),
        )
