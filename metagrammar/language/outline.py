"""What one class mentions, gathered once, so that resolving never walks its body again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from metagrammar.language import statements as s
from parser_core import limits

_Part = s.Statement | s.Expression | None
_HOMES: dict[type, tuple[str, tuple[str, ...]]] = {
    s.NodeStatement: ("a node", ("syn",)),
    s.Relation: ("a relation between nodes", ("syn",)),
    s.Field: ("a field with '<-'", ("lemma", "morpho")),
    s.LemmaFilter: ("a filter", ("lemma",)),
    s.LemmaEquation: ("an equation on a node", ("lemma",)),
    s.LemmaCoanchor: ("a coanchor", ("lemma",)),
    s.Dimension: ("a dimension", ("",)),
}


class MisplacedError(Exception):
    """A statement that parses, but cannot stand where it does."""

    def __init__(self, code: str, message: str, place: s.Place) -> None:
        super().__init__(message)
        self.code, self.message, self.place = code, message, place


@dataclass(eq=False)
class Outline:
    names: dict[str, list[s.Name]] = field(default_factory=dict)
    """The identifiers that are variables if the scope has them, each with its mentions."""
    variables: dict[str, s.Name] = field(default_factory=dict)
    """The first mention of those that have a sigil somewhere."""
    calls: list[s.Call] = field(default_factory=list)
    """Without the imports."""
    dots: list[s.Dot] = field(default_factory=list)
    dimensions: set[str] = field(default_factory=set)
    mixtures: list[s.Conjunction | s.Disjunction] = field(default_factory=list)
    is_whole: bool = True
    """False if the class has a syntax error."""


def outline_of(syntax: s.ClassSyntax) -> Outline:
    """Raises `MisplacedError`."""
    outline = Outline()
    for imported in syntax.imports:
        for argument in imported.call.arguments:
            _visit(outline, argument, "", 0)
    _visit(outline, syntax.body, "", 0)
    return outline


def _visit(outline: Outline, part: _Part, dimension: str, level: int) -> None:
    if isinstance(part, s.Name):
        outline.names.setdefault(part.text, []).append(part)
        if part.sigil:
            outline.variables.setdefault(part.text, part)
        return
    if part is None:
        return
    if level > (most := limits.current().nesting):  # So whatever walks a body may recurse.
        message = f"this is nested more than {most:,} levels deep{limits.advice('nesting')}"
        raise MisplacedError("limit", message, part.place)
    if (home := _HOMES.get(type(part))) and dimension not in home[1]:
        what, homes = home
        where = " or ".join(f"<{name}>{{ … }}" for name in homes)
        message = f"{what} must stand inside {where}"
        if homes == ("",):
            message = f"{what} cannot stand inside <{dimension}>; close its braces first"
        raise MisplacedError("syntax", message, part.place)
    match part:
        case s.Conjunction() | s.Disjunction() if part.mixed_at:
            outline.mixtures.append(part)
        case s.Call():
            outline.calls.append(part)
        case s.Dot():
            outline.dots.append(part)
        case s.Dimension():
            dimension = part.name
            outline.dimensions.add(dimension)
    for inner in parts_of(part):
        _visit(outline, inner, dimension, level + 1)


def walk(root: _Part) -> Iterator[_Part]:
    """The part and all within it, in the order of the text."""
    stack = [root]
    while stack:
        yield (part := stack.pop())
        stack += reversed(parts_of(part))


def parts_of(part: _Part) -> Sequence[_Part]:
    """The statements and expressions directly inside one. Names of attributes are neither."""
    match part:
        case s.Avm():
            return [attribute.value for attribute in part.attributes]
        case s.NodeStatement():
            children = (child.node for child in part.children)
            return part.variable, part.properties, part.features, *children
        case s.Conjunction():
            return part.parts
        case s.Disjunction() | s.ValueChoice():
            return part.options
        case s.Equation() | s.Relation() | s.ScopeConstraint():
            return part.left, part.right
        case s.Call():
            return part.result, *part.arguments
        case s.Dot():
            return (part.base,)
        case s.Dimension():
            return (part.body,)
        case s.Interface():
            return (part.value,)
        case s.Predication():
            return part.label, part.predicate, *(part.arguments or ())
        case s.Frame():
            return part.variable, *part.types, *(value for _, value in part.attributes)
        case s.FrameRelation():
            return part.arguments
        case s.Field():
            return part.value, part.arguments
        case s.LemmaFilter() | s.LemmaEquation():
            return (part.attribute.value,)
        case s.LemmaCoanchor():
            return part.word, part.cat
    return ()
