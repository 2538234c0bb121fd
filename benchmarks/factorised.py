"""Factorised trees against their unfolding, and what stacks and corners gain."""

import statistics
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from unittest.mock import patch

from figures import Figure
from measuring import Benchmark, Ratio, milliseconds, run

import treewright
from parser_core.tag import parser
from treewright.suites import read_suite

FRENCH = Path(__file__).resolve().parents[1] / "examples" / "french"
SISTERS = "abcdefghijkl"
LEFT = """
class word { node R : [cat: s]; node A : [type: lex, lex: "a"]; R >> A; }
class modifier {
  node R : [cat: s]; node F : [cat: s, type: foot]; node A : [type: lex, lex: "a"];
  R >> F; R >> A;
}
class left { <: modifier; A < F; }
"""
RIGHT = """
class right { <: modifier; node S : [cat: s, type: subst]; R >> S; F < A; A < S; }
"""


def free_sisters(folder: Path) -> Benchmark:
    nodes = "".join(f"node {n} : [cat: {n}, type: subst]; S >> {n};\n" for n in SISTERS)
    words = "".join(
        f'class {n} {{ node R : [cat: {n}]; node W : [type: lex, lex: "{n}"]; R >> W; }}\n'
        for n in SISTERS
    )
    grammar = folder / "sisters.smg"
    grammar.write_text(f"class free {{ node S : [cat: s];\n{nodes}}}\n{words}")
    arguments = ["parse", "-g", grammar, " ".join("glbkacjfeidh")]
    return Benchmark("12 free sisters, compiled and parsed", arguments, _has_one, seconds=2)


def _has_one(output: str) -> bool:
    return ": 1 parse" in output


def against_unfolding(folder: Path) -> Ratio:
    """Both from XML. An unfolding has at most one round of a star, so longer lists are left out."""
    for name, flags in (("folded", []), ("unfolded", ["--unfold"])):
        run(["compile", "-p", FRENCH, "-o", folder / f"{name}.xml", *flags])
    cases = read_suite((FRENCH / "french.suite").read_text(encoding="utf-8"), "").cases
    sentences = [case.sentence for case in cases if case.sentence.count(",") < 2]
    (folder / "batch").write_text("\n".join(sentences), encoding="utf-8")
    common = ["parse", "-p", FRENCH, "-j", "1", "-b", folder / "batch", "-g"]
    ours, plain = [*common, folder / "folded.xml"], [*common, folder / "unfolded.xml"]

    def counts(output: str) -> list[str]:
        return [line for line in output.splitlines() if line.endswith((" parse", " parses"))]

    expected = counts(run(plain).output)
    return Ratio(
        "The French suite, over its unfolding", ours, plain, lambda o: counts(o) == expected, 1
    )


def gain(name: str, folder: Path, sentence: str, off: AbstractContextManager) -> Iterator[Figure]:
    """In a process that has parsed the sentence before."""

    def measured() -> tuple[float, object]:
        project = treewright.load(folder)
        count = project.parse(sentence).count
        return statistics.median(milliseconds(lambda: project.parse(sentence).count, 5)), count

    ours, count = measured()
    with off:
        without, same = measured()
    yield Figure(name, ours, "ms", right=bool(count) and count == same)
    yield Figure("  its gain", without / ours, "times", least=1)


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        yield from free_sisters(folder).figures()
        yield from against_unfolding(folder).figures()
        for title, text, words, off in (
            ("Stacks", LEFT + RIGHT, 32, patch.object(parser.TagParser, "may_stack", False)),
            ("Corners", LEFT, 100, patch.object(parser, "CORNERS_FROM", 10**9)),
        ):
            (project := folder / title).mkdir()
            (project / "g.smg").write_text(text)
            yield from gain(f"{title}: {words} words", project, "a " * words, off)
