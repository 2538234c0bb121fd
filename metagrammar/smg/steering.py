"""The features of a node that speak to the compiler, and not of language."""

from dataclasses import dataclass

from metagrammar.smg.store import Cell, Site, spell
from parser_core.grammar import NodeType
from parser_core.problems import Problem
from parser_core.wording import did_you_mean, listing, nearest, quoted

_ADJUNCTION = ("yes", "no", "strict", "atmostone")
STEERING: dict[str, tuple[str, ...]] = {
    "type": ("std", "subst", "anchor", "coanchor", "foot", "lex", "alternative", "sequence"),
    "optional": ("yes", "no"),
    "star": ("*", "yes", "no", "-"),
    "rank": ("first", "last"),
    "adj": _ADJUNCTION,
    "adjleft": _ADJUNCTION,
    "adjright": _ADJUNCTION,
    "id": (),
}
"""With their values. An `id` may be any constant."""

_CLOSED = {
    NodeType.STD: NodeType.NADJ,
    NodeType.ANCHOR: NodeType.NADJ_ANCHOR,
    NodeType.COANCHOR: NodeType.NADJ_COANCHOR,
}


@dataclass(slots=True)
class Steering:
    values: dict[str, str]
    sites: dict[str, Site]

    def place(self, name: str) -> tuple[Site, str]:
        return self.sites[name], f"{name}: {self.values[name]}"

    @property
    def type(self) -> NodeType:
        kind = NodeType(self.values.get("type", "std"))
        return _CLOSED.get(kind, kind) if self.forbids_adjunction else kind

    @property
    def forbids_adjunction(self) -> bool:
        get = self.values.get
        return get("adj") == "no" or get("adjleft") == get("adjright") == "no"


def read_steering(features: Cell, problems: list[Problem]) -> Steering:
    """A value that is not understood or not honoured gets a warning, and counts as absent."""
    found = Steering({}, {})
    for name, arc in features.arcs.items():
        if name not in STEERING:
            continue
        cell, allowed = arc.cell.find(), STEERING[name]
        if not isinstance(cell.content, str):
            message = (
                f"'{name}' must be one constant once the classes are crossed, "
                f"but it is {spell(cell.content)}, so it is ignored"
            )
            span = (arc if cell.content is None else cell).site.span
            problems.append(Problem("bad-value", "warning", message, span))
        elif allowed and cell.content not in allowed:
            near = nearest(cell.content, allowed)
            message = f"'{cell.content}' is no value of '{name}', and is ignored"
            message += did_you_mean(near) or f"; it may be {listing(quoted(allowed), 'or', 8)}"
            problems.append(Problem("bad-value", "warning", message, cell.site.span, (), near))
        else:
            found.values[name], found.sites[name] = cell.content, cell.site
    for name in ("adj", "adjleft", "adjright"):
        value = found.values.get(name, "yes")
        if found.type in _CLOSED and value != "yes":
            message = (
                f"'{name}: {value}' is not honoured, so adjunction here is optional, on either "
                "side; only 'adj: no' is, or 'adjleft: no' together with 'adjright: no'"
            )
            problems.append(Problem("unsupported", "warning", message, found.sites[name].span))
    return found
