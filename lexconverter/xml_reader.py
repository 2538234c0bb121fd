"""Reads lemma and morph XML, as lexConverter and XMG-2 write it."""

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from lexconverter.model import BrokenEntry, Kind, LexiconFile
from lexconverter.xml_reading import (
    Element,
    ElementReader,
    Excerpt,
    XmlEntryError,
    excerpts,
    first_tags,
    misspelt_entries,
    require_well_formed,
)
from parser_core.features.values import Feature
from parser_core.lexical.entries import Entries
from parser_core.lexicon import (
    NO_FAMILY,
    VOID_FAMILY,
    Coanchor,
    Equation,
    FormEntry,
    LemmaEntry,
    MacroCall,
)
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.tokens import nfc

Entry = TypeVar("Entry")

_KINDS = {"lemmas": Kind.LEMMAS, "lemma": Kind.LEMMAS, "morphs": Kind.FORMS, "morph": Kind.FORMS}
_OTHER_KINDS = {
    "grammar": "a grammar",
    "entry": "a grammar",
    "mcset": "a grammar",
    "type_info": "a type hierarchy",
    "parses": "a list of parses",
}
_FAMILY = re.compile(r"\s*family\s*\[\s*@name\s*=\s*(.+?)\s*\]\s*", re.DOTALL)
_CHILDREN = {
    "lemma": {"anchor"},
    "anchor": {"filter", "equation", "coanchor", "sem"},
    "filter": {"fs"},
    "equation": {"fs"},
    "coanchor": {"lex"},
    "sem": {"semclass"},
    "semclass": {"args"},
    "args": {"f", "fs"},
    "morph": {"lemmaref"},
    "lemmaref": {"fs"},
    "fs": {"f"},
}


def sniff_xml(head: str) -> Kind | None:
    return next((_KINDS[tag] for tag in first_tags(head, 2) if tag in _KINDS), None)


def holds(text: str, kind: Kind) -> bool:
    """Whether a well-formed document has such entries. One may hold both kinds."""
    return any(excerpts(text, "", *(tag for tag in _KINDS if _KINDS[tag] is kind)))


def read_xml(text: str, file: str, kind: Kind) -> LexiconFile:
    found = sniff_xml(text)
    if found:
        require_well_formed(text, file)
    if not found or kind is Kind.MACROS or not (found is kind or holds(text, kind)):
        others = (_OTHER_KINDS[tag] for tag in first_tags(text, 2) if tag in _OTHER_KINDS)
        noun = found.noun if found else next(others, None)
        if noun is None:
            require_well_formed(text, file)
        message = f"expected {kind.noun}, but this is {noun or 'XML of another kind'}"
        raise TreewrightError(message, Span.start_of(file), "wrong-kind")

    problems: list[Problem] = []
    broken: list[BrokenEntry] = []

    def entries(tag: str, read: Callable[[_Reader, Element], Entry]) -> Iterator[Entry]:
        own = list(excerpts(text, file, "lemma", "morph"))
        problems.extend(misspelt_entries(text, file, own, tag))
        for excerpt in (each for each in own if each.tag == tag):
            yield from _entries(excerpt, read, problems, broken)

    result = LexiconFile(file, kind, is_xml=True, problems=problems, broken=broken)
    if kind is Kind.LEMMAS:
        result.lemmas = Entries.of(entries("lemma", _Reader.lemma))
    else:
        result.forms = Entries.of(entries("morph", _Reader.form))
    return result


def _entries(
    excerpt: Excerpt,
    read: Callable[["_Reader", Element], Entry],
    problems: list[Problem],
    broken: list[BrokenEntry],
) -> Iterator[Entry]:
    def leave_out(error: XmlEntryError, named: Element | None = None) -> None:
        problems.append(error.problem())
        name, cat = (named.get(key, "") if named is not None else "" for key in ("name", "cat"))
        holder = named.getparent() if named is not None else None
        form = nfc(holder.get("lex", "")) if holder is not None else ""
        names = frozenset([nfc(name)] if name else [])
        broken.append(BrokenEntry(names, nfc(cat), form, problems[-1]))

    try:
        reader = _Reader(excerpt)
    except XmlEntryError as error:
        leave_out(error)
        return
    root = reader.root
    is_lemma = root.tag == "lemma"
    if not len(root) and not is_lemma:
        leave_out(XmlEntryError("<morph> has no <lemmaref>", reader.span(root)))
    # A lemma with no <anchor> anchors nothing.
    for element in list(root) or [root] * is_lemma:
        try:
            reader.require_known(element)
            yield read(reader, element)
        except XmlEntryError as error:
            leave_out(error, root if is_lemma else element)


class _Reader(ElementReader):
    def require_known(self, entry: Element) -> None:
        """An element that is passed over could change what parses."""
        for element in entry.iter():
            parent = element.getparent()
            known = None if parent is None else _CHILDREN.get(str(parent.tag))
            if parent is not None and known and element.tag not in known:
                expected = " or ".join(f"<{tag}>" for tag in sorted(known))
                message = f"expected {expected} in <{parent.tag!s}>, found <{element.tag!s}>"
                raise XmlEntryError(message, self.span(element))

    def form(self, reference: Element) -> FormEntry:
        span = self.span(reference)
        return FormEntry(
            self.attribute(self.root, "lex"),
            self.attribute(reference, "name"),
            self.attribute(reference, "cat"),
            self._all(reference, "fs"),
            span=span,
            form_span=self.span(self.root),
            lemma_span=span,
            cat_span=span,
        )

    def lemma(self, anchor: Element) -> LemmaEntry:
        span, lemma_span = self.span(anchor), self.span(self.root)
        return LemmaEntry(
            self.attribute(self.root, "name"),
            self.attribute(self.root, "cat"),
            VOID_FAMILY if anchor is self.root else self._family(anchor),
            self._all(anchor, "filter/fs"),
            tuple(e for element in anchor.iterfind("equation") for e in self._equations(element)),
            tuple(map(self._coanchor, anchor.iterfind("coanchor"))),
            tuple(map(self._call, anchor.iterfind("sem/semclass"))),
            span=span,
            lemma_span=lemma_span,
            cat_span=lemma_span,
            family_span=span,
        )

    def _all(self, element: Element, path: str) -> tuple[Feature, ...]:
        return tuple(f for structure in element.iterfind(path) for f in self.features(structure))

    def _family(self, anchor: Element) -> str:
        written = self.attribute(anchor, "tree_id")
        if match := _FAMILY.fullmatch(written):
            return match[1]
        if written.strip() == "*":
            return NO_FAMILY
        message = f"expected family[@name=…] as the tree_id, found '{written}'"
        raise XmlEntryError(message, self.span(anchor))

    def _equations(self, element: Element) -> Iterator[Equation]:
        node, span = self.attribute(element, "node_id"), self.span(element)
        side = element.get("type", "bot")
        if side not in ("top", "bot"):
            raise XmlEntryError(f"the type of an equation is 'top' or 'bot', not '{side}'", span)
        for feature in self._all(element, "fs"):
            yield Equation(node, "top" if side == "top" else "bot", feature, span, span)

    def _coanchor(self, element: Element) -> Coanchor:
        node, span = self.attribute(element, "node_id"), self.span(element)
        words = tuple(nfc((word.text or "").strip()) for word in element)
        if not words or not all(words):
            raise XmlEntryError(f"the coanchor '{node}' needs a word in <lex>", span)
        return Coanchor(node, words, nfc(element.get("cat", "")), span, span)

    def _call(self, element: Element) -> MacroCall:
        arguments = self._all(element, "args") + self._all(element, "args/fs")
        span = self.span(element)
        return MacroCall(self.attribute(element, "name"), arguments, span, span)
