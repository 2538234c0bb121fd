"""Which features, types and variables may come to hold the same value.

It overestimates, so two constants that it keeps apart can never meet. That is how the case `nom`
is told from the mode `nom`, and how an argument of a class is known for a node name or a lemma.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from metagrammar.language.program import Class, Program
from treewright.editing.knowledge.variables import bases
from treewright.editing.names.mentions import FIELD_KINDS, Block, Kind, Slot


def variable(owner: Class, name: str) -> Slot:
    return Slot("variable", name, owner.name, owner.file)


def export(owner: Class, name: str) -> Slot:
    return Slot("export", name, owner.name, owner.file)


def _handovers(program: Program) -> Iterator[tuple[Slot, Slot]]:
    """Each variable with the export that it comes from, and each export with its variable."""
    for owner in program.classes.values():
        for outer, inner in owner.scope.exports.items():
            yield export(owner, outer), variable(owner, inner)
        for base, names in bases(program, owner):
            for outer, inner in names.items():
                yield variable(owner, inner), export(base, outer)


class Flow:
    def __init__(self, programs: Sequence[Program], blocks: Iterable[Block]) -> None:
        self._parents: dict[Slot, Slot] = {}
        fields, calls = [], set()
        for block in blocks:
            for first, second in block.item.flows:
                first, second = block.slot(first), block.slot(second)
                if second in FIELD_KINDS:  # Lemmas that fill one field do not meet there.
                    fields.append((first, FIELD_KINDS[second]))
                    continue
                self._join(first, second)
                if second.sort == "call":
                    calls.add(second)
        for program in programs:
            for first, second in _handovers(program):
                self._join(first, second)
        self.meetings = self._meet(programs, calls)
        """Groups of classes whose calls may be unified, and with them the exports of one name."""
        self._fields: dict[Slot, set[Kind]] = defaultdict(set)
        for slot, kind in fields:
            self._fields[self.root(slot)].add(kind)
        self._featured = {self.root(s) for s in self._parents if s.sort in ("feature", "node")}

    def _meet(self, programs: Sequence[Program], calls: set[Slot]) -> list[list[Class]]:
        classes = {
            slot: owner
            for slot in sorted(calls)
            for program in programs
            if (owner := program.classes.get(slot.owner)) and owner.file == slot.home
        }
        while True:
            groups: dict[Slot, list[Class]] = defaultdict(list)
            for slot, owner in classes.items():
                groups[self.root(slot)].append(owner)
            size = len(self._parents), sum(k != v for k, v in self._parents.items())
            for group in groups.values():
                firsts: dict[str, Slot] = {}
                for slot in (
                    export(owner, name) for owner in group for name in owner.scope.exports
                ):
                    self._join(firsts.setdefault(slot.name, slot), slot)
            if size == (len(self._parents), sum(k != v for k, v in self._parents.items())):
                return [group for group in groups.values() if len(group) > 1]

    def _join(self, first: Slot, second: Slot) -> None:
        first, second = self.root(first), self.root(second)
        self._parents[first] = self._parents.setdefault(second, second)

    def root(self, slot: Slot) -> Slot:
        """The same for all slots that may share a value."""
        parents = self._parents
        while (parent := parents.get(slot, slot)) != slot:
            parents[slot] = parents[parent]
            slot = parents[slot]
        return slot

    def meets(self, first: Slot, second: Slot) -> bool:
        return self.root(first) == self.root(second)

    def kinds(self, slot: Slot) -> list[Kind]:
        """What a constant that is given to this slot is."""
        if slot in FIELD_KINDS:
            return [FIELD_KINDS[slot]]
        root = self.root(slot)
        kinds = sorted(self._fields.get(root, ()))
        if slot.sort == "feature" or not kinds:
            return ["value"]
        return [*kinds, "value"] if root in self._featured else kinds
