"""TuLiPA's XML for an RCG: as its `-e` writes it, and as its reader wants it."""

from collections.abc import Iterator

from lexconverter.xml_reading import (
    Element,
    ElementReader,
    XmlEntryError,
    excerpts,
    require_well_formed,
)
from metagrammar.xml_roots import is_rcg_xml
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.rcg.grammar import (
    CONVERTED,
    DEFAULT_START,
    Argument,
    Call,
    Production,
    RangeGrammar,
    Symbol,
)
from parser_core.tokens import nfc


def read_rcg_xml(text: str, file: str) -> RangeGrammar:
    """Raises if the document is not well-formed. A clause with an error costs only itself."""
    require_well_formed(text, file)
    if not is_rcg_xml(text):
        raise TreewrightError("expected an <rcg> element", Span.start_of(file), "wrong-kind")
    productions, problems, broken = [], [], []
    starts = _named_start(text, file)
    for excerpt in excerpts(text, file, "clause"):
        names: list[Call] = []
        try:
            reader = ElementReader(excerpt)
            names = [Call(nfc(p.get("name", "")), (), reader.span(p)) for p in reader.root]
            calls = [_call(reader, element) for element in reader.root]
            if not calls:
                raise XmlEntryError("<clause> has no <pred>", excerpt.span)
        except XmlEntryError as error:
            problems.append(error.problem())
            broken += names
            continue
        productions.append(Production(calls[0], tuple(calls[1:]), excerpt.span))
        if reader.root[0].get("isstart", "").lower() in ("y", "yes", "true"):
            starts.append(calls[0])
    start = starts[0] if starts else Call(DEFAULT_START, ())
    for other in starts:
        if other.predicate != start.predicate:
            message = f"'isstart' is ignored: the start predicate is '{start.predicate}' already"
            problems.append(Problem("duplicate-start", "warning", message, other.span))
    return RangeGrammar(productions, start.predicate, start.span, problems, broken=broken)


def _named_start(text: str, file: str) -> list[Call]:
    root = next(excerpts(text, file, "rcg"))
    first = next(excerpts(text, file, "clause"), None)
    if first:  # The clauses are left out, so that the document is never one tree.
        root.document, root.end = f"{text[: first.start]}</rcg>", first.start + len("</rcg>")
    try:
        name = ElementReader(root).root.get("start")
    except XmlEntryError:
        message = "expected only <clause> elements in <rcg>"
        raise TreewrightError(message, root.span, "syntax") from None
    return [] if name is None else [Call(nfc(name), (), root.span)]


def _call(reader: ElementReader, element: Element) -> Call:
    span = reader.span(element)
    if element.tag != "pred":
        raise XmlEntryError(f"expected <pred>, found <{element.tag!s}>", span)
    arguments = tuple(
        tuple(_symbols(reader, list(child) if child.tag == "argument" else [child]))
        for child in element
    )
    if not arguments:
        raise XmlEntryError("<pred> has no argument", span)
    return Call(reader.attribute(element, "name"), arguments, span)


def _symbols(reader: ElementReader, ranges: list[Element], depth: int = 0) -> Iterator[Symbol]:
    for element in ranges:
        span = reader.span(element)
        if element.tag != "range":
            raise XmlEntryError(f"expected <range>, found <{element.tag!s}>", span)
        kind = reader.attribute(element, "type")
        if kind == "seq":
            yield from _symbols(reader, list(element), reader.below(element, depth))
        elif kind not in ("var", "const", "eps"):
            raise XmlEntryError(f"expected var, const, eps or seq as type, found '{kind}'", span)
        elif len(element):
            raise XmlEntryError("only a <range> of type seq can hold others", span)
        elif kind != "eps" and ((text := reader.attribute(element, "content")) or kind == "var"):
            yield Symbol(text, kind == "var", span)


def write_rcg_xml(grammar: RangeGrammar) -> str:
    """With `argument` elements, as `-e` does. Raises for a character that XML cannot hold."""
    from metagrammar.xml_writer import escaped

    def ranges(argument: Argument) -> list[str]:
        pieces = [
            f'<range type="{"var" if s.is_variable else "const"}" content="{escaped(s.text)}"/>'
            for s in argument
        ] or ['<range type="eps" content="Eps"/>']
        if len(pieces) == 1:
            return pieces
        return ['<range type="seq">', *(f"  {piece}" for piece in pieces), "</range>"]

    lines = ['<?xml version="1.0" encoding="UTF-8"?>', f'<rcg start="{escaped(grammar.start)}">']
    lines += [f"  <!-- {CONVERTED} -->"] * grammar.is_converted
    for production in grammar.productions:
        lines.append("  <clause>")
        for call in (production.head, *production.body):
            lines.append(f'    <pred name="{escaped(call.predicate)}">')
            for argument in call.arguments or ((),):
                inner = (f"        {line}" for line in ranges(argument))
                lines += ["      <argument>", *inner, "      </argument>"]
            lines.append("    </pred>")
        lines.append("  </clause>")
    return "\n".join([*lines, "</rcg>", ""])
