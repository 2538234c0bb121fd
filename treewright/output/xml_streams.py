"""TuLiPA's two XML documents of parses, in pieces, so that one parse at a time is in memory."""

from collections.abc import Iterable, Iterator

from lxml import etree

from lexconverter.xml_reading import Element
from treewright.output.text_format import verdict
from treewright.output.xml_format import (
    DECLARATION,
    DOCTYPE,
    add,
    add_derivation,
    add_derived,
    add_frame,
    add_parse,
    markup,
    safe,
)
from treewright.parses import READINGS_SHOWN, derivation_tree_of, derived_tree_of
from treewright.results import Result


def parses_xml(result: Result, ranks: range, *, scope: bool = True) -> Iterator[str]:
    """What `-x` writes."""

    def parse(rank: int) -> Element:
        element = etree.Element("parse")
        add_parse(element, result.parses[rank], READINGS_SHOWN if scope else None)
        return element

    yield DECLARATION + DOCTYPE
    root = etree.Element("parses", sentence=safe(result.sentence))
    yield from _document(root, map(parse, ranks), result, ranks)


def derived_grammar_xml(result: Result, ranks: range) -> Iterator[str]:
    """What `-xg` writes: a grammar whose entries are the derived trees."""

    def entry(rank: int) -> Element:
        parse, name = result.parses[rank], safe(f"{result.sentence}_{rank}_derivedTree")
        element, derivation = etree.Element("entry", name=name), etree.Element("derivationTree")
        add_derivation(derivation, derivation_tree_of(parse))
        trace = add(element, "trace")
        for tree in derivation.iter("tree"):
            add(trace, "class").text = tree.get("id")
        add_derived(add(element, "tree", id=name), derived_tree_of(parse))
        add_frame(element, parse)
        return element

    yield DECLARATION
    yield from _document(etree.Element("grammar"), map(entry, ranks), result, ranks)


def _document(
    root: Element, children: Iterable[Element], result: Result, ranks: range
) -> Iterator[str]:
    yield markup(root).removesuffix("/>") + ">\n"
    if (written := ranks.stop - ranks.start) != result.count:
        yield f"  <!-- {written} of {verdict(result)} -->\n"
    for child in children:
        etree.indent(child, level=1)
        yield "  " + markup(child) + "\n"
    yield f"</{root.tag!s}>\n"
