"""Reads XMG-2's type hierarchy: the XML with the root `<type_info>`."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from lexconverter.xml_reading import (
    Element,
    ElementReader,
    Excerpt,
    XmlEntryError,
    excerpts,
    require_well_formed,
    unescaped,
)
from metagrammar.type_lists import Combination, missing_constraints
from metagrammar.xml_roots import is_types_xml
from parser_core.frames.hierarchy import FALSE, Condition, Constraint, Hierarchy, Path
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.tokens import nfc

# An entry as XMG writes it. Thousands have the same text after their types.
_USUAL_ENTRY = re.compile(r'<entry>\s*<ctype>((?:\s*+<type val="[^"]*+"\s*+/>)*+)\s*</ctype>')
_QUOTED = re.compile(r'"([^"]*)"')


class TypeFile(NamedTuple):
    hierarchy: Hierarchy
    problems: list[Problem]


def read_types(text: str, file: str) -> TypeFile:
    """Raises if the file as a whole is no type hierarchy."""
    if not is_types_xml(text):
        found = "this is no XML with the root <type_info>" if text.strip() else "the file is empty"
        message = f"expected a type hierarchy, but {found}"
        raise TreewrightError(message, Span.start_of(file), "wrong-kind")
    require_well_formed(text, file)
    reading = _Reading()
    for excerpt in excerpts(text, file, "entry", "type_constraints"):
        try:
            (reading.add_entry if excerpt.tag == "entry" else reading.add_constraints)(excerpt)
        except XmlEntryError as error:
            reading.leave_out(error)
    stated, listed = reading.constraints, reading.combinations
    types = set[str]().union(*(each.types for each in listed))
    types.update(c.type for each in stated for c in (*each.antecedent, *each.consequent) if c.type)
    constraints = [*stated, *missing_constraints(listed, stated)]
    return TypeFile(Hierarchy(sorted(types - {FALSE}), constraints), reading.problems)


class _Reading:
    def __init__(self) -> None:
        self.combinations: list[Combination] = []
        self.constraints: list[Constraint] = []
        self.problems: list[Problem] = []
        self._conditions: dict[str, tuple[Condition, ...]] = {}

    def leave_out(self, error: XmlEntryError) -> None:
        self.problems.append(error.problem("; this part of the type hierarchy is left out"))

    def add_entry(self, excerpt: Excerpt) -> None:
        usual = _USUAL_ENTRY.match(excerpt.document, excerpt.start, excerpt.end)
        rest = excerpt.document[usual.end() : excerpt.end] if usual else ""
        if usual and rest in self._conditions:
            types = _QUOTED.findall(nfc(usual[1]))
            types = list(map(unescaped, types)) if "&" in usual[1] else types
            conditions = self._conditions[rest]
        else:
            reader = ElementReader(excerpt)
            types = [reader.attribute(each, "val") for each in reader.root.iterfind("ctype/type")]
            conditions = self._conditions[rest] = tuple(dict.fromkeys(self._of_entry(reader)))
        self.combinations.append(Combination(frozenset(types), conditions, excerpt.span))

    def _of_entry(self, reader: ElementReader) -> Iterator[Condition]:
        sharing: dict[str, set[Path]] = {}
        for constraint in reader.root.iterfind("constraints/constraint"):
            path = _path(reader, constraint)
            yield from _typed(reader, path, constraint)
            for value in constraint.iterfind("val"):
                sharing.setdefault(name := reader.attribute(value, "val"), set()).add(path)
                if not name.startswith("@"):
                    message = (
                        f"a type cannot fix the constant '{name}'; only its attribute is added"
                    )
                    self.problems.append(
                        Problem("unsupported", "warning", message, reader.span(value))
                    )
        for paths in sharing.values():
            yield from (
                Condition(one, other=other) for one, other in combinations(sorted(paths), 2)
            )

    def add_constraints(self, excerpt: Excerpt) -> None:
        reader = ElementReader(excerpt)
        for element in reader.root.iterfind("*"):
            try:
                self.constraints.append(_constraint(reader, element))
            except XmlEntryError as error:
                self.leave_out(error)


def _constraint(reader: ElementReader, element: Element) -> Constraint:
    span = reader.span(element)
    if (kind := element.get("type", "implies")) != "implies":
        raise XmlEntryError(f"expected a constraint of the type 'implies', found '{kind}'", span)
    for names in (("antecedent", "consequent"), ("ctype1", "ctype2")):
        left, right = map(element.find, names)
        if left is not None and right is not None:
            return Constraint(tuple(_side(reader, left)), tuple(_side(reader, right)), span)
    raise XmlEntryError("a constraint needs an <antecedent> and a <consequent>", span)


def _side(reader: ElementReader, side: Element, depth: int = 0) -> Iterator[Condition]:
    """A path waits for what follows it: its type, or the path that it equals."""
    waiting: Path = ()
    for part in side.iterfind("*"):
        if part.tag in ("path", "attr"):
            path = _path(reader, part)
            if waiting:
                yield Condition(waiting, other=path)
            waiting = () if waiting else path
        elif part.tag in ("ctype", "type"):
            yield from _typed(reader, waiting, part)
            waiting = ()
        elif part.tag in ("type_constraint", "attr_type", "path_identity"):
            yield from _side(reader, part, reader.below(part, depth))
        else:
            message = f"expected <ctype> or <path> in a constraint, found <{part.tag!s}>"
            raise XmlEntryError(message, reader.span(part))
    if waiting:
        yield Condition(waiting)


def _path(reader: ElementReader, element: Element) -> Path:
    path = tuple(reader.attribute(each, "val") for each in element.iter("attr"))
    if not path:
        raise XmlEntryError(f"<{element.tag!s}> has no <attr>", reader.span(element))
    return path


def _typed(reader: ElementReader, path: Path, element: Element) -> list[Condition]:
    """A variable stands for any type, and so says only that the path exists."""
    names = (reader.attribute(each, "val") for each in element.iter("type"))
    types = [FALSE if name == "false" else name for name in names if not name.startswith("@")]
    return [Condition(path, name) for name in types] or ([Condition(path)] if path else [])
