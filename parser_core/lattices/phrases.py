"""Finds the multi-word forms of a lexicon among tokens.

A form is cut into tokens as a sentence is, so it always matches its own spelling, and adding one
to the lexicon changes no token that was known before.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from parser_core.lattices.lattice import Arc, Lattice
from parser_core.tokens import Known, Lowered, as_typed, nfc, tokenize

_LETTERS = re.compile(r"[^\W_]+")


def _key(text: str) -> str:
    found = _LETTERS.search(text.lower())
    return found[0] if found else ""


class Phrases:
    def __init__(self, words: Iterable[str], known: Known) -> None:
        """Of the `words`, those with blanks count. `known` is for single tokens."""
        self._known = known
        self._by_key: dict[str, list[str]] = defaultdict(list)
        self._hosts: dict[str, list[str]] = defaultdict(list)
        self._tokens: dict[str, list[str]] = {}
        for word in words:
            if len(parts := word.split()) > 1:
                self._by_key[_key(word)].append(word)
                for part in filter(_key, dict.fromkeys(parts)):
                    self._hosts[part].append(word)

    def containing(self, token: str) -> list[str]:
        return self._hosts.get(token, [])

    def candidates(self, tokens: Iterable[str]) -> list[str]:
        """Those whose first word may be among the tokens."""
        keys = dict.fromkeys(map(_key, tokens)) if self._by_key else ()
        return [phrase for key in keys for phrase in self._by_key.get(key, ())]

    def tokenize(self, sentence: str, known: Known) -> list[str]:
        """A word that stays unknown is tried again, with the parts of the forms as known too."""
        if not self._by_key:
            return tokenize(sentence, known)
        tokens: list[str] = []
        for word in nfc(sentence).split():
            own = tokenize(word, known)
            if not all(map(known, own)):
                own = tokenize(word, lambda text: text in self._hosts or known(text))
            tokens += self._with_capitals(word, own)
        return tokens

    def _with_capitals(self, word: str, tokens: Iterable[str]) -> Iterator[str]:
        """'White' is read as 'white', but only it can start 'White House'."""
        end = 0
        for token in tokens:
            start = word.lower().find(token.lower(), end)
            typed = word[start : (end := start + len(token))] if start >= 0 else token
            yield Lowered.of(token, typed) if typed != token and typed in self._hosts else token

    def added_to(self, lattice: Lattice) -> Lattice:
        if lattice.phrases:
            return lattice
        starting = defaultdict(list)
        for phrase in self.candidates(lattice.words):
            if phrase not in self._tokens:
                self._tokens[phrase] = [*map(as_typed, self.tokenize(phrase, self._known))]
            if parts := self._tokens[phrase]:
                starting[parts[0]].append(phrase)
        found = [
            arc
            for step in (lattice.steps if starting else ())
            for spelling in dict.fromkeys((step.word, as_typed(step.word)))
            for phrase in starting.get(spelling, ())
            for arc in self._matches(phrase, step, lattice)
        ]
        return Lattice(lattice.steps, lattice.has_empty_path, found) if found else lattice

    def _matches(self, phrase: str, first: Arc, lattice: Lattice) -> list[Arc]:
        arcs = [first._replace(word=phrase)]
        for part in self._tokens[phrase][1:]:
            arcs = [
                Arc(arc.start, step.end, phrase, (*arc.tokens, step.word))
                for arc in arcs
                for step in lattice.leaving[arc.end]
                if part in (step.word, as_typed(step.word))
            ]
        return arcs
