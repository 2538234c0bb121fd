"""Completion in form and macro files, and what they share with lemma files."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lexconverter.text import macros
from lexconverter.text.comments import blank_comments
from lexconverter.text.syntax import WORD, WORD_CHARACTER, is_word, open_brackets, plain, words_of
from parser_core.lexical.paradigms import Paradigm, narrowed, paradigms_of
from parser_core.tokens import nfc
from parser_core.typography import INVISIBLE
from treewright.editing.completion import vocabulary
from treewright.editing.completion.items import (
    Item,
    Offer,
    escaped,
    include_offer,
    items,
    word_start,
)
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text
from treewright.project.roles import Role, role_of

INCLUDE = Item("include", "keyword", rank=9, snippet="include ")

_REACH = 20_000
"""Characters on each side of the cursor that are looked at."""
_PART = re.compile(WORD_CHARACTER).match
_BEFORE_VALUE = re.compile(rf"({WORD})\s*=\s*((?:!?{WORD}\s*\|\s*)*)([!?]?)\Z")
_GIVEN = re.compile(rf"({WORD})\s*=")
_INNERMOST = re.compile(r"\[[^\[\]*]*\]")
_FORM = "${1:form} ${2:lemma} [pos = ${3:category};$0]"
_MACRO = "${1:name}[${2:rel = ?R}]\n  semantics: [${3:?L:?R(?E)}]\n  interface: [${4:rel = ?R}]$0"


class Typing(NamedTuple):
    code: str
    """The text around the cursor, with blanks for its comments."""
    base: int
    """The offset of the code in the file. The other two are offsets into the code."""
    start: int
    """Of the word at the cursor."""
    cursor: int


def typing_at(text: Text, offset: int) -> Typing | None:
    """None in a comment."""
    base, end = _window(text, offset)
    cursor = offset - base
    code = blank_comments(plain(f"{text.text[base:offset]}x{text.text[offset:end]}"))[0]
    if code[cursor] != "x":
        return None
    before = code[:cursor]
    # The x has joined the direction marks before the cursor to a word.
    before = before.rstrip(INVISIBLE).ljust(cursor)
    return Typing(before + code[cursor + 1 :], base, word_start(before, cursor, _PART), cursor)


def _window(text: Text, offset: int) -> tuple[int, int]:
    """Whole lines, far more than an entry has, and all of any comment that they may be in."""
    source = text.text
    start = text.line_start(max(0, offset - _REACH))
    end = text.line_end(min(len(source), offset + _REACH))
    opened = source.find("/*", 0, end) if "/" in source else -1
    if opened >= 0 and (closed := source.rfind("*/", start)) >= 0:
        return min(start, text.line_start(opened)), max(end, text.line_end(closed))
    return start, end


def includes(text: Text, knowledge: Knowledge, offset: int, role: Role) -> Offer | None:
    sources = knowledge.workspace.sources
    return include_offer(text, knowledge, offset, lambda path: role_of(sources, path) is role)


def in_brackets(before: str) -> bool:
    return before.rfind("[") > before.rfind("]")


def path_into(before: str) -> tuple[str, ...]:
    """The features whose structures are open at the end of this text."""
    names = (_BEFORE_VALUE.search(before[:at][-300:]) for at in open_brackets(before)[1:])
    return tuple(nfc(name[1]) if name else "" for name in names)


def sisters(before: str, after: str) -> set[str]:
    """As `given_features`, where structures nest and lines break."""
    while (flat := (_INNERMOST.sub("", before), _INNERMOST.sub("", after))) != (before, after):
        before, after = flat
    return given_features(before, after.partition("*")[0].replace("\n", " "))


def chosen_values(before: str) -> list[str]:
    """Those of the choice that this text ends in."""
    found = _BEFORE_VALUE.search(before[-300:])
    return words_of(found[2].removeprefix("~")) if found else []


def given_features(before: str, after: str) -> set[str]:
    """In the brackets around the cursor, but for the feature that it is on."""
    rest = re.split(r"[\[\]\n]", after, maxsplit=1)[0]
    rest = "".join(re.split(r"[,;]", rest, maxsplit=1)[1:])
    return {nfc(name) for name in _GIVEN.findall(f"{before.rpartition('[')[2]};{rest}")}


def valued_feature(before: str) -> str | None:
    """The feature whose value comes after this text."""
    found = _BEFORE_VALUE.search(before[-300:])
    return nfc(found[1]) if found else None


def values(knowledge: Knowledge, before: str, entry: str) -> list[Item] | None:
    """None unless a value comes after this text. After a `?`, the variables of the entry."""
    if not (found := _BEFORE_VALUE.search(before[-300:])):
        return None
    if found[3] == "?":
        return variables(entry)
    chosen = chosen_values(before)
    known = knowledge.values(nfc(found[1]))
    return items((each for each in known if each not in chosen and is_word(each)), "value")


def variables(entry: str) -> list[Item]:
    return items(re.findall(rf"\?({WORD})", entry), "variable")


def offer_in_forms(text: Text, knowledge: Knowledge, offset: int) -> Offer | None:
    if not (typing := typing_at(text, offset)):
        return None
    if offer := includes(text, knowledge, offset, Role.FORMS):
        return offer
    code, base, start, cursor = typing
    first, opened = code.rfind("\n", 0, start) + 1, code.rfind("[", 0, start)
    # Features may run over several lines, but an earlier line may also just lack its bracket.
    if code.rfind("]", 0, start) < opened < first and re.match(r"[^\[]*\]", code[start:]):
        first = code.rfind("\n", 0, opened) + 1
    return Offer(base + start, _in_form(knowledge, code[first:start], code[cursor : cursor + 500]))


def _in_form(knowledge: Knowledge, before: str, after: str) -> Iterable[Item]:
    columns = words_of(before.partition("[")[0])
    lemma = columns[1] if len(columns) > 1 else ""
    if in_brackets(before):
        if (valued_feature(before) or "").lower() == "pos":
            return vocabulary.categories(knowledge, lemma)
        if (found := values(knowledge, before, "")) is not None:
            return found
        given = given_features(before, after)
        pos = [] if "pos" in map(str.lower, given) else [Item("pos", "feature", "the category")]
        return [*pos, *vocabulary.features(knowledge, given | {"cat"})]
    if "[" in before:
        return ()
    if len(columns) == 1:
        return (item for item in vocabulary.lemmas(knowledge, columns[0]) if is_word(item.label))
    if after.partition("\n")[0].strip():
        return ()
    lexicon = knowledge.lexicon
    if columns:
        cats = [entry.cat for entry in lexicon.lemmas.with_word(lemma)]
        return (
            Item(f"[pos = {cat};]", "snippet", snippet=f"[pos = {escaped(cat)};$0]") for cat in cats
        )
    formless = [
        Item(
            entry.lemma,
            "snippet",
            f"a first form of this lemma ({entry.cat})",
            snippet=escaped(f"{entry.lemma} {entry.lemma} [pos = {entry.cat};") + "$0]",
        )
        for entry in narrowed(lexicon, paradigms_of(lexicon).suspects(_has_forms)).lemmas
        if is_word(entry.lemma)
    ]
    return [Item("entry", "snippet", "a new form entry", snippet=_FORM), *formless, INCLUDE]


def _has_forms(paradigm: Paradigm) -> bool:
    return bool(paradigm.words)


def offer_in_macros(text: Text, knowledge: Knowledge, offset: int) -> Offer | None:
    if not (typing := typing_at(text, offset)):
        return None
    code, base, start, cursor = typing
    first, last = next((p for p in reversed(list(macros.cut(code))) if p[0] < start), (0, 0))
    before, after, start = code[first:start], code[cursor:last], base + start
    if before.endswith("?"):
        return Offer(start, variables(f"{before} {after}"))
    if in_brackets(before):
        if re.search(r"(?i)semantics\s*:\s*\[[^\]]*\Z", before):
            return None
        found = values(knowledge, before, "")
        given = given_features(before, after)
        return Offer(start, vocabulary.features(knowledge, given) if found is None else found)
    for section in ("semantics", "interface") if before.strip() else ():
        if not re.search(rf"(?i)\b{section}\s*:", before):
            return Offer(start, [Item(section, "keyword", snippet=f"{section}: [$0]")])
    return Offer(start, [Item("macro", "snippet", "a new macro", snippet=_MACRO)])
