"""What the declarations say: types of features, the principles, mutex sets and frame types."""

from collections.abc import Iterator, Mapping, Sequence

from metagrammar.language import declarations as d
from metagrammar.language.program import Declared, Mention, Mutex, Principle
from metagrammar.language.statements import Attribute, Constant, Name
from parser_core.frames.hierarchy import Condition, Constraint, Hierarchy
from parser_core.problems import Span

ANY_NUMBER = -1
PRINCIPLE_ARGUMENTS = {
    "color": 0,
    "rank": 0,
    "unicity": 1,
    "tuples": 1,
    "requires": 2,
    "excludes": 2,
    "precedes": 2,
    "furcation": 0,
    "preference": ANY_NUMBER,
}
BUILT_IN_TYPES = ("bool", "int", "string")
_LONGEST_RANGE = 1000


def listed(declarations: Sequence[Declared], keyword: str) -> list[Mention]:
    return [
        Mention(name.text, item.span(name.place))
        for item in declarations
        if isinstance(item.syntax, d.NameList) and item.syntax.keyword == keyword
        for name in item.syntax.names
    ]


def abbreviations(declarations: Sequence[Declared]) -> dict[str, tuple[str, str]]:
    return {
        short.name.text: (item.syntax.name.text, _test(short, {})[1])
        for item in declarations
        if isinstance(item.syntax, d.FeatureDeclaration)
        for short in item.syntax.abbreviations
    }


def principles(declarations: Sequence[Declared]) -> list[Principle]:
    short = abbreviations(declarations)
    found = []
    for item in declarations:
        if isinstance(use := item.syntax, d.PrincipleUse):
            name = use.name.text
            wanted = PRINCIPLE_ARGUMENTS.get(name)
            if wanted == ANY_NUMBER:
                names = tuple((argument.name.text, "+") for argument in use.arguments)
                found.append(Principle(name, names, item.span(use.place)))
            elif wanted in (0, len(use.arguments)):
                tests = tuple(_test(argument, short) for argument in use.arguments[:wanted])
                found.append(Principle(name, tests, item.span(use.place)))
    return found


def _test(argument: Attribute, short: Mapping[str, tuple[str, str]]) -> tuple[str, str]:
    if isinstance(argument.value, Name | Constant):
        return argument.name.text, argument.value.text
    return short.get(argument.name.text, (argument.name.text, "+"))


def mutexes(declarations: Sequence[Declared]) -> list[Mutex]:
    lines = [(item, item.syntax) for item in declarations if isinstance(item.syntax, d.MutexLine)]
    sets: dict[str, dict[str, Span]] = {line.name.text: {} for _, line in lines if not line.member}
    for item, line in lines:
        if line.member and line.name.text in sets:
            sets[line.name.text].setdefault(line.member.text, item.span(line.member.place))
    return [Mutex(name, members) for name, members in sets.items()]


def hierarchy(
    types: Sequence[Mention], written: Sequence[tuple[d.FrameConstraint, Span]]
) -> Hierarchy:
    constraints = []
    for constraint, span in written:
        left, right = (tuple(map(_condition, side)) for side in (constraint.left, constraint.right))
        constraints.append(Constraint(left, right, span))
        if constraint.both_ways:
            constraints.append(Constraint(right, left, span))
    return Hierarchy((mention.name for mention in types), constraints)


def _condition(written: d.TypeCondition | d.PathEquality) -> Condition:
    if isinstance(written, d.PathEquality):
        left, right = (tuple(name.text for name in path) for path in (written.left, written.right))
        return Condition(left, other=right)
    name = written.type.text
    return Condition(tuple(step.text for step in written.path), None if name == "+" else name)


def type_definitions(declarations: Sequence[Declared]) -> dict[str, d.TypeExpression | None]:
    """The first definition of each type."""
    types: dict[str, d.TypeExpression | None] = {}
    for item in declarations:
        if isinstance(item.syntax, d.TypeDeclaration):
            types.setdefault(item.syntax.name.text, item.syntax.definition)
    return types


def typed_names(item: Declared) -> Iterator[tuple[Name, d.TypeExpression]]:
    """The feature, the property or the fields of records that an item declares."""
    pending: list[d.TypeExpression | None] = []
    if isinstance(item.syntax, d.FeatureDeclaration):
        yield item.syntax.name, item.syntax.type
        pending.append(item.syntax.type)
    elif isinstance(item.syntax, d.TypeDeclaration):
        pending.append(item.syntax.definition)
    while pending:
        if isinstance(record := pending.pop(), d.Record):
            yield from record.fields
            pending += [inner for _, inner in record.fields]


def unaliased(
    expression: d.TypeExpression | None, types: Mapping[str, d.TypeExpression | None]
) -> d.TypeExpression | None:
    """A definition, None for an open type, or the name of a built-in or an undefined one."""
    seen: set[str] = set()
    while isinstance(expression, Name) and expression.text in types and expression.text not in seen:
        seen.add(expression.text)
        expression = types[expression.text]
    return expression


def bounds(numbers: d.IntegerRange) -> tuple[float, float]:
    # Floats, because `int` refuses very long numerals.
    return float(numbers.low.text), float(numbers.high.text)


def feature_values(declarations: Sequence[Declared]) -> dict[str, frozenset[str] | None]:
    """A name that is declared with several types takes the values of all."""
    types = type_definitions(declarations)
    features: dict[str, frozenset[str] | None] = {}
    for item in declarations:
        for name, expression in typed_names(item):
            old, new = features.get(name.text, frozenset()), _values(unaliased(expression, types))
            features[name.text] = None if old is None or new is None else old | new
    return features


def _values(definition: d.TypeExpression | None) -> frozenset[str] | None:
    match definition:
        case Name("bool"):
            return frozenset("+-")
        case d.Enumeration(members) if members:
            return frozenset(member.text for member in members)
        case d.IntegerRange():
            low, high = bounds(definition)
            if low <= high <= _LONGEST_RANGE:
                return frozenset(map(str, range(int(low), int(high) + 1)))
    return None
