"""The cost of parsing, loading included."""

import json
from collections.abc import Iterator

from figures import Figure
from measuring import GRAMMARS, Benchmark, Ratio, figures_of

from treewright.suites import read_suite

XTAG = GRAMMARS / "xtag"
COMPILED_XTAG = ["-p", XTAG, "-g", XTAG / "expected" / "grammar.xml.gz"]
FIVE_VERBS = "dass es ihm ihr mir er zu reparieren zu erlauben zu empfehlen zu raten verspricht"


def counts(output: str) -> list[int]:
    return [json.loads(line)["count"] for line in output.splitlines()]


def xtag_suite() -> tuple[str, list[int | float | None]]:
    path = XTAG / "sentences.suite"
    cases = read_suite(path.read_text(encoding="utf-8"), str(path)).cases
    return "\n".join(case.sentence for case in cases), [case.expected for case in cases]


def benchmarks() -> list[Benchmark | Ratio]:
    sentences, expected = xtag_suite()
    parse = ["parse", "--format", "json"]
    phrases = [*parse, "-p", GRAMMARS / "english-pp", "John sees the man" + " in the park" * 20]
    return [
        Benchmark(
            "XTAG suite, from XML",
            [*parse, *COMPILED_XTAG, "-b", "-"],
            lambda output: counts(output) == expected,
            stdin=sentences,
            seconds=4,
            megabytes=250,
        ),
        Benchmark(
            "XTAG, two words, from XML",
            [*parse, *COMPILED_XTAG, "Yossarian sleeps"],
            lambda output: counts(output) == [1],
        ),
        Benchmark(
            "20 prepositional phrases",
            phrases,
            lambda output: counts(output) == [24_466_267_020],
            seconds=5,
        ),
        Ratio(
            "Their first parse, against their count",
            [*phrases, "--max", "1"],
            [*phrases, "--max", "0"],
            lambda output: len(json.loads(output)["parses"][0]["semantics"]) > 40,
            most=1.2,
        ),
        Benchmark(
            "German scrambling, five verbs",
            [*parse, "-p", GRAMMARS / "german-scrambling", FIVE_VERBS],
            lambda output: counts(output) == [6],
            seconds=1,
        ),
        Benchmark(
            "check on XTAG, from XML",
            ["check", *COMPILED_XTAG],
            lambda output: "'possessive'" in output,
        ),
    ]


def figures() -> Iterator[Figure]:
    return figures_of(benchmarks())
