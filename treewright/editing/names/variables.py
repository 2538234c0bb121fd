"""One variable, as imports, `as` lists, exports and dots hand it from class to class."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import permutations

from treewright.editing.names.flow import export, handovers
from treewright.editing.names.index import Index
from treewright.editing.names.mentions import Mention, Slot

_Graph = Mapping[Slot, list[Slot]]


class Variables:
    def __init__(self, index: Index, mention: Mention) -> None:
        self._index = index
        self._mention = mention
        self._sources: _Graph = defaultdict(list)
        self._neighbours: _Graph = defaultdict(list)
        for program in index.programs if mention.program else ():
            for taker, giver in handovers(program):
                self._sources[taker].append(giver)
                self._neighbours[taker].append(giver)
                self._neighbours[giver].append(taker)
        # A dot on a call that may be of several classes names an export of each.
        dots: dict[object, list[Slot]] = defaultdict(list)
        for each in self._spelt({mention.text}):
            dots[each.span].append(each.slot)
        self._start = dots[mention.span]
        for first, second in (pair for slots in dots.values() for pair in permutations(slots, 2)):
            self._neighbours[first].append(second)

    def _spelt(self, names: Iterable[str]) -> list[Mention]:
        index, own = self._index, self._mention.program is None
        files = [f for f in index.files if str(f) == self._mention.span.file] if own else None
        if files is None:
            files = [f for f in index.files if any(str(f) in p.files for p in index.programs)]
        return [m for name in names for m in index.spelt(name, files) if m.kind == "variable"]

    def _partners(self, slot: Slot, name: str) -> Iterator[Slot]:
        """The exports of that name in the calls that a call of the slot's class is unified with."""
        for group in self._index.flow.meetings if slot.sort == "export" else ():
            if any(export(owner, slot.name) == slot for owner in group):
                yield from (export(owner, name) for owner in group if name in owner.scope.exports)

    def slots(self, *, under_other_names: bool) -> set[Slot]:
        found = set(queue := list(self._start))
        for slot in queue:  # It grows.
            for other in (*self._neighbours.get(slot, ()), *self._partners(slot, slot.name)):
                if other not in found and (under_other_names or other.name == slot.name):
                    found.add(other)
                    queue.append(other)
        return found

    def mentions(self, slots: set[Slot]) -> list[Mention]:
        return [each for each in self._spelt({slot.name for slot in slots}) if each.slot in slots]

    def declarations(self) -> list[Mention]:
        """Where it starts: in this class, or in those that it comes from."""
        found = set(queue := list(self._start))
        for slot in queue:  # It grows.
            new = [other for other in self._sources.get(slot, ()) if other not in found]
            found.update(new)
            queue += new
        return [each for each in self.mentions(found) if each.defines]

    def rival(self, slots: set[Slot], name: str) -> tuple[Slot, Mention | None] | None:
        """A slot that has this name already, where the variable would come to have it."""
        mentions = self._spelt([name])
        used = {each.slot: each for each in reversed(mentions)}
        for slot in sorted(slots, key=lambda slot: (slot != self._mention.slot, slot)):
            for other in (slot._replace(name=name), *self._partners(slot, name)):
                if other in used or other in self._neighbours:
                    return other, used.get(other)
        return None
