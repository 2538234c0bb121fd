"""A shared forest as text, as JSON, and in the XML of TuLiPA."""

from collections.abc import Iterator, Sequence
from typing import Any

from lxml import etree

from lexconverter.xml_reading import Element
from parser_core.rcg.grammar import RangeGrammar
from parser_core.rcg.writing import spell_production
from parser_core.shared_forest import ForestRule, Range, SharedForest, Slot
from treewright.drawing.characters import visible
from treewright.output.xml_format import add, document, safe, tree_id


def forest_text(forest: SharedForest) -> str:
    """A line for each alternative: `#0 C0: S(0-3) X=0-1 -> (#1 | #2) & #3`."""

    def choice(slot: Slot) -> str:
        rules = " | ".join(f"#{number}" for number in slot.rules)
        site = f"{slot.operation} {slot.address} " if slot.operation else ""
        return f"{site}({rules})" if len(slot.rules) > 1 else site + rules

    def lines() -> Iterator[str]:
        yield f"start -> {choice(Slot(forest.start))}"
        for number, rule in enumerate(forest.rules):
            for slots in rule.alternatives:
                yield visible(
                    f"#{number} {_title(rule)} -> {' & '.join(map(choice, slots)) or 'ε'}"
                )

    return "".join(f"{line}\n" for line in lines()) if forest.start else ""


def _title(rule: ForestRule) -> str:
    if rule.predicate is None:
        return rule.name if rule.token is None else f"{rule.name}: {rule.word}({rule.token})"
    bindings = "".join(f" {name}={_range(each)}" for name, each in rule.bindings.items())
    return f"{rule.name}: {rule.predicate}({', '.join(map(_range, rule.ranges))}){bindings}"


def _range(each: Range) -> str:
    return f"{each[0]}-{each[1]}"


def forest_json(forest: SharedForest) -> dict[str, Any]:
    def slot_json(slot: Slot) -> dict[str, Any]:
        return {"operation": slot.operation, "address": slot.address, "rules": list(slot.rules)}

    def rule_json(rule: ForestRule) -> dict[str, Any]:
        json: dict[str, Any] = {"tree": rule.name, "token": rule.token, "word": rule.word}
        if rule.predicate is not None:
            json["predicate"] = rule.predicate
            json["ranges"] = list(map(list, rule.ranges))
            json["bindings"] = {name: list(each) for name, each in rule.bindings.items()}
        json["alternatives"] = [list(map(slot_json, slots)) for slots in rule.alternatives]
        return json

    return {"version": 1, "start": list(forest.start), "rules": list(map(rule_json, forest.rules))}


def tree_forest_xml(forest: SharedForest, sentence: str) -> str:
    root = etree.Element("forest", sentence=safe(sentence))
    start = add(root, "start")
    for number in forest.start:
        add(start, "start_rule", id=f"r{number}")
    for number, rule in enumerate(forest.rules):
        name = tree_id(rule.name, rule.word, rule.token, rule.index)
        element = add(root, "rule", id=f"r{number}", tree_name=name)
        for slots in rule.alternatives:
            rhs = add(element, "rhs")
            for slot in slots:
                parent = add(rhs, "disj") if len(slot.rules) > 1 else rhs
                kind = "sub" if slot.operation == "subst" else "adj"
                for filler in slot.rules:
                    add(parent, "operation", id=f"r{filler}", node=slot.address, type=kind)
    return document(root)


def range_forest_xml(forest: SharedForest, sentence: str, grammar: RangeGrammar) -> str:
    root = etree.Element("rcg_forest", sentence=safe(sentence))
    clauses = add(root, "clauses")
    for index, name in sorted({(rule.index, rule.name) for rule in forest.rules}):
        add(clauses, "clause", id=name).text = safe(spell_production(grammar.productions[index]))

    def calls(parent: Element, numbers: Sequence[int]) -> None:
        for number in numbers:
            add(parent, "clause_call", id=f"r{number}", clause=forest.rules[number].name)

    calls(add(root, "start_clauses"), forest.start)
    rules = add(root, "rules")
    for number, rule in enumerate(forest.rules):
        ranges = " ".join(map(_range, rule.ranges))
        element = add(rules, "rule", id=f"r{number}", clause=rule.name, ranges=ranges)
        for name, (start, end) in rule.bindings.items():
            add(element, "binding", variable=name, start=str(start), end=str(end))
        for slots in rule.alternatives:
            rhs = add(element, "rhs")
            for slot in slots:
                calls(add(rhs, "disj") if len(slot.rules) > 1 else rhs, slot.rules)
    return document(root)
