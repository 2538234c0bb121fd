"""Writes a type hierarchy as XMG-2 does: the XML with the root `<type_info>`."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice

from metagrammar.type_lists import Rules, own_types
from metagrammar.xml_writer import escaped
from parser_core.frames.hierarchy import FALSE, Condition, Constraint, Hierarchy, Path
from parser_core.problems import Span, TreewrightError

MAX_COMBINATIONS = 100_000

_FALSE = "false"


class TypeWriter:
    """Raises, at `span`, if the format cannot hold the hierarchy."""

    def __init__(self, hierarchy: Hierarchy, span: Span) -> None:
        self._constraints = constraints = hierarchy.constraints
        used = (c.type for each in constraints for c in (*each.antecedent, *each.consequent))
        names = sorted({*hierarchy.types, *filter(None, used)} - {FALSE})
        if _FALSE in names:
            message = f"a type file cannot hold a type '{_FALSE}', which there means '{FALSE}'"
            raise TreewrightError(message, span, "not-convertible")
        self._bits = {name: 1 << number for number, name in enumerate(names)}
        self._unconditional = [
            (own_types(self._bits, each.antecedent), each)
            for each in constraints
            if not any(condition.path for condition in each.antecedent)
        ]
        self.combinations = list(islice(self._closed_sets(), MAX_COMBINATIONS + 1))
        if len(self.combinations) > MAX_COMBINATIONS:
            message = (
                f"a type file lists every consistent set of types, and these {len(names)} types"
                f" have more than {MAX_COMBINATIONS:,}; rule some out, as with 'a b -> -'"
            )
            raise TreewrightError(message, span, "limit")

    def _closed_sets(self) -> Iterator[int]:
        """Each is reached from a smaller one, by adding the first type in which they differ."""
        rules = Rules()
        for premise, constraint in self._unconditional:
            rules.add(premise, own_types(self._bits, constraint.consequent))
        least = rules.close(0)
        stack = [(least, 0)] if least >= 0 else []
        while stack:
            types, start = stack.pop()
            yield types
            for number in range(start, len(self._bits)):
                if not types & (bit := 1 << number):
                    larger = rules.extend(types, bit)
                    if larger > 0 and not (larger ^ types) & (bit - 1):
                        stack.append((larger, number + 1))

    def parts(self) -> Iterator[str]:
        on_attributes = [
            (premise, condition)
            for premise, constraint in self._unconditional
            for condition in constraint.consequent
            if condition.path
        ]
        attributes = cache(_attributes)
        yield "<type_info>\n  <hierarchy>\n"
        for types in self.combinations:
            names = (name for name, bit in self._bits.items() if bit & types)
            own = tuple(each for premise, each in on_attributes if premise & types == premise)
            yield f"    <entry>\n{_ctype(names, ' ' * 6)}{attributes(own)}    </entry>\n"
        yield "  </hierarchy>\n  <type_constraints>\n"
        for constraint in self._constraints:
            yield from _restated(constraint)
        yield "  </type_constraints>\n</type_info>\n"


def _type(name: str, pad: str) -> str:
    return f'{pad}<type val="{_FALSE if name == FALSE else escaped(name)}"/>\n'


def _ctype(names: Iterable[str], pad: str) -> str:
    return f"{pad}<ctype>\n{''.join(_type(name, pad + '  ') for name in names)}{pad}</ctype>\n"


def _path(path: Path, pad: str) -> str:
    steps = "".join(f'{pad}  <attr val="{escaped(name)}"/>\n' for name in path)
    return f"{pad}<path>\n{steps}{pad}</path>\n"


def _attributes(conditions: tuple[Condition, ...]) -> str:
    """Paths that are equal have one `val`, and each unknown type is a variable of its own."""
    rows = dict.fromkeys(
        (path, each.type) for each in conditions for path in (each.path, each.other) if path
    )
    values = {path: number for number, (path, _) in enumerate(rows)}
    for each in conditions:
        if each.other:
            kept, dropped = values[each.path], values[each.other]
            values = {path: kept if own == dropped else own for path, own in values.items()}
    pad = " " * 10
    text = "".join(
        f"        <constraint>\n{_path(path, pad)}{_type(name or f'@{number}', pad)}"
        f'{pad}<val val="@{values[path]}"/>\n        </constraint>\n'
        for number, (path, name) in enumerate(rows, len(rows))
    )
    return f"      <constraints>\n{text}      </constraints>\n"


def _restated(constraint: Constraint) -> Iterator[str]:
    """One element for the types that follow, and one for each attribute."""
    types = [each for each in constraint.consequent if each.type and not each.path]
    sides = [[each] for each in constraint.consequent if each.path]
    for side in filter(None, [types, *sides]):
        kinds = _kind(constraint.antecedent), _kind(side)
        tag = "type_constraint" if kinds == ("type", "type") else f"{'_to_'.join(kinds)}_constraint"
        yield (
            f'    <{tag} type="implies">\n'
            f"      <antecedent>\n{_side(constraint.antecedent)}      </antecedent>\n"
            f"      <consequent>\n{_side(side)}      </consequent>\n    </{tag}>\n"
        )


def _kind(side: Sequence[Condition]) -> str:
    if any(each.other for each in side):
        return "path"
    return "attr" if any(each.path for each in side) else "type"


def _side(side: Sequence[Condition]) -> str:
    pad = " " * 8
    types = [each.type for each in side if each.type and not each.path]
    parts = [_ctype(types, pad)] if types or _kind(side) == "type" else []
    for number, (path, name, other) in enumerate(each for each in side if each.path):
        end = _path(other, pad) if other else _ctype([name or f"@{number}"], pad)
        parts.append(_path(path, pad) + end)
    return "".join(parts)
