"""Parsing in the real running server, over the protocol, in wall time. Disk caches are warm."""

import shutil
import statistics
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import french
from client import Client
from english import FAILURES
from figures import Figure
from measuring import run
from parsing import XTAG, xtag_suite

ROUNDS = 5


class Answer(NamedTuple):
    content: Any
    milliseconds: float


class Session:
    def __init__(self, lexicon: Path, first: str) -> None:
        """The `first` sentence starts the worker. What else it sets off is waited for."""
        run(["check", "-p", lexicon.parent], cache=lexicon.parent / "cache")
        self.client, self._uri = Client(lexicon.parent), lexicon.as_uri()
        self.ask(first)
        before = -1.0
        while (now := self.client.seconds()) > before + 0.05:
            before = now
            time.sleep(1)

    def ask(self, sentence: str, *, drawn: bool = False) -> Answer:
        """The first ten parses as JSON, or the first one `drawn`, as the panel asks for it."""
        request = {"uri": self._uri, "sentence": sentence, "repairs": False}
        start = time.perf_counter()
        if drawn:
            content = self.client.request("treewright/parse", request | {"max": 1})
        else:
            command = {"command": "treewright.parse", "arguments": [request]}
            content = self.client.request("workspace/executeCommand", command)
        return Answer(content, 1000 * (time.perf_counter() - start))

    def ask_all(self, sentences: Sequence[str], *, drawn: bool = False) -> list[Answer]:
        """The median of some rounds. Only the last sentence is kept, so each is parsed anew."""
        rounds = [[self.ask(each, drawn=drawn) for each in sentences] for _ in range(ROUNDS)]
        by_sentence = zip(*rounds, strict=True)
        return [sorted(own, key=lambda a: a.milliseconds)[ROUNDS // 2] for own in by_sentence]


def _spread(
    name: str, answers: Sequence[Answer], counts: Sequence[object], median: int | None, worst: int
) -> Iterator[Figure]:
    times = [each.milliseconds for each in answers]
    right = [each.content["count"] for each in answers] == list(counts)
    yield Figure(f"{name}, median", statistics.median(times), "ms wall", median, right=right)
    yield Figure("  worst", max(times), "ms wall", worst, right=right)


def _xtag(folder: Path) -> Iterator[Figure]:
    for source in XTAG.glob("*.*"):
        shutil.copyfile(source, folder / source.name)
    text, counts = xtag_suite()
    sentences, session = text.splitlines(), Session(folder / "lexicon.lex", "Orr sleeps")
    first = list(map(session.ask, sentences))
    yield from _spread("XTAG's suite, each sentence for the first time", first, counts, 10, 100)
    yield from _spread("XTAG's suite again", session.ask_all(sentences), counts, 10, 100)
    drawn = session.ask_all(sentences, drawn=True)
    yield from _spread("XTAG's suite, drawn for the panel", drawn, counts, 10, 100)
    for code, cases in FAILURES.items():
        for sentence, old, new in cases:
            parsed, failed = session.ask_all([sentence, sentence.replace(old, new)])
            yield Figure(
                f"XTAG, {code} in {len(sentence.split())} words, against a parse",
                failed.milliseconds / parsed.milliseconds,
                "times",
                3,
                right=parsed.content["count"] > 0 and failed.content["problems"][0]["code"] == code,
            )
    session.client.stop()


def _french(folder: Path) -> Iterator[Figure]:
    french.write_project(folder)
    session = Session(folder / "french.lex", "Jean est content")
    sentences, counts = list(french.SENTENCES), list(french.SENTENCES.values())
    first = list(map(session.ask, sentences))
    yield from _spread("FrenchTAG, 10 words, for the first time", first, counts, 200, 200)
    yield from _spread("FrenchTAG, 10 words, again", session.ask_all(sentences), counts, 200, 200)
    session.client.stop()


def figures() -> Iterator[Figure]:
    for measure in (_xtag, _french):
        with tempfile.TemporaryDirectory() as scratch:
            yield from measure(Path(scratch))
