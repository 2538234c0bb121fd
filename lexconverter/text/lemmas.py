"""The entries of a lemma file (.lex)."""

import re
from typing import Any

from lexconverter.text import syntax
from lexconverter.text.drafts import INCLUDE, Draft, Place, Sense
from lexconverter.text.fields import KEYS, Field, by_key, cut, entries_of
from lexconverter.text.shortcuts import parse
from lexconverter.text.syntax import TextError, is_word, words_of
from parser_core.lexicon import NO_FAMILY, Coanchor, Equation, LemmaEntry, MacroCall
from parser_core.wording import listing, nearest

__all__ = ["RULES", "cut", "read_entry"]

RULES = {
    "ENTRY": "lemma",
    "CAT": "name",
    "SEM": "calls",
    "FAM": "name",
    "FILTERS": "filters",
    "EX": "example",
    "EQUATIONS": "equations",
    "COANCHORS": "coanchors",
}
_ESSENTIAL = ("ENTRY", "CAT")
_NAMES = {"ENTRY": "lemma", "CAT": "category", "FAM": "family"}
_LATE_TILDE = re.compile(r"\|\s*(~)")
_NUMBER = re.compile(r"\d*(\.\d+)?")
_LINE = re.compile(r"\S(?:[^\n]*\S)?")
# Text after the last field that cannot be meant as a part of it.
_AFTERWORD = re.compile(
    r"\n[^\S\n]*+\n\s*+(?=[^>→⟶/\[\]]++\Z)|\n\s*+(?=(?:include\s|[#=-]|//)[^>→⟶]*+\Z)"
)


def read_entry(draft: Draft) -> None:
    entries = entries_of(draft.text)
    _read_outside(draft, 0, entries[0][0].key_range[0] if entries else len(draft.text))
    for fields in entries:
        last = fields[-1]
        if last.key == "COANCHORS" and (
            rest := _AFTERWORD.search(draft.text, last.start, last.end)
        ):
            try:
                parse("coanchors", draft.text, last.start, last.end)
            except TextError:
                fields[-1] = last._replace(end=rest.start())
                _read_outside(draft, rest.end(), last.end)
        _read_fields(draft, fields)


def _read_outside(draft: Draft, start: int, end: int) -> None:
    """What belongs to no entry: only includes may."""
    text = draft.text
    stray = []
    while line := _LINE.search(text, start, end):
        if include := INCLUDE.match(text, line.start(), end):
            draft.include(include)
            if text[: include.start()].count(":"):
                message = "lexConverter wants 'include' before the first entry"
                draft.report("nonstandard", "note", message, *include.span())
        else:
            stray.append(line)
        start = (include or line).end()
    if stray:
        message = (
            "this text belongs to no entry; an entry starts with '*ENTRY:', a comment with '%'"
        )
        draft.error(message, stray[0].start(), stray[-1].end())


def _read_fields(draft: Draft, written: list[Field]) -> None:
    fields, broken = by_key(draft, written)
    keys_in_doubt = broken
    parts: dict[str, Any] = {}
    for key, field in fields.items():
        if key == "ACC":
            _read_sense(draft, field)
        elif key in RULES and field.key == key:
            try:
                parts[key] = _content(draft.text, field)
            except TextError as error:
                for each in _explained(draft.text, field, error):
                    draft.error(each.message, each.start, each.end)
                broken |= key != "EX"
    broken |= not _check_paths(draft, parts.get("EQUATIONS", ()))
    has_family = "FAM" in parts and parts["FAM"].text != NO_FAMILY
    broken |= not _check_negations(draft, parts, has_family)
    for call in parts.get("SEM", ()):
        if call.is_old:
            message = (
                "'predicate<roles>' is the old form of *SEM; it calls no macro, and has no effect"
            )
            draft.report("old-semantics", "warning", message, call.name.start, call.end)

    head = (parts["ENTRY"].start, parts["ENTRY"].end) if "ENTRY" in parts else written[0].key_range
    missing = [key for key in KEYS if key not in fields and key not in ("LAM", "FAM")]
    message = f"this entry lacks {listing([f'*{key}' for key in missing], most=len(KEYS))}"
    if any(key in _ESSENTIAL for key in missing):
        if not keys_in_doubt:
            draft.error(message, *head)
        broken = True
    elif missing and not broken:
        # lexConverter takes no entry without a family, so such a one may be as short as it likes.
        draft.report("missing-field", "warning" if has_family else "note", message, *head)

    if broken:
        names, cat = _names(draft.text, fields, parts), parts["CAT"].text if "CAT" in parts else ""
        if names or cat:
            draft.leave_out(names, cat)
    else:
        extent = written[0].key_range[0], len(draft.text[: written[-1].end].rstrip())
        draft.add(lambda at: _entry(at, parts, *extent))


def _content(text: str, field: Field) -> Any:
    if field.key == "FAM" and not text[field.start : field.end].strip():
        return syntax.Word(NO_FAMILY, *field.key_range)
    content = parse(RULES[field.key], text, field.start, field.end)
    if field.key == "ENTRY":
        written = text[content.start : content.end]
        if not content.text.strip() or (written == content.text != '"' and written[0] == '"'):
            raise TextError("the lemma is empty", content.start, content.end)
    return content


def _explained(text: str, field: Field, error: TextError) -> list[TextError]:
    """The fault as the writer of this field would see it."""
    lines = list(_LINE.finditer(text, field.start, field.end))
    if field.key in ("EQUATIONS", "COANCHORS"):
        # An unfinished line takes words from the next, which would get the blame.
        errors = []
        for line in lines:
            try:
                parse(RULES[field.key], text, *line.span())
            except TextError as fault:
                errors.append(fault)
        return errors or [error]
    if field.key not in _NAMES:
        return [error]
    role = _NAMES[field.key]
    if not lines:
        return [TextError(f"the {role} is missing after '*{field.key}:'", *field.key_range)]
    content = lines[0][0]
    quoted = role == "lemma" and content[0] == '"'
    closed = re.match(syntax.STRING, content) if quoted else None
    if closed and not content[1 : closed.end() - 1].strip():
        return [error]
    if quoted and not closed:
        message = "this quotation mark is never closed"
    elif closed or is_word(content):
        return [TextError(f"nothing may follow the {role}", error.start, lines[-1].end())]
    elif role == "lemma":
        mark = next(each for each in content if not is_word(each))
        what = "a blank" if mark.isspace() else f"'{mark}'"
        message = f'a lemma with {what} in it needs quotation marks: "{content}"'
    else:
        message = f"the {role} must be one word; for several, write one entry each"
    return [TextError(message, *lines[0].span())]


def _read_sense(draft: Draft, field: Field) -> None:
    content = draft.text[field.start : field.end]
    written = content.strip()
    start = field.start + content.find(written)
    place = (start, start + len(written)) if written else field.key_range
    if number := _NUMBER.fullmatch(written):
        draft.add(lambda at: Sense(bool(number[1]), at.span(*place)))
    else:
        draft.report("bad-value", "warning", "*ACC takes a number, such as 1 or 1.0", *place)


def _check_paths(draft: Draft, equations: tuple[syntax.Equation, ...]) -> bool:
    sound = True
    for _, prefixes, _ in equations:
        path = ".".join(prefix.text for prefix in prefixes)
        if path.lower() not in ("", "top", "bot"):
            sound = False
            meant = ("bot",) if path.lower() == "bottom" else nearest(path, ("top", "bot"))
            message = f"only 'top.' or 'bot.' can stand before a feature, not '{path}.'"
            draft.error(message, prefixes[0].start, prefixes[-1].end, meant)
    return sound


def _check_negations(draft: Draft, parts: dict[str, Any], has_family: bool) -> bool:
    if "~" not in draft.text:
        return True
    filters = parts.get("FILTERS", ())
    if has_family:
        features = [inner for each in filters for inner in each.value.features or ()]
    else:
        features = [*filters, *(each.feature for each in parts.get("EQUATIONS", ()))]
    values = (value for _, value in syntax.walk(features) if value.features is None)
    late = [m for value in values if (m := _LATE_TILDE.search(draft.text, value.start, value.end))]
    for match in late:
        message = "'~' stands before a whole choice: '~a|b' is neither a nor b"
        draft.error(message, *match.span(1))
    return not late


def _names(text: str, fields: dict[str, Field], parts: dict[str, Any]) -> list[str]:
    """What the forms of a broken entry may call its lemma."""
    if "ENTRY" in parts:
        return [parts["ENTRY"].text]
    if "ENTRY" not in fields:
        return []
    written = text[fields["ENTRY"].start : fields["ENTRY"].end]
    words = words_of(written.replace('"', " "))
    return [*words, *(joint.join(words) for joint in ("", " ", "_", "-") if words)]


def _entry(at: Place, parts: dict[str, Any], start: int, end: int) -> LemmaEntry:
    lemma, cat = parts["ENTRY"], parts["CAT"]
    family = parts.get("FAM") or lemma._replace(text=NO_FAMILY)
    negates = family.text == NO_FAMILY
    equations = [
        Equation(
            node.text,
            "top" if prefixes and prefixes[0].text.lower() == "top" else "bot",
            at.feature(feature, negates=negates),
            at.span(node.start, feature.value.end),
            at.of(node),
        )
        for node, prefixes, feature in parts.get("EQUATIONS", ())
    ]
    coanchors = [
        Coanchor(node.text, (word.text,), of.text, at.span(node.start, of.end), at.of(node))
        for node, word, of in parts.get("COANCHORS", ())
    ]
    calls = [
        MacroCall(name.text, at.features(arguments), at.span(name.start, stop), at.of(name))
        for name, arguments, stop, is_old in parts.get("SEM", ())
        if not is_old
    ]
    return LemmaEntry(
        lemma.text,
        cat.text,
        family.text,
        at.features(parts.get("FILTERS", ()), negates=negates),
        tuple(equations),
        tuple(coanchors),
        tuple(calls),
        span=at.span(start, end),
        lemma_span=at.of(lemma),
        cat_span=at.of(cat),
        family_span=at.of(family),
    )
