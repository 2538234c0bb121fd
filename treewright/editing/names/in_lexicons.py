"""The names in a lexicon or a macro file. Those of an entry are cached by its text."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from lexconverter.files import Kind as FileKind
from lexconverter.files import LexiconFile, tidy
from lexconverter.text import drafts, fields, syntax
from lexconverter.text.forms import category_key
from lexconverter.text.lemmas import RULES
from lexconverter.text.reader import pieces
from lexconverter.text.shortcuts import parse
from lexconverter.text.syntax import TextError, Word
from metagrammar.language.statements import Place
from parser_core.features.values import Atoms, Feature, Structure
from parser_core.problems import Span
from parser_core.tokens import nfc
from parser_core.typography import visible
from treewright.editing.names.mentions import (
    CATEGORY,
    ENTRY,
    NODE_NAME,
    NOWHERE,
    SEMANTICS,
    Block,
    Item,
    Kind,
    Slot,
    Spelling,
    Written,
)

_TERM = re.compile(rf"(\?\s*)?({syntax.WORD})")
_LITERALS = re.compile(r"(?i:semantics)\s*:\s*\[([^\]]*)\]")
_PAIR = re.compile(rf"({syntax.WORD})\s*=\s*({syntax.WORD})?")
_FREE_TEXT = ("LAM", "ACC", "EX")


def text_blocks(
    text: str, file: str, kind: FileKind, having: str = "", lines: range | None = None
) -> list[Block]:
    found = pieces(tidy(text), file, kind, having, lines)
    return [Block(_item(piece, kind, column), file, line) for piece, line, column in found]


@lru_cache(maxsize=1 << 16)
def _item(text: str, kind: FileKind, column: int) -> Item:
    reader = _Reader(text, column)
    if kind is FileKind.LEMMAS:
        reader.lemmas()
    elif kind is FileKind.FORMS:
        reader.form()
    else:
        reader.macro()
    return reader.item


def category_slot(cat: str) -> Slot:
    return Slot("category", cat)


class _Reader:
    def __init__(self, text: str, column: int) -> None:
        self.item = Item()
        self._text = text
        self._has_family = True
        self._at = drafts.Place("", text, 0, column)

    def _add(
        self,
        kind: Kind,
        word: Word,
        slot: Slot = NOWHERE,
        defines: bool = False,
        spelling: Spelling = "word",
    ) -> None:
        self.item.add(
            Written(kind, word.text, Place(*self._at.of(word)[1:]), spelling, slot, defines)
        )

    def _terms(self, start: int, end: int) -> Iterator[tuple[Word, bool]]:
        """Each with whether it is a variable."""
        for match in _TERM.finditer(self._text, start, end):
            yield Word(nfc(match[2]), *match.span(2)), bool(match[1])

    def _values(self, start: int, end: int, slot: Slot) -> None:
        for word, is_variable in self._terms(start, end):
            if is_variable:
                variable = Slot("variable", word.text, ENTRY)
                is_first = all(each.slot != variable for each in self.item.written)
                self._add("variable", word, variable, is_first)
                if slot is not SEMANTICS:
                    self.item.flows.append((variable, slot))
            else:
                self._add("value", word, slot)

    def _features(
        self, features: Iterable[syntax.Feature], category: str = "", *, negates: bool = False
    ) -> None:
        for name, value in features:
            is_category = name.text == category
            self._add("keyword" if is_category else "feature", name)
            slot = CATEGORY if is_category else Slot("feature", name.text)
            if value.features is not None:
                self._features(value.features, negates=True)
            else:
                has_sign = negates and self._text.startswith("~", value.start)
                self._values(value.start + has_sign, value.end, slot)

    def _unread(self, start: int, end: int, category: str = "") -> None:
        for name, value in (pair.regs[1:] for pair in _PAIR.finditer(self._text, start, end)):
            feature = nfc(self._text[slice(*name)])
            if feature.lower() != category:
                self._add("feature", Word(feature, *name), spelling="guess")
            if value[0] >= 0:
                slot = CATEGORY if feature.lower() == category else Slot("feature", feature)
                word = Word(nfc(self._text[slice(*value)]), *value)
                self._add("value", word, slot, spelling="guess")
        for word, _ in self._terms(start, end):
            self._add("unread", word._replace(text=word.text.strip('"')), spelling="guess")

    def _includes(self, start: int, end: int) -> None:
        """Of text outside any entry."""
        for match in drafts.INCLUDE.finditer(self._text, start, end):
            self._unread(start, match.start())
            self._add("include", Word(visible(match[1]), *match.span(1)))
            start = match.end()
        self._unread(start, end)

    def form(self) -> None:
        text = self._text
        if drafts.INCLUDE.fullmatch(text):
            self._includes(0, len(text))
            return
        try:
            form: syntax.Form = parse("form", text, 0, len(text))
        except TextError:
            head = [word for word, _ in self._terms(0, len(text.partition("[")[0]))]
            if len(head) == 2:
                self._add("form", head[0], defines=True, spelling="guess")
                self._add("lemma", head[1], spelling="guess")
            self._unread(0, len(text), "pos")
            return
        pos = category_key(form)
        cat = next((each.value.members[0] for each in form.features if each.name.text == pos), "")
        self._add("form", form.form, defines=True)
        self._add("lemma", form.lemma, category_slot(cat) if cat else NOWHERE)
        self._features(form.features, pos)

    def macro(self) -> None:
        text = self._text
        try:
            macro: syntax.Macro = parse("macro", text, 0, len(text))
        except TextError:
            for word, _ in list(self._terms(0, len(text)))[:1]:
                self._add("macro", word, defines=True, spelling="guess")
            self._unread(0, len(text))
            return
        self._add("macro", macro.name, defines=True)
        self._features(macro.parameters)
        if literals := _LITERALS.search(text):
            self._values(*literals.span(1), SEMANTICS)
        self._features(macro.interface)

    def lemmas(self) -> None:
        entries = fields.entries_of(self._text)
        self._includes(0, entries[0][0].key_range[0] if entries else len(self._text))
        for entry in entries:
            cats = [self._text[f.start : f.end].split() for f in entry if f.key == "CAT"]
            families = (self._text[f.start : f.end] for f in entry if f.key == "FAM")
            self._has_family = any(map(str.strip, families))
            is_sure = len(cats) == 1 and len(cats[0]) == 1
            category = category_slot(nfc(cats[0][0])) if is_sure else NOWHERE
            for field in entry:
                if field.key in _FREE_TEXT:
                    continue
                if field.key in RULES:
                    self._field(field, category)
                else:
                    self._unread(field.start, field.end)

    def _field(self, field: fields.Field, category: Slot) -> None:
        try:
            self._content(field.key, field.start, field.end, category)
        except TextError:
            if field.key not in ("EQUATIONS", "COANCHORS"):
                self._unread(field.start, field.end)
                return
            for line in re.compile(".+").finditer(self._text, field.start, field.end):
                try:
                    self._content(field.key, *line.span(), category)
                except TextError:
                    self._includes(*line.span())

    def _content(self, key: str, start: int, end: int, category: Slot) -> None:
        content = parse(RULES[key], self._text, start, end)
        if key == "ENTRY":
            if self._text[content.start] == '"' and content.end - content.start > 2:
                inner = Word(content.text, content.start + 1, content.end - 1)
                self._add("lemma", inner, category, True, "string")
            else:
                self._add("lemma", content, category, True, "entry")
        elif key == "CAT":
            self._add("value", content, CATEGORY)
        elif key == "FAM":
            self._add("family", content)
        elif key == "FILTERS":
            self._features(content, negates=not self._has_family)
        elif key == "SEM":
            for call in content:
                if not call.is_old:
                    self._add("macro", call.name)
                    self._features(call.arguments)
        elif key == "EQUATIONS":
            for node, prefixes, feature in content:
                self._add("value", node, NODE_NAME)
                for prefix in prefixes:
                    self._add("feature", prefix._replace(text=prefix.text.lower()))
                self._features([feature], negates=not self._has_family)
        else:
            for node, word, cat in content:
                self._add("value", node, NODE_NAME)
                self._add("form", word)
                self._add("value", cat, CATEGORY)


def xml_blocks(file: LexiconFile) -> list[Block]:
    """XML has only lines for places, so these are for finding and never for editing."""
    items: list[Item] = []

    def add(kind: Kind, text: str, span: Span, slot: Slot = NOWHERE, defines: bool = False) -> None:
        items[-1].add(Written(kind, text, Place(*span[1:]), "xml", slot, defines))

    def add_features(features: Iterable[Feature]) -> None:
        for each in Structure(tuple(features)).walk():
            add("feature", each.name, each.span)
            for member in each.value.members if isinstance(each.value, Atoms) else ():
                add("value", member, each.span, Slot("feature", each.name))

    for form in file.forms:
        items.append(Item())
        add("form", form.form, form.form_span, defines=True)
        add("lemma", form.lemma, form.lemma_span, category_slot(form.cat))
        add("value", form.cat, form.cat_span, CATEGORY)
        add_features(form.features)
    for lemma in file.lemmas:
        items.append(Item())
        add("lemma", lemma.lemma, lemma.lemma_span, category_slot(lemma.cat), True)
        add("value", lemma.cat, lemma.cat_span, CATEGORY)
        if lemma.family:
            add("family", lemma.family, lemma.family_span)
        add_features(lemma.filters)
        for call in lemma.calls:
            add("macro", call.name, call.name_span)
            add_features(call.arguments)
        for equation in lemma.equations:
            add("value", equation.node, equation.node_span, NODE_NAME)
            add_features([equation.feature])
        for coanchor in lemma.coanchors:
            add("value", coanchor.node, coanchor.node_span, NODE_NAME)
            add("value", coanchor.cat, coanchor.span, CATEGORY)
            for word in coanchor.words:
                add("form", word, coanchor.span)
    return [Block(item, file.file, 0) for item in items]
