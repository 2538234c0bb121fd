"""The cost of compiling from nothing."""

from collections.abc import Iterator

from figures import Figure
from measuring import GRAMMARS, Benchmark, figures_of
from parsing import XTAG, counts, xtag_suite


def benchmarks() -> list[Benchmark]:
    sentences, expected = xtag_suite()
    parse = ["parse", "--format", "json", "-p", XTAG]
    return [
        Benchmark(
            "XTAG, compiled to XML",
            ["compile", XTAG / "valuation.mg"],
            lambda output: output.count("<entry ") == 948,
            seconds=20,
            repeats=3,
        ),
        Benchmark(
            "FrenchTAG, compiled to XML",
            ["compile", GRAMMARS / "french-tag" / "valuation.mg"],
            lambda output: output.count("<entry ") == 9045,
            seconds=120,
            megabytes=1000,
            repeats=3,
        ),
        Benchmark(
            "XTAG, two words, from the sources",
            [*parse, "Yossarian sleeps"],
            lambda output: counts(output) == [1],
            repeats=3,
        ),
        Benchmark(
            "XTAG suite, from the sources",
            [*parse, "-b", "-"],
            lambda output: counts(output) == expected,
            stdin=sentences,
            repeats=3,
        ),
        Benchmark(
            "check on XTAG, from the sources",
            ["check", "-p", XTAG],
            lambda output: "'WhObject' is in no tree" in output,
            repeats=3,
        ),
    ]


def figures() -> Iterator[Figure]:
    return figures_of(benchmarks())
