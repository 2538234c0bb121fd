"""Words for a syntax error: what was wanted, after what, and what stands there."""

import re
from collections.abc import Set

from lexconverter.text.syntax import WORD, TextError, open_brackets
from parser_core.wording import listing

_TOKEN = re.compile(rf"->|[?!]?{WORD}|\S")
_NEXT_SECTION = re.compile(r"\b(?:semantics|interface)\s*:")
_XMG_CHOICE = re.compile(r"@\{[^{}\n]*\}")
_OTHER_SEPARATOR = re.compile("[؛،；，、]")
_MARKS = {
    "EQUALS": "=",
    "EQUAL": "=",
    "_ARROW": "->",
    "SLASH": "/",
    "COLON": ":",
    "SEMICOLON": ";",
    "COMMA": ",",
    "LSQB": "[",
    "OPEN": "[",
    "CLOSE": "]",
    "RPAR": ")",
    "ANGLE_CLOSE": ">",
    "SEMANTICS": "semantics:",
    "INTERFACE": "interface:",
}
_SHAPES = {
    "calls": "a macro call reads 'name[parameter = value, …]'",
    "filters": "filters read '[feature = value, …]'",
    "equations": "an equation reads 'node -> feature = value'",
    "coanchors": "a coanchor reads 'node -> word/category'",
    "form": "an entry reads 'form lemma [pos = category; feature = value]'",
    "macro": "a macro reads 'name[…] semantics:[…] interface:[…]'",
}


def complaint(rule: str, text: str, at: int, expected: Set[str]) -> TextError:
    """For a fault at offset `at`, where one of the `expected` terminals would have done."""
    before = list(_TOKEN.finditer(text, 0, at))
    found = _TOKEN.search(text, at)
    last = before[-1] if before else None
    place = found.span() if found else last.span() if last else (at, at)
    previous, word = last[0] if last else "", found[0] if found else ""
    opened = text.rfind("[", 0, at)
    in_brackets = opened > text.rfind("]", 0, at)
    if rule == "filters" and (unclosed := open_brackets(text[:at])):
        opened, in_brackets = unclosed[-1], True

    if rule == "example":
        start = len(text) - len(text.lstrip())
        if text[start] == "{" and "}" not in text:
            return TextError("this '{' is never closed", start, start + 1)
        message = "an example stands in one pair of braces: '{like this}'"
        return TextError(message, start, len(text.rstrip()))
    if in_brackets and (not found or _NEXT_SECTION.search(text, opened, found.end() + 1)):
        return TextError("this '[' is never closed", opened, opened + 1)
    if in_brackets and (mark := _OTHER_SEPARATOR.search(text, opened, at)):
        plain = ";" if rule == "form" else ","
        return TextError(f"'{mark[0]}' separates nothing here; write '{plain}'", *mark.span())
    if choice := _XMG_CHOICE.search(text):
        return TextError("a choice is written 'a|b' here", *choice.span())
    if last and previous == "=" and word != "[" and word[:1] not in ("?", "!", "@"):
        if word in ("", ",", ";", "]") and len(before) > 1:
            name = before[-2]
            return TextError(f"the feature '{name[0]}' has no value", name.start(), last.end())
    elif in_brackets and word == "=" and len(before) > 2 and before[-2][0] == "=":
        separator = ";" if rule == "form" else ","
        message = f"a value or a '{separator}' is missing before '{previous}'"
        return TextError(message, *before[-1].span())
    if known := _known_slip(rule, previous, word, in_brackets):
        return TextError(known, *place)

    marks = [f"'{mark}'" for name, mark in _MARKS.items() if name in expected]
    if "WORD" in expected and not (marks and in_brackets and previous not in "[,;=|("):
        marks.insert(0, _role(rule, previous, in_brackets))
    if "$END" in expected:
        message = f"'{word}' does not belong here"
    else:
        message = f"expected {listing(marks, 'or') or 'a name'}"
        message += f" after '{previous}'" * bool(previous) + f", found '{word}'" * bool(word)
    if rule in _SHAPES and not in_brackets:
        message += f"; {_SHAPES[rule]}"
    return TextError(message, *place)


def _known_slip(rule: str, previous: str, word: str, in_brackets: bool) -> str | None:
    if word == "[" and previous == "=":
        return "a value is a word or a choice of words; only in *FILTERS can structures be nested"
    if previous == "~" and rule == "filters":
        return "'~' is written with no blank after it: '~a|b'"
    if rule == "form":
        if in_brackets and word[:1] == "?":
            return "the features of a form cannot have variables"
        return None
    if word == ";" and in_brackets:
        return "in this kind of file, features are separated by ',' and not by ';'"
    if word == "]" and previous == ",":
        return "the last feature cannot have a ',' after it"
    if "|" in (word, previous) and "?" in (word[:1], previous[:1]):
        return "a variable cannot be part of a choice"
    if word in (",", ";") and not in_brackets and rule in ("calls", "equations", "coanchors"):
        items = "macro calls" if rule == "calls" else rule
        return f"{items} are separated by white space, not by '{word}'"
    return None


def _role(rule: str, previous: str, in_brackets: bool) -> str:
    if previous in ("=", "|") or rule == "macro":
        return "a value" if previous in ("=", "|") else "a name"
    if rule == "coanchors":
        return {"->": "a word", "/": "a category"}.get(previous, "a node")
    if in_brackets or previous in ("->", "."):
        return "a feature"
    return {"equations": "a node", "form": "a lemma" if previous else "a form"}.get(rule, "a name")
