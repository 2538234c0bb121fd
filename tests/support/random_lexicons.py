"""Lexicons for `support.lexicons.TREES` that repeat themselves, with every kind of fault."""

import random

from support.lexicons import lemma

NAMES = ["love", "loves", "lov", "sleep", "give", "John", "john", "ete\u0301", "acc", "-", "up"]
FEATURES = [
    *["pos=v; num=sg", "pos=v; num=pl", "pos=n; num=sg; case=nom", "pos=p"] * 4,
    *["num=sg; pos=v", "pos=v, num=sg", "pos=v; num=sg; num=pl", "pos=v; nun=sg", "pos=v; num=SG"],
    *["pos=v; pos=n", "pos=v|n", "num=sg", "pos=v; num=", "pos=v;\n num=sg", "pos=v; cat=n"],
]
FIELDS = [
    *[{}] * 6,
    {"filters": "passive=+"},
    {"filters": "pasive=-"},
    {"filters": "passive=+, passive=-"},
    {"equations": "Subj -> top.num=pl"},
    {"equations": "Obj -> case=nom"},
    {"equations": "Sbj -> num=sg"},
    {"coanchors": "Prt -> up/prt"},
    {"coanchors": "Prt -> John/v"},
    {"sem": "m[passive=NAME]"},
    {"sem": "m[rel=NAME, passive=-]"},
    {"sem": "m[rel=NAME, rel=love]"},
    {"sem": "m[passive=NAME]", "filters": "passive=-"},
]
KINDS = [("v", "n0V"), ("v", "n0Vn1"), ("v", "n0Vpl"), ("n", "name"), ("p", "pp"), ("v", "n0v")]
NOISE = [*'*,;:[]|%="{}\n\n é', "/*", "*/", "/* a\n b */", "% c\n", "include x\n", "", "", ""]


def forms(chance: random.Random, count: int) -> str:
    kinds = chance.sample(FEATURES, chance.randint(1, 8))
    words = [*NAMES, '"in front"', '"a', "in"]
    ends = ["\n"] * 8 + [" % note\n", "\n\n", " "]
    return "".join(
        f"{chance.choice(words)}\t{chance.choice(words)} [{chance.choice(kinds)}]"
        + chance.choice(ends)
        for _ in range(count)
    )


def lemmas(chance: random.Random, count: int) -> str:
    kinds = [(*chance.choice(KINDS), chance.choice(FIELDS)) for _ in range(chance.randint(1, 6))]
    habits = [("", "")] * 6 + [("*ACC: 1", "*ACC: 1.0"), ("*EX: {}\n", ""), ("{}", "{a % b}")]
    habits, entries = chance.sample([*habits, ("*CAT", "*cat")], 3), []
    for _ in range(count):
        cat, family, fields = chance.choice(kinds)
        entry = lemma(chance.choice([*NAMES, '"in front"']), cat, family, **fields)
        entries.append(entry.replace("NAME", chance.choice(NAMES)).replace(*chance.choice(habits)))
    return "".join(entries)


def edited(chance: random.Random, text: str) -> str:
    at = chance.randint(0, len(text))
    start = chance.randint(0, len(text))
    typed = chance.choice([*NOISE, text[start : start + chance.randint(0, 400)]])
    return text[:at] + typed + text[at + chance.choice([0, 0, 1, 3, 200]) :]
