"""What the readers of lexicon and grammar XML share: safe parsing, places, feature values.

A document is never built as one tree. It is checked for well-formedness in a stream, and cut into
its entries, which are parsed one by one. That also keeps lines exact past lxml's 65,535.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree

from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure, Value, Variable
from parser_core.problems import Span, TreewrightError
from parser_core.tokens import nfc

Element = etree._Element

_SKIPPED = r"!--.*?-->|!\[CDATA\[.*?\]\]>|\?.*?\?>"
_TAG_REST = r"""(?:[^>"']|"[^"]*"|'[^']*')*+>"""
_ANY_START_TAG = re.compile(rf"<(?:{_SKIPPED}|([A-Za-z_][\w.-]*))", re.DOTALL)
_DECLARATION = re.compile(r"\s*<\?xml\s.*?\?>", re.DOTALL)
_POSITION_SUFFIX = re.compile(r", line \d+, column \d+.*", re.DOTALL)
_CHUNK = 1 << 20


def first_tags(text: str, most: int) -> list[str]:
    """The names of the first elements, which tell what kind of document this is."""
    tags: list[str] = []
    for match in _ANY_START_TAG.finditer(text):
        if match[1]:
            tags.append(match[1])
            if len(tags) == most:
                break
    return tags


class _Discard:
    def close(self) -> None:
        pass


def require_well_formed(text: str, file: str) -> None:
    """Raise at the first fault. No DTD, entity or address is ever loaded."""
    # The text is decoded already, so its declared encoding no longer holds.
    declaration = _DECLARATION.match(text)
    start = declaration.end() if declaration else 0
    parser = etree.XMLParser(  # type: ignore[call-overload]
        target=_Discard(), resolve_entities=False, load_dtd=False, no_network=True
    )
    fed_all = False
    try:
        parser.feed(b"\n" * text.count("\n", 0, start))
        for offset in range(start, len(text), _CHUNK):
            parser.feed(text[offset : offset + _CHUNK].encode("utf-8", "replace"))
        fed_all = True
        parser.close()
    except etree.XMLSyntaxError as error:
        line, column = (max(1, number) for number in error.position)
        cause = " ".join(_POSITION_SUFFIX.sub("", error.msg).split())
        fault = "the XML ends too early" if fed_all else "the XML is not well-formed"
        span = Span(file, line, column, line, column)
        raise TreewrightError(f"{fault}: {cause}", span, "syntax") from None


class XmlEntryError(Exception):
    """A fault that costs one entry."""

    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message)
        self.message = message
        self.span = span


@dataclass(slots=True)
class Excerpt:
    """One element of a document, still as text."""

    tag: str
    file: str
    document: str
    start: int
    end: int
    line: int
    column: int

    @property
    def text(self) -> str:
        return self.document[self.start : self.end]

    @property
    def span(self) -> Span:
        """The start of the opening tag."""
        return Span(self.file, self.line, self.column, self.line, self.column + len(self.tag) + 1)


def excerpts(text: str, file: str, *tags: str) -> Iterator[Excerpt]:
    """The outermost elements with these names, from a well-formed document."""
    pattern = re.compile(rf"<(?:{_SKIPPED}|(/?)({'|'.join(tags)})(?=[\s/>]){_TAG_REST})", re.DOTALL)
    depth = start = counted = line_start = 0
    line = 1
    for match in pattern.finditer(text):
        if not match[2]:
            continue
        if depth == 0:
            start = match.start()
        depth += -1 if match[1] else 0 if match[0].endswith("/>") else 1
        if depth == 0:
            line += text.count("\n", counted, start)
            line_start = text.rfind("\n", counted, start) + 1 or line_start
            counted = start
            yield Excerpt(match[2], file, text, start, match.end(), line, start - line_start + 1)


class ElementReader:
    """Parses an excerpt, and reads its places and values."""

    def __init__(self, excerpt: Excerpt) -> None:
        self._excerpt = excerpt
        text = excerpt.text
        self._lines = text.split("\n")
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        try:
            self.root = etree.fromstring(text.encode("utf-8", "replace"), parser)
        except etree.XMLSyntaxError as error:
            cause = _POSITION_SUFFIX.sub("", error.msg)
            raise XmlEntryError(f"the entry cannot be read: {cause}", excerpt.span) from None

    def span(self, element: Element) -> Span:
        """The line of the opening tag, from that tag on."""
        index = min(element.sourceline or 1, len(self._lines)) - 1
        text = self._lines[index]
        shift = 1 if index else self._excerpt.column
        line = self._excerpt.line + index
        start = max(0, text.find(f"<{element.tag!s}"))
        return Span(self._excerpt.file, line, start + shift, line, len(text.rstrip()) + shift)

    def attribute(self, element: Element, name: str) -> str:
        value = element.get(name)
        if value is None:
            message = f"<{element.tag!s}> lacks its attribute '{name}'"
            raise XmlEntryError(message, self.span(element))
        return nfc(value)

    def features(self, element: Element) -> tuple[Feature, ...]:
        """The `<f>` children of an element, and the type if it is a frame."""
        features = []
        for child in element:
            if child.tag == "f":
                name, span = self.attribute(child, "name"), self.span(child)
                if len(child) != 1:
                    message = f"the feature '{name}' has {len(child)} values, and needs one"
                    raise XmlEntryError(message, span)
                features.append(Feature(name, self.value(child[0]), span))
            elif child.tag in ("ctype", "ctypevar"):
                features.append(Feature(FRAME_TYPE, self._frame_type(child), self.span(child)))
        return tuple(features)

    def _frame_type(self, element: Element) -> Value:
        if element.tag == "ctypevar":
            return Variable(self.attribute(element, "varname").lstrip("@?"))
        types = tuple(self.attribute(each, "val") for each in element.iterfind("type"))
        label = _label(element.get("coref"))
        return Variable(label) if label and not types else Atoms(types, label)

    def structure(self, element: Element | None) -> Structure:
        if element is None:
            return Structure()
        return Structure(self.features(element), _label(element.get("coref")))

    def value(self, element: Element) -> Value:
        tag = element.tag
        if tag == "sym":
            name = element.get("varname")
            if name is not None:
                return Variable(name.lstrip("@?"))
            return Atoms((self.attribute(element, "value"),))
        if tag == "fs":
            return self.structure(element)
        if tag in ("vAlt", "vNot"):
            members = tuple(self.attribute(member, "value") for member in element)
            return Atoms(members, _label(element.get("coref")), negated=tag == "vNot")
        if tag in ("ctype", "ctypevar"):
            return self._frame_type(element)
        message = f"expected <sym>, <fs> or <vAlt> as a value, found <{tag!s}>"
        raise XmlEntryError(message, self.span(element))


def _label(coref: str | None) -> str | None:
    return coref.lstrip("@?") if coref else None
