"""The cost of parsing, loading included."""

import json
from collections.abc import Iterator

from english import FAILURES, LONG
from figures import Figure
from measuring import GRAMMARS, Benchmark, Ratio, figures_of

from parser_core.wording import counted
from treewright.suites import read_suite

XTAG = GRAMMARS / "xtag"
COMPILED_XTAG = ["-p", XTAG, "-g", XTAG / "expected" / "grammar.xml.gz"]
FIVE_VERBS = "dass es ihm ihr mir er zu reparieren zu erlauben zu empfehlen zu raten verspricht"


THIRTEEN = "Yossarian thinks that Milo sold a cake to the colonel with his gun"
LONG_COUNTS = (3196, 44592, 1871, 3197, 7692, 48380)


def counts(output: str) -> list[int]:
    return [json.loads(line)["count"] for line in output.splitlines()]


def xtag_suite() -> tuple[str, list[int | float | None]]:
    path = XTAG / "sentences.suite"
    cases = read_suite(path.read_text(encoding="utf-8"), str(path)).cases
    return "\n".join(case.sentence for case in cases), [case.expected for case in cases]


def _sentence(
    name: str, sentence: str, count: int, seconds: float, *options: str, peer: str = ""
) -> Benchmark:
    verdict = f"{sentence}: {counted(count, 'parse') if count else 'no parse'}\n"
    return Benchmark(
        f"XTAG, {name}",
        ["parse", "-p", XTAG, *options, sentence],
        lambda output: output.startswith(verdict),
        seconds=seconds,
        peer=peer and f"TuLiPA {peer} s, recorded",
        warm=True,
    )


def _failures() -> Iterator[Ratio]:
    parse = ["parse", "-p", XTAG, "--format", "json", "--no-repairs"]
    for code, cases in FAILURES.items():
        for sentence, old, new in cases:
            yield Ratio(
                f"XTAG, {code} in {len(sentence.split())} words, against a parse",
                [*parse, sentence.replace(old, new)],
                [*parse, sentence],
                lambda output, code=code: json.loads(output)["problems"][0]["code"] == code,
                most=3,
                repeats=3,
                warm=True,
            )


def benchmarks() -> list[Benchmark | Ratio]:
    sentences, expected = xtag_suite()
    parse = ["parse", "--format", "json"]
    phrases = [*parse, "-p", GRAMMARS / "english-pp", "John sees the man" + " in the park" * 20]
    return [
        _sentence("2 words", "Yossarian sleeps", 1, 0.4, peer="3.8"),
        _sentence("13 words", THIRTEEN, 18, 0.4, peer="5.7"),
        _sentence("a failure, explained", "Bill wants to sleeps", 0, 0.4, "--no-repairs"),
        _sentence("a failure, explained and repaired", "Bill wants to sleeps", 0, 0.4),
        Benchmark(
            "XTAG, its suite of 43 in one batch",
            [*parse, "-p", XTAG, "-b", "-"],
            lambda output: counts(output) == expected,
            stdin=sentences,
            seconds=0.8,
            peer="TuLiPA 11.9 s for 70, recorded",
            warm=True,
        ),
        *(
            _sentence(f"25 words, {count:,} parses", sentence, count, 1)._replace(repeats=3)
            for sentence, count in zip(LONG, LONG_COUNTS, strict=True)
        ),
        *_failures(),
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
            seconds=1.5,
            peer="TuLiPA miscounts from 4 on, recorded",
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
            peer="TuLiPA, repaired, 23 s, recorded",
        ),
        Benchmark(
            "check on XTAG, from XML",
            ["check", *COMPILED_XTAG],
            lambda output: "'possessive'" in output,
        ),
    ]


def figures() -> Iterator[Figure]:
    return figures_of(benchmarks())
