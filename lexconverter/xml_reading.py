"""What the readers of lexicon and grammar XML share: safe parsing, places, feature values.

A document is never built as one tree. It is checked for well-formedness in a stream, and cut into
its entries, which are parsed one by one. That also keeps lines exact past lxml's 65,535.
"""

import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from lxml import etree

from parser_core import limits
from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure, Value, Variable
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.tokens import nfc
from parser_core.wording import did_you_mean, nearest

Element = etree._Element

_QUOTED = "\"[^\"]*+\"|'[^']*+'"
_REMARK = r"!--.*?(?:-->|\Z)|\?.*?(?:\?>|\Z)"
_DOCTYPE = (
    rf"""!DOCTYPE(?:[^>"'\[]|{_QUOTED})*+(?:\[(?:<(?:{_REMARK})|{_QUOTED}|[^\]"'])*+\]\s*)?"""
)
_SKIPPED = rf"{_REMARK}|!\[CDATA\[.*?(?:\]\]>|\Z)|{_DOCTYPE}"
_TAG_REST = rf"""(?:[^>"']|{_QUOTED})*+>"""
_ANY_START_TAG = re.compile(rf"<(?:{_SKIPPED}|([A-Za-z_][\w.-]*))", re.DOTALL)
_PROLOG = re.compile(rf"(\s*<\?xml\s.*?\?>)?(?:(?:\s|<(?:{_REMARK}))*+(<{_DOCTYPE}>))?", re.DOTALL)
_DEFINITION = rf"""<(?:{_REMARK}|!ENTITY[\s%]+([^\s"'>]+)|!ATTLIST\s+([^\s>]++)[^>"']*+["'])"""
_INCLUDE = rf"<(?:{_SKIPPED}|((?:[\w.-]++:)?include)[\s/>])"
_REFERENCE = re.compile(r"&(?:#x([0-9a-fA-F]+)|#0*([0-9]+)|(\w+));")
_PREDEFINED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_POSITION_SUFFIX = re.compile(r", line \d+, column \d+.*", re.DOTALL)
_TOO_DEEP = "Excessive depth"
_CHUNK = 1 << 20
# With no DTD, nothing can grow; so the parser's own low limits on depth and length can go.
_SAFE: dict[str, Any] = {"resolve_entities": False, "no_network": True, "huge_tree": True}


def first_tags(text: str, most: int) -> list[str]:
    """The names of the first elements, which tell what kind of document this is."""
    tags: list[str] = []
    for match in _ANY_START_TAG.finditer(text):
        if match[1]:
            tags.append(match[1])
            if len(tags) == most:
                break
    return tags


def root_attributes(text: str, file: str) -> tuple[dict[str, str], Span]:
    """Of a well-formed document, with the start of its root tag."""
    start = next((tag.start() for tag in _ANY_START_TAG.finditer(text) if tag[1]), 0)
    tag = re.compile(_TAG_REST).match(text, start)
    found = re.findall(rf"([^\s=]++)\s*+=\s*+({_QUOTED})", tag[0] if tag else "")
    attributes = {name: nfc(unescaped(value[1:-1])) for name, value in found}
    return attributes, _span_at(text, file, start)


def unescaped(text: str) -> str:
    """Of a well-formed document. `html.unescape` would read `&#133;` as in Windows-1252."""

    def character(match: re.Match[str]) -> str:
        if match[3]:
            return _PREDEFINED.get(match[3], match[0])
        code = int(match[1], 16) if match[1] else int(match[2][:8])
        return chr(code) if code <= sys.maxunicode else match[0]

    return _REFERENCE.sub(character, text) if "&" in text else text


def _span_at(text: str, file: str, offset: int) -> Span:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return Span(file, line, column, line, column)


class _Discard:
    def __init__(self, file: str) -> None:
        self._file = file

    def doctype(self, *_: object) -> None:
        """A sound one is never fed to the parser."""
        message = "the XML is not well-formed: its DOCTYPE cannot be read"
        raise TreewrightError(message, Span.start_of(self._file), "syntax")

    def close(self) -> None:
        pass


def require_well_formed(text: str, file: str) -> None:
    """Raise at the first fault, and at whatever would need a DTD, an entity or another file."""
    prolog = _PROLOG.match(text)
    assert prolog
    _refuse_definitions(text, file, *prolog.span(2))
    # The text is decoded already, so its declared encoding no longer holds.
    head = prolog[0]
    for start, end in (prolog.span(1), prolog.span(2)):
        head = head[:start] + re.sub(r"[^\n]", " ", head[start:end]) + head[end:]
    parser = etree.XMLParser(target=_Discard(file), **_SAFE)  # type: ignore[call-overload]
    fed_all = False
    try:
        parser.feed(head.encode("utf-8", "replace"))
        for offset in range(prolog.end(), len(text), _CHUNK):
            parser.feed(text[offset : offset + _CHUNK].encode("utf-8", "replace"))
        fed_all = True
        parser.close()
    except etree.XMLSyntaxError as error:
        line, column = (max(1, number) for number in error.position)
        cause = " ".join(_POSITION_SUFFIX.sub("", error.msg).split())
        fault = "the XML ends too early" if fed_all else "the XML is not well-formed"
        message, code = f"{fault}: {cause}", "syntax"
        if entity := re.fullmatch(r"Entity '(.*)' not defined", cause):
            message = f"'&{entity[1]};' is an entity, and none is ever loaded; write out its text"
        elif cause.startswith(_TOO_DEEP):
            message, code = "the XML is nested too deeply", "limit"
        raise TreewrightError(message, Span(file, line, column, line, column), code) from None
    for match in re.finditer(_INCLUDE, text, re.DOTALL) if "include" in text else ():
        if match[1]:
            message = f"<{match[1]}> is never followed (XInclude); put the entries in this file"
            raise TreewrightError(message, _span_at(text, file, match.start()), "unsupported")


def _refuse_definitions(text: str, file: str, start: int, end: int) -> None:
    """Those of a DOCTYPE that would change what the document says."""
    for match in re.compile(_DEFINITION, re.DOTALL).finditer(text, start, end) if end > 0 else ():
        if match[1]:
            message = (
                f"declares the entity '{match[1]}', and none is ever loaded; write out its text"
            )
        elif match[2]:
            message = f"gives <{match[2]}> a default value, and no DTD is ever used; write it out"
        else:
            continue
        span = _span_at(text, file, match.start())
        raise TreewrightError(f"the DOCTYPE {message}", span, "unsupported")


class XmlEntryError(Exception):
    """A fault that costs one entry."""

    def __init__(self, message: str, span: Span, code: str = "syntax") -> None:
        super().__init__(message)
        self.message, self.span, self.code = message, span, code

    def problem(self, consequence: str = "") -> Problem:
        return Problem(self.code, "error", self.message + consequence, self.span)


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


def misspelt_entries(text: str, file: str, found: Sequence[Excerpt], *tags: str) -> list[Problem]:
    """The elements between those `found` that seem meant as one of the `tags`."""
    starts, ends = [0, *(each.end for each in found)], [*(each.start for each in found), len(text)]
    firsts: dict[str, int] = {}
    for start, end in zip(starts, ends, strict=True):
        for tag in _ANY_START_TAG.finditer(text, start, end):
            if tag[1] and tag[1].removesuffix("s") not in (*tags, "grammar", "mcgrammar"):
                firsts.setdefault(tag[1], tag.start())
    problems = []
    for name, at in firsts.items():
        if near := nearest(name, tags):
            line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
            message = f"each <{name}> is left out{did_you_mean(near)}"
            span = Span(file, line, column + 1, line, column + 1 + len(name))
            problems.append(Problem("syntax", "error", message, span, (), near))
    return problems


class ElementReader:
    """Parses an excerpt, and reads its places and values."""

    def __init__(self, excerpt: Excerpt) -> None:
        self._excerpt = excerpt
        text = excerpt.text
        self._lines = text.split("\n")
        parser = etree.XMLParser(remove_comments=True, remove_pis=True, **_SAFE)
        try:
            self.root = etree.fromstring(text.encode("utf-8", "replace"), parser)
        except etree.XMLSyntaxError as error:
            cause = _POSITION_SUFFIX.sub("", error.msg)
            if cause.startswith(_TOO_DEEP):
                message = "the entry is nested too deeply"
                raise XmlEntryError(message, excerpt.span, "limit") from None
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

    def below(self, element: Element, depth: int, most: int | None = None) -> int:
        """The depth of an element's children. Whatever recurses asks here."""
        if depth > (most or limits.current().nesting) and len(element):
            message = limits.too_deep(f"<{element.tag!s}>", most)
            raise XmlEntryError(message, self.span(element), "limit")
        return depth + 1

    def features(self, element: Element, depth: int = 0) -> tuple[Feature, ...]:
        """The `<f>` children of an element, and the type if it is a frame."""
        features, depth = [], self.below(element, depth)
        for child in element:
            if child.tag == "f":
                name, span = self.attribute(child, "name"), self.span(child)
                if len(child) != 1:
                    message = f"the feature '{name}' has {len(child)} values, and needs one"
                    raise XmlEntryError(message, span)
                features.append(Feature(name, self.value(child[0], depth), span))
            elif child.tag in ("ctype", "ctypevar"):
                features.append(Feature(FRAME_TYPE, self._frame_type(child), self.span(child)))
        return tuple(features)

    def _frame_type(self, element: Element) -> Value:
        if element.tag == "ctypevar":
            return Variable(self.attribute(element, "varname").lstrip("@?"))
        types = tuple(self.attribute(each, "val") for each in element.iterfind("type"))
        label = _label(element.get("coref"))
        return Variable(label) if label and not types else Atoms(types, label)

    def structure(self, element: Element | None, depth: int = 0) -> Structure:
        if element is None:
            return Structure()
        return Structure(self.features(element, depth), _label(element.get("coref")))

    def value(self, element: Element, depth: int = 0) -> Value:
        tag = element.tag
        if tag == "sym":
            name = element.get("varname")
            if name is not None:
                return Variable(name.lstrip("@?"))
            return Atoms((self.attribute(element, "value"),))
        if tag == "fs":
            return self.structure(element, depth)
        if tag in ("vAlt", "vNot"):
            members = tuple(self.attribute(member, "value") for member in element)
            return Atoms(members, _label(element.get("coref")), negated=tag == "vNot")
        if tag in ("ctype", "ctypevar"):
            return self._frame_type(element)
        message = f"expected <sym>, <fs> or <vAlt> as a value, found <{tag!s}>"
        raise XmlEntryError(message, self.span(element))


def _label(coref: str | None) -> str | None:
    return coref.lstrip("@?") if coref else None
