"""A seeded random sample of a language."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from random import Random
from typing import Protocol

from parser_core.problems import LimitError

PATIENCE = 1_000
"""Draws in a row that give nothing new, after which the language is taken to be small."""
MAX_LISTED = 200_000


class Generator(Protocol):
    def sentences(self, longest: int) -> Iterator[tuple[str, ...]]:
        """Shortest first, then in alphabetical order, each once."""

    def draw(self, random: Random, longest: int) -> tuple[str, ...] | None:
        """One attempt at a random sentence."""


def sample(generator: Generator, seed: int, longest: int) -> Iterator[tuple[str, ...]]:
    """Distinct sentences, for as long as there are any. They are not equally likely."""
    random, fruitless = Random(seed), 0
    seen: set[tuple[str, ...]] = set()
    while (fruitless := fruitless + 1) <= PATIENCE:
        sentence = generator.draw(random, longest)
        if sentence is not None and sentence not in seen:
            seen.add(sentence)
            fruitless = 0
            yield sentence
    rest: list[tuple[str, ...]] = []
    with suppress(LimitError):
        rest += (s for s in islice(generator.sentences(longest), MAX_LISTED) if s not in seen)
    random.shuffle(rest)
    yield from rest
