"""The entries of a form file (.mph)."""

import re
from collections.abc import Iterator

from lexconverter.text.drafts import INCLUDE, Draft, Place
from lexconverter.text.shortcuts import parse
from lexconverter.text.syntax import (
    COLUMN,
    PHRASE,
    Feature,
    Form,
    TextError,
    is_phrase,
    is_word,
    words_of,
)
from parser_core.lexicon import FormEntry
from parser_core.tokens import nfc

# Line by line, so that a lost column cannot take the next line's word. An entry goes on over a
# line break only where the next line cannot start one.
ENTRY = re.compile(
    rf"""(?=\S)
    (?: (?!include\b) (?-x:{COLUMN}) [^\S\n]*+ \n \s*+ (?= (?-x:{COLUMN}) \s*+ \[ )
      | include [^\S\n]*+ \n \s*+ (?= \S++ [^\S\n]*+ $ ) )?
    [^\[\]\n]*+
    (?: \s*+ \[ (?: [^\[\]]*+ \] | [^\n]*+ (?: \n [^\[\n=]*+ = [^\[\n]*+ $ )*+ ) | \] )?""",
    re.VERBOSE | re.MULTILINE,
)
_COLUMN = re.compile(rf"{PHRASE}|\S+")
_PHRASE = re.compile(PHRASE)
_SHAPE = "an entry reads 'form lemma [pos = category; feature = value]'"


def cut(text: str) -> Iterator[tuple[int, int]]:
    return (match.span() for match in ENTRY.finditer(text))


def category_key(form: Form) -> str:
    """`pos`, unless the entry has that only in another letter case."""
    names = [name.text for name, _ in form.features if name.text.lower() == "pos"]
    return names[0] if names and "pos" not in names else "pos"


def read_entry(draft: Draft) -> None:
    text = draft.text
    if include := INCLUDE.fullmatch(text):
        draft.include(include)
        return
    try:
        form: Form = parse("form", text, 0, len(text))
    except TextError as error:
        error = _column_fault(text) or error
        draft.error(error.message, error.start, error.end)
        columns = _COLUMN.findall(text.partition("[")[0])
        head = [w for c in columns for w in ([nfc(c[1:-1])] if is_phrase(c) else words_of(c))]
        if head:
            draft.leave_out(head + ["_".join(head[n:]) for n in range(len(head))][-4:])
        return

    if phrase := _PHRASE.search(text, 0, form.lemma.end):
        message = "lexConverter has no quotes, and so no blanks, in a form entry"
        draft.report("nonstandard", "note", message, *phrase.span())
    if (comma := text.find(",", form.lemma.end)) >= 0:
        message = "lexConverter wants ';' between the features of a form, not ','"
        draft.report("nonstandard", "note", message, comma, comma + 1)
    if (pos := category_key(form)) != "pos":
        key = next(name for name, _ in form.features if name.text == pos)
        draft.report("nonstandard", "note", "lexConverter wants 'pos' in lower case", *key[1:])
    features = tuple([feature for feature in form.features if feature.name.text != pos])
    for name, value in features:
        if value.members == ("",):
            message = f"the feature '{name.text}' has no value, and so clashes with every value"
            draft.report("bad-value", "warning", message, name.start, value.end)
    categories = [feature for feature in form.features if feature.name.text == pos]
    if not _check_category(draft, form, categories):
        draft.leave_out([form.lemma.text])
        return

    def build(at: Place) -> FormEntry:
        return FormEntry(
            form.form.text,
            form.lemma.text,
            categories[0].value.members[0] if categories else "",
            at.features(features),
            span=at.span(0, len(text)),
            form_span=at.of(form.form),
            lemma_span=at.of(form.lemma),
            cat_span=at.of(categories[0].value if categories else form.lemma),
        )

    draft.add(build)


def _check_category(draft: Draft, form: Form, categories: list[Feature]) -> bool:
    """Whether the entry can be used."""
    if not categories or categories[0].value.members == ("",):
        message = "this form has no category ('pos = …'), so no lemma can match it"
        draft.report("missing-pos", "warning", message, 0, len(draft.text))
        return True
    first = categories[0].value
    if len(first.members) > 1:
        draft.error("'pos' is one category; write an entry for each", first.start, first.end)
        return False
    for name, value in categories[1:]:
        if value.members != first.members:
            message = f"'{form.form.text}' has pos={first.members[0]} already; this one is ignored"
            draft.report("conflicting-values", "warning", message, name.start, value.end)
    return True


def _column_fault(text: str) -> TextError | None:
    """What is wrong before the brackets, if anything is."""
    head = text.partition("[")[0].rstrip()
    columns = list(_COLUMN.finditer(head))
    if not columns:
        return TextError(f"the form and the lemma are missing; {_SHAPE}", 0, len(text))
    if not words_of(text) or (len(columns) == 1 and "[" not in text and not is_word(head)):
        return TextError(f"'{head}' does not belong here; {_SHAPE}", 0, len(head))
    if "=" in head:
        start = columns[min(2, len(columns) - 1)].start()
        return TextError(f"the '[' before the features is missing; {_SHAPE}", start, len(head))
    for role, column in zip(("form", "lemma"), columns, strict=False):
        marks = (each for each in column[0] if not is_word(each))
        if not is_phrase(column[0]) and (mark := next(marks, None)):
            return TextError(f"'{mark}' cannot be part of a {role} in this format", *column.span())
    if len(columns) == 1:
        return TextError(f"'{head}' stands alone: the form or the lemma is missing", 0, len(head))
    if len(columns) > 2:
        message = (
            f"expected a form and a lemma, found {len(columns)} words; "
            'one that has blanks goes in double quotes, as in "in front of"'
        )
        if any(mark in head for mark in "“”„«»"):
            message += ", and these must be straight ones"
        return TextError(message, 0, len(head))
    return None
