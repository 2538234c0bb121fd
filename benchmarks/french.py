"""A small lexicon for FrenchTAG, which comes without one, and sentences of ten words."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from measuring import GRAMMARS

_VERBS = {
    "aimer": "n0Vn1 n0Vcs1",
    "chanter": "n0V n0Vn1 n0Vn1an2",
    "demander": "n0Vn1 n0Vn1an2 n0Vcs1an2 n0Van1des2 n0Vs1intan2",
    "donner": "n0Vn1 n0Vn1an2",
    "inviter": "n0Vn1 n0Vn1as2",
    "montrer": "n0Vn1 n0Vn1an2 n0Vcs1 n0Vcs1an2",
    "parler": "n0V n0Vn1 n0Van1 n0Vden1 n0Van1den2",
    "penser": "n0V n0Van1 n0Vcs1",
    "porter": "n0Vn1 n0Vn1an2 n0Vn1loc2",
    "regarder": "n0V n0Vn1 n0Vn1cs2",
    "tirer": "n0V n0Vn1 n0Vn1den2",
    "trouver": "n0Vn1 n0Vcs1 n0Vn1Adj2 n0ClV",
}
_PRESENT = "mode=ind|subj"
_ENDINGS = (
    ("e", f"{_PRESENT}; pers=1|3; num=sg"),
    ("e", "mode=imp; pers=2; num=sg"),
    ("ent", f"{_PRESENT}; pers=3; num=pl"),
    ("er", "mode=inf"),
    ("é", "mode=ppart; pp-num=sg; pp-gen=m; aux=avoir"),
    ("ée", "mode=ppart; pp-num=sg; pp-gen=f; aux=avoir"),
)
_NOUNS = {"m": "ami chat garçon jardin livre voisin", "f": "fille lettre maison pomme porte ville"}
_ADJECTIVES = "content grand joli petit"
_THIRD = "mode=ind; pers=3"
_WORDS = (
    # Forms, category, families, features.
    ("Jean Paul", "n", "propername", "det=+; gen=m; num=sg"),
    ("Marie", "n", "propername", "det=+; gen=f; num=sg"),
    ("qui", "n", "pronoun", "wh=+; pers=3; num=sg"),
    ("lui elle", "n", "pronoun", "wh=-; pers=3; num=sg"),
    ("le un ce son", "d", "stddeterminer", "gen=m; num=sg"),
    ("la une cette sa", "d", "stddeterminer", "gen=f; num=sg"),
    ("les des ses", "d", "stddeterminer", "num=pl"),
    ("quel", "d", "whdeterminer", "gen=m; num=sg"),
    ("il elle", "cl", "CliticT", "func=suj; pers=3; num=sg; refl=-"),
    ("ils elles", "cl", "CliticT", "func=suj; pers=3; num=pl; refl=-"),
    ("le la les", "cl", "CliticT", "func=obj; pers=3; refl=-"),
    ("lui leur", "cl", "CliticT", "func=iobj; pers=3; refl=-"),
    ("en", "cl", "CliticT", "func=gen; refl=-"),
    ("y", "cl", "CliticT", "func=loc; refl=-"),
    ("se", "cl", "CliticT", "func=obj|iobj; pers=3; refl=+"),
    ("ne", "cl", "negLeft", ""),
    ("pas", "adv", "negPas", ""),
    ("a", "v", "AvoirAux n0Vn1", f"{_THIRD}; num=sg"),
    ("ont", "v", "AvoirAux n0Vn1", f"{_THIRD}; num=pl"),
    ("est", "v", "EtreAux Copule", f"{_THIRD}; num=sg"),
    ("semble", "v", "SemiAux", f"{_THIRD}; num=sg"),
    ("souvent hier", "adv", "advSAnte advSPost advVPost", ""),
    ("très", "adv", "advAdjAnte advAdvAnte", ""),
    ("à de dans avec", "p", "s0Pn1 PrepositionalPhrase", ""),
    ("à dans", "p", "prepLoc", ""),
    ("et", "coord", "Coordination", ""),
)

SENTENCES = {
    "le garçon donne une pomme à la fille de Marie": 216,
    "la fille qui regarde le chat lui donne un livre": 48,
    "Jean pense à la lettre que Marie montre à Paul": 656,
    "le livre que Jean donne à Marie est très joli": 32,
    "il ne le lui demande pas souvent dans le jardin": 12,
    "Marie a donné le petit livre à un grand garçon": 36,
    "le voisin parle de la maison à la jolie fille": 176,
    "la lettre est donnée à Marie par le petit garçon": 12,
    "Paul demande une lettre à la fille qui le regarde": 160,
    "Jean et Marie montrent la porte que le voisin regarde": 16,
    "le garçon à qui Marie parle regarde la jolie fille": 24,
    "la fille porte la pomme que Jean lui a montrée": 8,
}
"""With their counts. The grammar lets much attach anywhere."""


def _words() -> Iterator[tuple[str, str, str, str, str]]:
    """Form, lemma, category, families, features."""
    for verb, families in _VERBS.items():
        for ending, features in _ENDINGS:
            yield verb.removesuffix("er") + ending, verb, "v", families, features
    for gender, nouns in _NOUNS.items():
        for noun in nouns.split():
            for ending, number in (("", "sg"), ("s", "pl")):
                yield noun + ending, noun, "n", "noun n0vN", f"gen={gender}; num={number}"
    for adjective in _ADJECTIVES.split():
        for ending, gender in (("", "m"), ("e", "f")):
            yield adjective + ending, adjective, "adj", "n0vA", f"gen={gender}; num=sg"
    for forms, category, families, features in _WORDS:
        for form in forms.split():
            yield form, form, category, families, features


def write_project(folder: Path) -> None:
    for source in (GRAMMARS / "french-tag").glob("*.mg"):
        shutil.copyfile(source, folder / source.name)
    forms, entries = [], {}
    for form, lemma, category, families, features in _words():
        forms.append(f"{form} {lemma} [pos={category}; {features}{';' * bool(features)}]\n")
        for family in families.split():
            entries[lemma, category, family] = (
                f"*ENTRY: {lemma}\n*CAT: {category}\n*SEM:\n*ACC: 1\n*FAM: {family}\n"
                "*FILTERS: []\n*EX: {}\n*EQUATIONS:\n*COANCHORS:\n"
            )
    (folder / "french.mph").write_text("".join(forms), encoding="utf-8")
    (folder / "french.lex").write_text("\n".join(entries.values()), encoding="utf-8")
