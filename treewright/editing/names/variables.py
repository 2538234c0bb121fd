"""One variable, as imports, `as` lists, exports and dots hand it from class to class."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from metagrammar.language.program import Class, Program
from treewright.editing.knowledge.variables import bases
from treewright.editing.names.flow import export, variable
from treewright.editing.names.index import Index
from treewright.editing.names.mentions import Mention, Slot
from treewright.editing.names.programs import bound_classes


class Variables:
    def __init__(self, index: Index, mention: Mention) -> None:
        self._index = index
        self._mention = mention
        self._programs = index.programs if mention.program else []
        files = [file for program in self._programs for file in program.files]
        self._files = [Path(file) for file in dict.fromkeys(files or [mention.span.file])]
        self._bound = {each.name for program in self._programs for each in bound_classes(program)}
        self._heirs: dict[Class, list[tuple[Class, Mapping[str, str]]]] = defaultdict(list)
        for program in self._programs:
            for heir in program.classes.values():
                for base, names in bases(program, heir):
                    self._heirs[base].append((heir, names))
        # A dot on a call that may be of several classes names an export of each.
        places: dict[object, list[Slot]] = defaultdict(list)
        for each in self._spelt([mention.text]):
            places[each.span].append(each.slot)
        self._start = places[mention.span]
        self._dots = [slots for slots in places.values() if len(slots) > 1]

    def _spelt(self, names: Iterable[str]) -> list[Mention]:
        found = (each for name in names for each in self._index.spelt(name, self._files))
        return [each for each in found if each.kind == "variable"]

    def _owners(self, slot: Slot) -> Iterator[tuple[Program, Class]]:
        for program in self._programs:
            if (owner := program.classes.get(slot.owner)) and owner.file == slot.home:
                yield program, owner

    def _givers(self, slot: Slot) -> Iterator[Slot]:
        for program, owner in self._owners(slot):
            if slot.sort == "variable":
                for base, names in bases(program, owner):
                    yield from (export(base, a) for a, b in names.items() if b == slot.name)
            elif inner := owner.scope.exports.get(slot.name):
                yield variable(owner, inner)

    def _takers(self, slot: Slot) -> Iterator[Slot]:
        for _, owner in self._owners(slot):
            if slot.sort == "variable":
                exports = owner.scope.exports
                yield from (export(owner, a) for a, b in exports.items() if b == slot.name)
            else:
                for heir, names in self._heirs.get(owner, ()):
                    if slot.name in names:
                        yield variable(heir, names[slot.name])

    def _partners(self, slot: Slot, name: str) -> Iterator[Slot]:
        """The exports of that name in the calls that a call of the slot's class is unified with."""
        if slot.sort == "export" and slot.owner in self._bound:
            for group in self._index.flow.meetings:
                if any(export(owner, slot.name) == slot for owner in group):
                    yield from (export(each, name) for each in group if name in each.scope.exports)

    def _reach(self, steps: Callable[[Slot], Iterable[Slot]]) -> set[Slot]:
        found = set(queue := list(self._start))
        for slot in queue:  # It grows.
            new = set(steps(slot)) - found
            found |= new
            queue += new
        return found

    def slots(self, *, under_other_names: bool) -> set[Slot]:
        def neighbours(slot: Slot) -> Iterator[Slot]:
            others = [*self._givers(slot), *self._takers(slot), *self._partners(slot, slot.name)]
            others += [other for slots in self._dots if slot in slots for other in slots]
            return (each for each in others if under_other_names or each.name == slot.name)

        return self._reach(neighbours)

    def mentions(self, slots: set[Slot]) -> list[Mention]:
        return [each for each in self._spelt({slot.name for slot in slots}) if each.slot in slots]

    def declarations(self) -> list[Mention]:
        """Where it starts: in this class, or in those that it comes from."""
        return [each for each in self.mentions(self._reach(self._givers)) if each.defines]

    def is_private(self, slots: set[Slot]) -> bool:
        """Whether no other class or entry can see it, even one that has an error."""
        owners = (owner for slot in slots for _, owner in self._owners(slot))
        is_inside = all(slot.sort == "variable" for slot in slots)
        return is_inside and not any(owner.scope.is_partial for owner in owners)

    def rival(self, slots: set[Slot], name: str) -> tuple[Slot, Mention | None] | None:
        """A slot that has this name already, where the variable would come to have it."""
        used = {each.slot: each for each in reversed(self._spelt([name]))}
        for slot in sorted(slots, key=lambda slot: (slot != self._mention.slot, slot)):
            for other in (slot._replace(name=name), *self._partners(slot, name)):
                if other in used or any(self._givers(other)):
                    return other, used.get(other)
        return None
