"""Results in the parses XML of TuLiPA."""

import math
import re

from lxml import etree

from lexconverter.xml_escaping import FORBIDDEN, without_controls
from lexconverter.xml_reading import Element
from parser_core.analyses import DerivationNode, DerivedNode
from parser_core.features.values import FRAME_TYPE, Atoms, Value, Variable
from parser_core.grammar import Dominance, Formula, Literal
from treewright.output.text_format import cover_lines
from treewright.parses import (
    READINGS_SHOWN,
    Parse,
    derivation_tree_of,
    derived_tree_of,
    formulas_of,
    frame_of,
)
from treewright.results import Result

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n'
DOCTYPE = '<!DOCTYPE parses SYSTEM "tulipa-parses.dtd,xml">\n'
BATCH_START, BATCH_END = DECLARATION + '<batch version="1">\n', "</batch>\n"


def result_xml(result: Result, most: int, offset: int, readings: int = READINGS_SHOWN) -> str:
    return DECLARATION + DOCTYPE + _spell(parses_element(result, most, offset, readings))


def batch_member(root: Element) -> str:
    """TuLiPA's root element for a sentence, indented for its place inside `<batch>`."""
    batch = etree.Element("batch")
    batch.append(root)
    return _spell(batch).removeprefix("<batch>\n").removesuffix("</batch>")


def document(root: Element) -> str:
    return f"{DECLARATION}{_spell(root)}\n"


def markup(root: Element, *, pretty: bool = False) -> str:
    return without_controls(etree.tostring(root, encoding="unicode", pretty_print=pretty))


def _spell(root: Element) -> str:
    return markup(root, pretty=True).rstrip("\n")


def add(parent: Element, tag: str, /, **attributes: str | None) -> Element:
    given = {name: safe(value) for name, value in attributes.items() if value is not None}
    return etree.SubElement(parent, tag, given)


def safe(text: str) -> str:
    return FORBIDDEN.sub("\ufffd", text)


def parses_element(result: Result, most: int, offset: int, readings: int) -> Element:
    root = etree.Element("parses", sentence=safe(result.sentence))
    parses = result.parses[offset : offset + most]
    if len(parses) != result.count:
        total = {None: "an unknown number of", math.inf: "infinitely many"}.get(result.count)
        root.append(etree.Comment(f" {len(parses)} of {total or result.count} parses "))
    for parse in parses:
        add_parse(add(root, "parse"), parse, readings)
    add_cover(root, result)
    return root


def add_cover(root: Element, result: Result) -> None:
    """As a comment: programs that read TuLiPA's XML would take any tree for a parse."""
    if result.partial:
        root.append(_comment(": ".join(cover_lines(result.partial))))


def _comment(text: str) -> Element:
    return etree.Comment(f" {re.sub('-(?=-)', '- ', safe(text))} ")


def add_parse(element: Element, parse: Parse, most_readings: int | None = READINGS_SHOWN) -> None:
    """With None for `most_readings`, scope is not resolved."""
    add_derivation(add(element, "derivationTree"), derivation_tree_of(parse))
    add_derived(add(element, "derivedTree"), derived_tree_of(parse))
    semantics = add(element, "semantics")
    for formula in formulas_of(parse):
        _formula(semantics, formula)
    specified = add(element, "specified_semantics")
    if most_readings is not None and (readings := parse.readings) is not None:
        shown = readings[:most_readings]
        notes = [problem.message for problem in readings.problems]
        if len(shown) < (readings.count or 0):
            notes.append(f"{len(shown)} of {readings.count} readings")
        for note in notes:
            specified.append(_comment(note))
        for reading in shown:
            add(specified, "reading").text = safe(reading)
    add_frame(element, parse)


def add_frame(parent: Element, parse: Parse) -> None:
    element, frame = add(parent, "frame"), frame_of(parse)
    for each in frame.frames:
        _value(element, each, in_frame=True)
    for relation in frame.relations:
        holder = add(element, "relation", name=relation.name)
        for argument in relation.arguments:
            _value(holder, argument)


def tree_id(tree: str, word: str | None, token: int | None, index: int) -> str:
    return tree if token is None else f"{tree}--{word}{token + 1}--{index}"


def add_derivation(top: Element, root: DerivationNode) -> None:
    queue = [(top, root)]
    for parent, node in queue:
        name = tree_id(node.tree, node.word, node.token, node.index)
        element = add(parent, "tree", id=name, node=node.address, op=node.operation)
        queue += [(element, child) for child in node.children]


def add_derived(top: Element, root: DerivedNode) -> None:
    queue = [(top, root)]
    for parent, node in queue:
        if node.is_word:
            word = node.label or "_"
            features = add(add(add(parent, "node", type="lex", value=word), "narg"), "fs")
            add(add(features, "f", name="cat"), "sym", value=word)
        else:
            element = add(parent, "node", type="std")
            _value(add(element, "narg"), node.features)
            queue += [(element, child) for child in node.children]


def _value(top: Element, whole: Value, *, in_frame: bool = False) -> None:
    queue = [(top, whole)]
    for parent, value in queue:  # It grows.
        if isinstance(value, Variable):
            add(parent, "sym", varname=value.name)
        elif isinstance(value, Atoms):
            _atoms(parent, value)
        elif in_frame and value.label and not value.features:
            add(parent, "sym", varname=value.label)
        else:
            element = add(parent, "fs", coref=value.label)
            for feature in value.features:
                if feature.name == FRAME_TYPE and isinstance(feature.value, Atoms):
                    types = add(element, "ctype")
                    for name in feature.value.members:
                        add(types, "type", val=name)
                else:
                    queue.append((add(element, "f", name=feature.name), feature.value))


def _atoms(parent: Element, atoms: Atoms) -> None:
    if len(atoms.members) != 1 or atoms.negated:
        parent = add(parent, "vNot" if atoms.negated else "vAlt", coref=atoms.label)
    for member in atoms.members:
        add(parent, "sym", value=member)


def _formula(parent: Element, formula: Formula) -> None:
    if isinstance(formula, Literal):
        element = add(parent, "literal", negated="yes" if formula.negated else "no")
        if formula.label:
            _value(add(element, "label"), formula.label)
        _value(add(element, "predicate"), formula.predicate)
        for argument in formula.arguments:
            _value(add(element, "arg"), argument)
    elif isinstance(formula, Dominance):
        element = add(parent, "semdominance", op="ge")
        _value(element, formula.left)
        _value(element, formula.right)
    else:
        _value(parent, formula)
