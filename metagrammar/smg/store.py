"""The values of a description, with the places that wrote them. Unification can be undone."""

from typing import NamedTuple

from parser_core.features.graph import CLASHED, AllBut, meet
from parser_core.problems import Span

Constants = str | frozenset[str] | AllBut


class Site(NamedTuple):
    """Where something is written, and in which class."""

    span: Span
    owner: str


class Arc(NamedTuple):
    cell: "Cell"
    site: Site
    """The first mention of the feature."""


class Cell:
    """Without content, a variable. `site` is that of the value that narrowed it last."""

    __slots__ = ("content", "ref", "site")

    def __init__(self, site: Site, content: "Content" = None) -> None:
        self.site = site
        self.content = content
        self.ref: Cell | None = None

    def find(self) -> "Cell":
        cell = self
        while cell.ref is not None:
            cell = cell.ref
        return cell

    @property
    def arcs(self) -> dict[str, Arc]:
        content = self.find().content
        return content if isinstance(content, dict) else {}


Content = Constants | dict[str, Arc] | None


def spell(content: Content) -> str:
    if isinstance(content, AllBut):
        return f"~{spell(content.members)}"
    if isinstance(content, frozenset):
        return "|".join(sorted(content))
    return content if isinstance(content, str) else "a variable" if content is None else "[…]"


class ClashError(Exception):
    def __init__(self, feature: str, first: Cell, second: Cell) -> None:
        self.feature = feature
        self.values = [(spell(each.content), each.site) for each in (first, second)]


class Store:
    """After a `ClashError`, the caller undoes what was bound."""

    def __init__(self) -> None:
        self._changed: list[tuple[Cell, Content, Site]] = []
        self._grown: list[dict[str, Arc]] = []

    def mark(self) -> tuple[int, int]:
        return len(self._changed), len(self._grown)

    def undo(self, mark: tuple[int, int]) -> None:
        changed, grown = self._changed, self._grown
        for cell, content, site in reversed(changed[mark[0] :]):
            cell.ref, cell.content, cell.site = None, content, site
        for arcs in grown[mark[1] :]:
            arcs.popitem()
        del changed[mark[0] :], grown[mark[1] :]

    def _change(self, cell: Cell) -> None:
        self._changed.append((cell, cell.content, cell.site))

    def step(self, cell: Cell, name: str, site: Site, within: str) -> Cell:
        """The value of a feature, which is added if need be. `within` names the cell."""
        cell = cell.find()
        arcs = cell.content
        if arcs is None:
            self._change(cell)
            arcs = cell.content = {}
            cell.site = site
        elif not isinstance(arcs, dict):
            raise ClashError(within, cell, Cell(site, {}))
        if name not in arcs:
            arcs[name] = Arc(Cell(site), site)
            self._grown.append(arcs)
        return arcs[name].cell

    def unify(self, first: Cell, second: Cell, feature: str) -> None:
        pending = [(first, second, feature)]
        while pending:
            first, second, feature = pending.pop()
            first, second = first.find(), second.find()
            if first is second:
                continue
            if first.content is None and second.content is not None:
                first, second = second, first
            ours, theirs = first.content, second.content
            if isinstance(ours, dict) and isinstance(theirs, dict):
                for name, arc in theirs.items():
                    if name in ours:
                        pending.append((ours[name].cell, arc.cell, name))
                    else:
                        ours[name] = arc
                        self._grown.append(ours)
            elif isinstance(ours, dict | None) or isinstance(theirs, dict | None):
                if theirs is not None:
                    raise ClashError(feature, first, second)
            elif ours != theirs:
                common = meet(ours, theirs)
                if common == CLASHED:
                    raise ClashError(feature, first, second)
                if common != ours:
                    assert isinstance(common, str | frozenset | AllBut)
                    self._change(first)
                    first.content, first.site = common, second.site
            self._change(second)
            second.ref = first
