"""Whether a value is a slip for another, or just its neighbour in a paradigm."""

from collections.abc import Collection

from parser_core.wording import nearest

# Spellings of one value.
_SYNONYMS = (
    "+ plus true yes",
    "- minus false no – − —",
    "sg sing singular",
    "pl plu plur plural",
    "m masc masculine",
    "f fem feminine",
    "n neut neuter",
    "nom nominative",
    "acc akk accusative",
    "dat dative",
    "gen genitive",
    "ind indic indicative",
    "inf infinitive",
    "pres prs present",
    "past pst",
    "1 1st first",
    "2 2nd second",
    "3 3rd third",
)
_SPELLINGS = {word: frozenset(group.split()) for group in _SYNONYMS for word in group.split()}
# The usual glosses are one letter apart ('ind', 'inf'), and none is a typing error for another.
_GLOSSES = {*_SPELLINGS} | set(
    "abl abs act adj adv all cond def du dual erg fin fut ger imp imperf impf indef ins instr ipfv "  # noqa: SIM905
    "loc non none obj iobj obl opt part pass perf pfv pos poss ppart pred prep pret prog pron sbj "
    "sbjv subj sup voc".split()
)


def other_spellings(value: str, known: Collection[str]) -> tuple[str, ...]:
    """The known values that say the same, in another letter case or abbreviation."""
    spellings = _SPELLINGS.get(value.casefold(), {value.casefold()})
    return tuple(sorted(each for each in known if each != value and each.casefold() in spellings))


def mistypings(value: str, known: Collection[str]) -> tuple[str, ...]:
    """The known values that this one may be a typing error for."""
    if value.casefold() in _GLOSSES:
        return ()
    return tuple(
        other
        for other in nearest(value, known)
        # '1sg' is not '3sg', nor 'in' 'on'.
        if _digits(other) == _digits(value) and (len(value) > 2 or other in _GLOSSES)
    )


def _digits(text: str) -> str:
    return "".join(filter(str.isdigit, text))
