"""What grammar XML says of factorised trees. XMG's format has no place for it, so this is ours.

`<grammar factorised="1">` gives the version, and says that hypertags choose the trees. A node that
has operators holds one `<factoring>`.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from lexconverter.xml_reading import Element, ElementReader, XmlEntryError
from parser_core import limits
from parser_core.factoring import NO_FACTORING, AllOf, AnyOf, Condition, Factoring, Guard
from parser_core.features.values import Atoms, Feature, Structure, Value, Variable

VERSION = "1"
ROOT_TAG = f'<grammar factorised="{VERSION}">'

_CASES = ("present", "absent")


def factoring_parts(
    factoring: Factoring, pad: str, escaped: Callable[[str], str]
) -> Iterator[str | tuple[Feature, str]]:
    """Text, and each feature with its indent: the labels of values are the entry's."""

    def of_guard(guard: Guard, pad: str) -> Iterator[str | tuple[Feature, str]]:
        if isinstance(guard, Condition):
            yield f'{pad}<equal text="{escaped(guard.text)}">\n'
            yield from ((side, pad + "  ") for side in (guard.left, guard.right))
            yield f"{pad}</equal>\n"
            return
        tag = "and" if isinstance(guard, AllOf) else "or"
        yield f"{pad}<{tag}>\n"
        for part in guard.parts:
            yield from of_guard(part, pad + "  ")
        yield f"{pad}</{tag}>\n"

    flags = {"optional": factoring.optional, "star": factoring.star}
    flags["shuffle"] = factoring.order is not None
    said = "".join(f' {name}="yes"' for name, is_set in flags.items() if is_set)
    yield f"{pad}<factoring{said}>\n"
    for first, second in sorted(factoring.order or ()):
        yield f'{pad}  <order first="{first + 1}" second="{second + 1}"/>\n'
    for case, guards in zip(_CASES, (factoring.present, factoring.absent), strict=True):
        for guard in guards:
            yield f"{pad}  <{case}>\n"
            yield from of_guard(guard, pad + "    ")
            yield f"{pad}  </{case}>\n"
    yield f"{pad}</factoring>\n"


def read_factoring(reader: ElementReader, element: Element, children: int) -> Factoring:
    """Of a node that has so many children."""
    present, absent = (
        tuple(_guard(reader, each) for each in element.iterfind(f"{case}/*")) for case in _CASES
    )
    optional, star, shuffle = (element.get(n) == "yes" for n in ("optional", "star", "shuffle"))
    order = _order(reader, element, children) if shuffle else None
    factoring = Factoring(optional and not star, star, present, absent, order)
    return NO_FACTORING if factoring == NO_FACTORING else factoring


def _order(reader: ElementReader, factoring: Element, children: int) -> frozenset[tuple[int, int]]:
    places = {str(number + 1): number for number in range(children)}
    pairs: set[tuple[int, int]] = set()
    for element in factoring.iterfind("order"):
        first, second = (places.get(reader.attribute(element, n)) for n in ("first", "second"))
        if first is None or second is None:
            message = f"expected the places of two of the node's {children} children"
            raise XmlEntryError(message, reader.span(element))
        pairs.add((first, second))
    for middle in range(children):
        before = [first for first, second in pairs if second == middle]
        after = [second for first, second in pairs if first == middle]
        pairs.update((first, second) for first in before for second in after)
    if any(first == second for first, second in pairs):
        raise XmlEntryError("the order of the children has a cycle", reader.span(factoring))
    return frozenset(pairs)


def _guard(reader: ElementReader, element: Element, depth: int = 0) -> Guard:
    if element.tag in ("and", "or"):
        # A bracket of SMG holds a choice among conjunctions.
        depth = reader.below(element, depth, 2 * limits.current().nesting + 4)
        parts = tuple([_guard(reader, each, depth) for each in element.iterfind("*")])
        return AllOf(parts) if element.tag == "and" else AnyOf(parts)
    sides = reader.structure(element).features if element.tag == "equal" else ()
    if len(sides) != 2:
        message = "expected <and>, <or>, or <equal> with two <f>, as a guard"
        raise XmlEntryError(message, reader.span(element))
    left, right = (replace(side, value=_unlabelled(side.value)) for side in sides)
    return Condition(left, right, element.get("text", ""))


def _unlabelled(value: Value) -> Value:
    if isinstance(value, Variable):
        return value
    if isinstance(value, Atoms):
        return replace(value, label=None)
    return Structure(tuple(replace(each, value=_unlabelled(each.value)) for each in value.features))
