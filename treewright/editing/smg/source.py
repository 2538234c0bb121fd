"""An SMG file as an editor needs it: its names, its hierarchy, and which names are one."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from pathlib import Path

from metagrammar.smg import syntax as s
from metagrammar.smg.reader import read_smg
from metagrammar.smg.tokens import Token, scan
from parser_core.features.graph import Graph
from parser_core.problems import Span
from treewright.editing.smg.mentions import Kind, Mention, mentions_in
from treewright.project.workspace import Workspace

_SCOPED = ("node", "variable", "namespace")


def source_of(workspace: Workspace, path: Path) -> "Source":
    """Raises if the file cannot be read."""
    return workspace.sources.computed(
        path, "smg source", lambda: Source(workspace.text(path), str(path))
    )


class Source:
    def __init__(self, text: str, file: str) -> None:
        self.text, self.file = text, file
        self.document = read_smg(text, file)
        self.mentions = [each for item in self.document.items for each in mentions_in(item)]
        self.classes: dict[str, s.Class] = {}
        for each in self.document.classes:
            self.classes.setdefault(each.name.text, each)

    @cached_property
    def tokens(self) -> list[Token]:
        return list(scan(self.text, self.file))

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    def written(self, span: Span) -> str:
        lines = self.lines[span.line - 1 : span.end_line]
        lines[-1] = lines[-1][: span.end_column - 1]
        return "\n".join(lines)[span.column - 1 :]

    @cached_property
    def unread(self) -> list[Token]:
        """The words of the text that has an error. They may be names of any kind."""
        if not self.document.problems:
            return []
        read = {span for item in self.document.items for span in self.keywords(item)}
        read.update(each.span for each in self.mentions)
        return [t for t in self.tokens if t.kind in ("NAME", "STRING") and t.span not in read]

    def keywords(self, item: s.Item) -> Iterator[Span]:
        """Those that start an item, a node's description or a path."""
        words = {s.Class: "class", s.Template: "template", s.NamedPath: "path"}
        yield _start(item.span, words.get(type(item), "disable"))
        paths = (part for part in s.walk(item) if isinstance(part, s.Path))
        yield from (_start(each.span, each.start) for each in paths if each.start != "variable")

    def at(self, line: int, column: int) -> Mention | None:
        """A cursor after a name, or before its sigil, is on it."""
        near = [each for each in self.mentions if each.span.line == line]
        marked = (m for m in near if m.kind in ("variable", "template", "path"))
        return next((m for m in near if m.span.contains(line, column)), None) or next(
            (m for m in marked if m.span.contains(line, column + 1)), None
        )

    def class_at(self, line: int, column: int) -> s.Class | None:
        """The one that is named at the cursor, or else the one on whose lines it is."""
        if (mention := self.at(line, column)) and mention.kind == "class":
            return self.classes.get(mention.text)
        near = [c for c in self.document.classes if c.span.line <= line <= c.span.end_line]
        return next((c for c in near if c.span.contains(line, column)), next(iter(near), None))

    def of_kind(self, *kinds: Kind) -> Iterator[Mention]:
        return (each for each in self.mentions if each.kind in kinds)

    def parents(self, owner: s.Class) -> list[s.Class]:
        names = (each.parent.text for each in owner.statements if isinstance(each, s.Inheritance))
        return [self.classes[name] for name in dict.fromkeys(names) if name in self.classes]

    def heirs(self, owner: s.Class) -> list[s.Class]:
        return [each for each in self.classes.values() if owner in self.parents(each)]

    def lineage(self, owner: s.Class) -> list[s.Class]:
        """The class and its ancestors, the nearest first."""
        found, seen = [owner], {owner}
        for each in found:  # It grows.
            found += (parents := [p for p in self.parents(each) if p not in seen])
            seen.update(parents)
        return found

    def resources(self, owner: s.Class, sign: str) -> list[s.Qualified]:
        """With those that it inherits."""
        statements = (each for ancestor in self.lineage(owner) for each in ancestor.statements)
        return [x.name for x in statements if isinstance(x, s.Resource) and x.sign == sign]

    @cached_property
    def spaces(self) -> "Spaces":
        return Spaces(self)

    def identity(self, mention: Mention) -> Hashable:
        """The same for all the mentions of one name."""
        return self.spaces.cell(mention) if mention.kind in _SCOPED else mention[:2]

    def like(self, mention: Mention) -> list[Mention]:
        own = self.identity(mention)
        return [m for m in self.mentions if m[:2] == mention[:2] and self.identity(m) == own]


def _start(span: Span, word: str) -> Span:
    return span._replace(end_line=span.line, end_column=span.column + len(word))


class Spaces:
    """Two classes mean one node by a name if they may come to be in one tree.

    The names that a class sees are a feature structure, in which a namespace is a nested one. To
    supply a need unifies two of these. That overestimates, so what it keeps apart never meets.
    """

    def __init__(self, source: Source) -> None:
        self._graph = graph = Graph()
        self._cells: dict[tuple[s.Item, Kind, s.Key], int] = {}
        own: dict[s.Item, list[tuple[s.Key, str, int]]] = defaultdict(list)
        for each in source.of_kind("node", "variable", "namespace"):
            # A template is spelt out in whichever class uses it.
            if (key := self._key(each)) not in self._cells:
                self._cells[key] = graph.new()
                own[each.item].append((each.within, f"{each.kind} {each.text}", self._cells[key]))
        declarations = [item for item in own if not isinstance(item, s.Class)]
        self._spaces = {owner: graph.new(()) for owner in source.document.classes}
        suppliers: dict[str, list[tuple[s.Class, s.Key]]] = defaultdict(list)
        for owner, space in self._spaces.items():
            for item in (*source.lineage(owner), *declarations):
                for within, name, cell in own[item]:
                    graph.unify(self._inner(space, within), graph.new(((name, cell),)))
            for supply in source.resources(owner, "+"):
                suppliers[supply.key[-1]].append((owner, supply.key[:-1]))
        for owner, space in self._spaces.items():
            for need in source.resources(owner, "-"):
                for supplier, within in suppliers[need.key[-1]]:
                    outer = need.key[: max(0, len(need.key) - 1 - len(within))]
                    graph.unify(self._inner(space, outer), self._spaces[supplier])

    @staticmethod
    def _key(mention: Mention) -> tuple[s.Item, Kind, s.Key]:
        return mention.item, mention.kind, (*mention.within, mention.text)

    def _inner(self, space: int, namespaces: Iterable[str]) -> int:
        for name in namespaces:
            inner = self._graph.new(())
            self._graph.unify(space, self._graph.new(((f"space {name}", inner),)))
            space = inner
        return space

    def cell(self, mention: Mention) -> int:
        return self._graph.find(self._cells[self._key(mention)])

    def names(self, owner: s.Class, kind: Kind, within: s.Key) -> list[str]:
        """That the class may meet."""
        space: int | None = self._spaces[owner]
        for name in within:
            space = None if space is None else self._graph.arcs(space).get(f"space {name}")
        arcs = () if space is None else self._graph.arcs(space)
        return [name for sort, _, name in (arc.partition(" ") for arc in arcs) if sort == kind]
