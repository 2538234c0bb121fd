"""Writes a lexicon of any size for XTAG: made-up words, with ten forms for each lemma."""

import random
from collections.abc import Iterator
from pathlib import Path

_SYLLABLES = [onset + vowel for onset in "bdfgklmnprstvz" for vowel in "aeiouéü"]
_VERB = {
    "s": "mode=ind; pers=3; num=sing; tense=pres",
    "o": "mode=ind; pers=1|2; num=sing; tense=pres",
    "en": "mode=ind; num=plur; tense=pres",
    "ed": "mode=ind; tense=past",
    "t": "mode=ppart",
    "ing": "mode=ger",
    "r": "mode=base",
    "x": "mode=imp; pers=2; tense=pres",
}
_NOUN = {
    f"{number[0]}{case[0]}{person}": f"num={number}; case={case}; pers={person}"
    for number in ("sing", "plur")
    for case, person in (("nom", 1), ("nom", 2), ("nom", 3), ("acc", 3))
}
_KINDS = (
    ("v", _VERB, ("n0V", "n0Vn1", "n0Vn2n1", "n0Vs1", "n0Vn1s2")),
    ("n", _NOUN, ("noun",)),
)


def lemmas(count: int) -> list[str]:
    chance, found = random.Random(0), {}
    while len(found) < count:
        found["".join(chance.choices(_SYLLABLES, k=chance.randint(3, 5)))] = None
    return list(found)


def _lemma_entry(lemma: str, number: int) -> str:
    cat, _, families = _KINDS[number % 2]
    return (
        f"*ENTRY: {lemma}\n*CAT: {cat}\n*SEM: relation[rel={lemma}]\n*ACC: 1\n"
        f"*FAM: {families[number // 2 % len(families)]}\n*FILTERS: []\n"
        f"*EX: {{they {lemma} it}}\n*EQUATIONS:\n*COANCHORS:\n\n"
    )


def _form_entries(lemma: str, number: int) -> Iterator[str]:
    cat, endings, _ = _KINDS[number % 2]
    first, second, *_ = endings.values()
    for ending, features in (*endings.items(), ("", first), ("", second)):
        yield f"{lemma}{ending}\t{lemma}\t[pos = {cat}; {features};]\n"


def write(folder: Path, count: int) -> None:
    """`large.lex` and `large.mph`."""
    words = list(enumerate(lemmas(count)))
    texts = {
        "large.lex": (_lemma_entry(word, number) for number, word in words),
        "large.mph": (entry for number, word in words for entry in _form_entries(word, number)),
    }
    for name, entries in texts.items():
        (folder / name).write_text("".join(entries), encoding="utf-8")
