"""Dependencies in the XML of TuLiPA."""

from collections.abc import Iterable

from lxml import etree

from lexconverter.xml_reading import Element
from treewright.output.xml_format import add, add_cover, document, safe
from treewright.results import Result, require_dependencies


def dependencies_xml(result: Result, ranks: Iterable[int]) -> str:
    """A whole document, with a `sentence` for each of these parses."""
    return document(dependencies_element(result, ranks))


def dependencies_element(result: Result, ranks: Iterable[int]) -> Element:
    require_dependencies(result)
    root = etree.Element("dependencies", sentence=safe(result.sentence))
    for rank in ranks:
        sentence = add(root, "sentence", id=f"_{rank}")
        parse = result.parses[rank]
        for token, head, label in parse.dependencies or ():
            above = "0" if head is None else str(head + 1)
            form = parse.tokens[token]
            add(sentence, "word", deprel=label, form=form, head=above, id=str(token + 1))
    add_cover(root, result)
    return root
