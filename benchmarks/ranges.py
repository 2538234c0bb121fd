"""The cost of parsing with RCGs and CFGs."""

import math
import random
from collections.abc import Iterator

from figures import Figure
from measuring import GRAMMARS, Benchmark, figures_of

from parser_core.wording import counted


def catalan(n: int) -> int:
    return math.comb(2 * n, n) // (n + 1)


def parsing(
    grammar: str, name: str, words: list[str], count: int, most: int, seconds: float | None = None
) -> Benchmark:
    verdict = f": {counted(count, 'parse') if count else 'no parse'}"
    return Benchmark(
        f"{grammar}, {name}{', counted' * (most == 0)}",
        ["parse", "-p", GRAMMARS / grammar, "--max", str(most), "-b", "-"],
        lambda output: output.partition("\n")[0].endswith(verdict),
        stdin=" ".join(words),
        seconds=seconds,
    )


def benchmarks() -> list[Benchmark]:
    half = random.Random(0).choices("ab", k=48)
    copies = {"96 times a": ["a"] * 96, "w w of 96": half * 2}
    phrases = ["John", "sees", "Mary", *["with", "John"] * 29]
    return [
        *(parsing("rcg-copy", *copy, 1, most, 1) for copy in copies.items() for most in (10, 0)),
        parsing("rcg-copy", "95 times a", ["a"] * 95, 0, 10),
        parsing("rcg-catalan", "64 tokens", ["a"] * 64, catalan(63), 0, 2),
        parsing("rcg-catalan", "64 tokens", ["a"] * 64, catalan(63), 10),
        *(parsing("rcg-pow2", f"{n} tokens", ["a"] * n, 1, 10) for n in (64, 128)),
        parsing("rcg-anbncn", "150 tokens", sorted("abc" * 50), 1, 10),
        parsing("cfg-pp", "61 words", phrases, catalan(30), 10),
    ]


def figures() -> Iterator[Figure]:
    return figures_of(benchmarks())
