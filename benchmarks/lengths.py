"""The exponent of parse time against sentence length, on very ambiguous grammars.

python benchmarks/lengths.py [PLOT]

That draws the times, by default in docs/images/growth.svg.
"""

import gc
import math
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from figures import Figure
from measuring import GRAMMARS, milliseconds
from ranges import catalan

import treewright

PLOT = Path(__file__).resolve().parents[1] / "docs" / "images" / "growth.svg"
FITTED = 4
"""The longest sentences. In the shorter ones, fixed costs hide the growth."""
ROUNDS = 3

_WORD = '<node type="lex"><narg><fs><f name="cat"><sym value="a"/></f></fs></narg></node>'


def _s(*children: str, kind: str = "std") -> str:
    category = '<narg><fs><f name="cat"><sym value="s"/></f></fs></narg>'
    return f'<node type="{kind}">{category}{"".join(children)}</node>'


_FOOT, _HOLE = _s(kind="foot"), _s(kind="subst")


class Series(NamedTuple):
    name: str
    grammar: Path | Sequence[str]
    """A project, or its trees."""
    lengths: Sequence[int]
    sentence: Callable[[int], str]
    count: Callable[[int], int]
    most: int


def _a(length: int) -> str:
    return "a " * length


SERIES = (
    Series(
        "english-pp",
        GRAMMARS / "english-pp",
        (16, 25, 37, 55, 79, 112, 160),
        lambda n: "John sees the man" + " in the park" * ((n - 4) // 3),
        lambda n: catalan((n - 4) // 3 + 1),
        3,
    ),
    Series(
        "left and right modifiers",
        (_s(_WORD), _s(_HOLE, _WORD, _FOOT), _s(_FOOT, _WORD, _HOLE)),
        (15, 21, 31, 45, 63, 89, 125),
        _a,
        lambda n: 2 ** (n // 2) * catalan(n // 2),
        3,
    ),
    Series(
        "wrapping trees",
        (_s(_WORD), _s(_WORD, _s(_FOOT)), _s(_s(_FOOT), _WORD), _s(_WORD, _s(_FOOT), _WORD)),
        (6, 8, 10, 13, 16, 20, 25),
        _a,
        # Of k trees with two sites each, n - 1 - k have two words, and the rest one on either side.
        lambda n: sum(
            catalan(k) * math.comb(k, n - 1 - k) * 2 ** (2 * k - n + 1) for k in range(n // 2, n)
        ),
        6,
    ),
)


class Growth(NamedTuple):
    series: Series
    seconds: list[float]
    right: bool

    @property
    def exponent(self) -> float:
        """The slope of the least squares, on logarithmic axes."""
        axes = (list(map(math.log, each[-FITTED:])) for each in (self.series.lengths, self.seconds))
        return statistics.linear_regression(*axes).slope


def _load(grammar: Path | Sequence[str], folder: Path) -> treewright.Project:
    if isinstance(grammar, Path):
        return treewright.load(grammar)
    entries = "".join(
        f'<entry name="t{n}"><family>t{n}</family><tree id="t{n}">{tree}</tree></entry>'
        for n, tree in enumerate(grammar)
    )
    (folder / "grammar.xml").write_text(f"<grammar>{entries}</grammar>", encoding="utf-8")
    return treewright.load(folder)


def measure(series: Series) -> Growth:
    """CPU time to parse and count in this process: the least of some rounds over all lengths."""
    wrong = []

    def parse(length: int) -> None:
        if project.parse(series.sentence(length)).count != series.count(length):
            wrong.append(length)

    thresholds = gc.get_threshold()
    gc.set_threshold(2_000_000, 20, 100)  # As `treewright parse` does.
    with tempfile.TemporaryDirectory() as scratch:
        project = _load(series.grammar, Path(scratch))
        rounds = [
            [milliseconds(partial(parse, length), 1)[0] / 1000 for length in series.lengths]
            for _ in range(ROUNDS)
        ]
    gc.set_threshold(*thresholds)
    return Growth(series, list(map(min, *rounds)), not wrong)


def _figure(growth: Growth) -> Figure:
    name, _, lengths, *_, most = growth.series
    work = f"{name}, {lengths[-FITTED]} to {lengths[-1]} words, exponent"
    return Figure(work, growth.exponent, "", most, right=growth.right)


def figures() -> Iterator[Figure]:
    return map(_figure, map(measure, SERIES))


def draw(growths: Sequence[Growth], path: Path) -> None:
    from matplotlib import pyplot, ticker

    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "growth"})
    figure, axes = pyplot.subplots(figsize=(6.4, 4), layout="constrained")
    for growth, marker in zip(growths, "os^", strict=True):
        label = f"{growth.series.name}: exponent {growth.exponent:.1f}"
        axes.loglog(growth.series.lengths, growth.seconds, marker=marker, label=label)
    axes.set(
        xlabel="Words", ylabel="CPU seconds to parse and count", xticks=(5, 10, 20, 40, 80, 160)
    )
    axes.minorticks_off()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    figure.savefig(
        path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None
    )


if __name__ == "__main__":
    found = list(map(measure, SERIES))
    print(*(_figure(each).line() for each in found), sep="\n")
    draw(found, Path(sys.argv[1]) if sys.argv[1:] else PLOT)
