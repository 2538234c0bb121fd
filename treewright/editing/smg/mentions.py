"""What each name of an SMG file is."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from metagrammar.smg import syntax as s
from parser_core.problems import Span

Kind = Literal[
    "class", "resource", "namespace", "node", "variable", "template", "path", "feature", "value"
]


class Mention(NamedTuple):
    kind: Kind
    text: str
    span: Span
    """Without a sigil."""
    item: s.Item
    defines: bool = False
    """A resource is defined by its suppliers, and a node where it is described."""
    within: s.Key = ()
    """The namespaces before it."""
    feature: str = ""
    """That a value is given to, if it stands right there."""


def mentions_in(item: s.Item) -> list[Mention]:
    """In file order."""
    features: dict[s.Part, str] = {}
    steps: set[s.MacroUse] = set()
    described: set[s.Path] = set()
    found: list[Mention] = []

    def add(kind: Kind, name: s.Name, defines: bool = False, feature: str = "") -> None:
        found.append(Mention(kind, name.text, name.span, item, defines, (), feature))

    def qualified(kind: Kind, name: s.Qualified, defines: bool = False) -> Iterator[Mention]:
        for number, (text, span) in enumerate(name.parts):
            own = kind if number == len(name.parts) - 1 else "namespace"
            is_need = own == "namespace" and kind == "resource"
            is_defining = defines if own == kind else is_need
            yield Mention(own, text, span, item, is_defining, name.key[:number])

    for part in s.walk(item):
        match part:
            case s.Class(name):
                add("class", name, True)
            case s.Inheritance(name) | s.Disabling(name):
                add("class", name)
            case s.Template(name):
                add("template", name, True)
            case s.NamedPath(name):
                add("path", name, True)
            case s.Resource(sign, resource):
                found += qualified("resource", resource, sign == "+")
            case s.Relation(_, left, right):
                found += (*qualified("node", left), *qualified("node", right))
            case s.Guarded(_, node):
                found += qualified("node", node)
            case s.Decoration(target):
                described.add(target)
            case s.Path(start, s.Qualified() as node):
                kind: Kind = "variable" if start == "variable" else "node"
                found += qualified(kind, node, part in described)
            case s.Var(variable):
                found += qualified("variable", variable)
            case s.Equation(left, right):
                for one, other in ((left, right), (right, left)):
                    if isinstance(one, s.Path) and one.steps and isinstance(one.steps[-1], s.Name):
                        features[other] = one.steps[-1].text
            case s.Pair(name, value):
                add("feature", name)
                features[value] = name.text
            case s.Choice(members):
                for member in members:
                    if isinstance(member, s.Name):
                        add("value", member, feature=features.get(part, ""))
            case s.MacroUse(name):
                add("path" if part in steps else "template", name)
        for step in part.steps if isinstance(part, s.Path | s.NamedPath) else ():
            if isinstance(step, s.Name):
                add("feature", step)
            else:
                steps.add(step)
    return sorted(found, key=lambda mention: mention.span)
