"""The classes of a metagrammar with their names resolved: who inherits, needs and supplies what."""

from collections.abc import Iterable
from functools import cache

from metagrammar.language.graphs import components, reached, shortest_cycle
from metagrammar.smg import syntax
from metagrammar.smg.macros import Macros
from metagrammar.smg.store import Site
from metagrammar.smg.syntax import Key, Name
from parser_core.problems import Problem, Related
from parser_core.wording import did_you_mean, listing, nearest


class Program:
    def __init__(self, document: syntax.Document) -> None:
        self.document, self.file = document, document.file
        self.problems = list(document.problems)
        self.classes: dict[str, syntax.Class] = {}
        for each in document.classes:
            if (first := self.classes.setdefault(each.name.text, each)) is not each:
                message = f"the class '{each.name.text}' is defined already; this one is not used"
                related = (Related(first.name.span, "the first definition"),)
                self.problems.append(
                    Problem("duplicate-class", "warning", message, each.name.span, related)
                )
        self.macros = Macros(document, self.problems)
        self.parents: dict[str, list[str]] = {}
        self.heirs: dict[str, list[str]] = {name: [] for name in self.classes}
        self.constraints: dict[str, list[syntax.Statement]] = {}
        """Those of each class itself, with the macros written out."""
        self._damaged: set[str] = set()
        self._broken: set[str] = set()
        for name, each in self.classes.items():
            self._resolve(name, each)
        self._find_cycles()
        disablings = (item.name for item in document.items if isinstance(item, syntax.Disabling))
        self.disabled = self.with_heirs([each.text for each in disablings if self._exists(each)])
        self.broken = self.with_heirs(self._broken)
        """They lack an ancestor, and so give no trees."""
        self.damaged = self.with_heirs(self._damaged) | self.broken
        """An error has cost them a statement, or more."""
        idle = self.disabled | self.broken
        self.terminals = [n for n, heirs in self.heirs.items() if not heirs and n not in idle]
        """Those that take part."""
        self.problems = list(dict.fromkeys(self.problems))
        self.ancestry = cache(self._ancestry)
        self.resources = cache(self._resources)
        self.paths_in = cache(_paths_in)

    def _exists(self, name: Name) -> bool:
        if name.text not in self.classes:
            near = nearest(name.text, self.classes)
            message = f"there is no class '{name.text}'{did_you_mean(near)}"
            self.problems.append(Problem("unknown-class", "error", message, name.span, (), near))
        return name.text in self.classes

    def _resolve(self, name: str, written: syntax.Class) -> None:
        parents, constraints = self.parents[name], self.constraints[name] = [], []
        if written.is_damaged:
            self._damaged.add(name)
        for statement in written.statements:
            if isinstance(statement, syntax.Inheritance):
                if not self._exists(statement.parent):
                    self._broken.add(name)
                elif (parent := statement.parent.text) not in parents:
                    parents.append(parent)
                    self.heirs[parent].append(name)
            elif expanded := self.macros.expanded(statement):
                constraints.append(expanded)
            else:
                self._damaged.add(name)

    def _find_cycles(self) -> None:
        for component in components(self.parents):
            start = min(component, key=lambda name: self.classes[name].span)
            if len(component) == 1 and start not in self.parents[start]:
                continue
            self._broken.update(component)
            cycle = shortest_cycle(self.parents, start)
            steps = [
                Related(statement.parent.span, f"'{name}' inherits from '{parent}'")
                for name, parent in zip(cycle, [*cycle[1:], start], strict=True)
                for statement in self.classes[name].statements
                if isinstance(statement, syntax.Inheritance) and statement.parent.text == parent
            ]
            message = (
                f"a class cannot be its own ancestor, but {listing([s.message for s in steps])}"
            )
            self.problems.append(
                Problem("class-cycle", "error", message, steps[0].span, tuple(steps[1:20]))
            )

    def with_heirs(self, names: Iterable[str]) -> set[str]:
        return set(reached(self.heirs.__getitem__, names))

    def _ancestry(self, name: str) -> list[str]:
        """Each class after its parents, and last the class itself."""
        found, seen, stack = [], {name}, [(name, iter(self.parents[name]))]
        while stack:
            if (parent := next(stack[-1][1], None)) is None:
                found.append(stack.pop()[0])
            elif parent not in seen:
                seen.add(parent)
                stack.append((parent, iter(self.parents[parent])))
        return found

    def _resources(self, name: str) -> dict[tuple[str, Key], Site]:
        """With the inherited ones, by their sign and name."""
        found: dict[tuple[str, Key], Site] = {}
        for owner in self.ancestry(name):
            for each in self.constraints[owner]:
                if isinstance(each, syntax.Resource):
                    found.setdefault((each.sign, each.name.key), Site(each.name.span, owner))
        return found


def _paths_in(guard: syntax.Guarded) -> list[syntax.Path]:
    return [part for part in syntax.walk(guard) if isinstance(part, syntax.Path)]
