"""Which mentions of one spelling mean the same thing."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from pathlib import Path

from metagrammar.compiler.reach import reached
from metagrammar.language import statements as s
from metagrammar.language.outline import walk
from metagrammar.language.program import Class, Program
from treewright.editing.metagrammars import class_at
from treewright.editing.names.index import Index, mention_at
from treewright.editing.names.mentions import FRAME, NODE_NAME, TEXT_MACRO, Mention
from treewright.editing.names.variables import Variables
from treewright.project.metagrammars import is_metagrammar
from treewright.project.workspace import Workspace


def references(
    workspace: Workspace, path: Path, line: int, column: int, others: Iterable[Path] = ()
) -> list[Mention]:
    """In file order, with the definitions. `others` are paths in further projects to look in."""
    found = mention_at(workspace, path, line, column, others)
    return each_once(mentions_of(*found)) if found else []


def each_once(mentions: Iterable[Mention]) -> list[Mention]:
    return sorted({each.span: each for each in mentions}.values(), key=lambda each: each.span)


def mentions_of(index: Index, mention: Mention) -> list[Mention]:
    if mention.kind == "variable":
        variables = Variables(index, mention)
        return variables.mentions(variables.slots(under_other_names=True))
    if mention.kind == "include":
        target = index.target(mention)
        return [each for each in index.includes() if index.target(each) == target]
    spelt = index.spelt(mention.text, _files_for(index, mention))
    return Senses(index, spelt).like(mention)


def _files_for(index: Index, mention: Mention) -> list[Path]:
    """To read a suite takes all the words of its project, and it has only forms and categories."""
    if {"form", "value"}.intersection(index.kinds(mention)):
        return index.files
    suites = {path for part in index.parts for path in part.suites}
    return [path for path in index.files if path not in suites]


class Senses:
    """Two mentions of one spelling are one name if they share a sense, directly or not."""

    def __init__(self, index: Index, mentions: Sequence[Mention]) -> None:
        self._index = index
        self._mentions = mentions
        self._categories = {
            cat
            for each in mentions
            if "lemma" in index.kinds(each)
            for cat in _categories(each) or [""]
        }
        # Nothing says which features the variables of compiled trees connect.
        self._is_opaque = not all(map(is_metagrammar, index.grammars))

    def like(self, mention: Mention) -> list[Mention]:
        rest = [(m, {m.span, *self.of(m)}) for m in self._mentions if m.text == mention.text]
        senses, size = {mention.span, *self.of(mention)}, 0
        while size < (size := len(senses)):
            for _, own in rest:
                if not senses.isdisjoint(own):
                    senses |= own
        names = (each for each, own in rest if not senses.isdisjoint(own))
        return [each for each in names if each.kind not in ("keyword", "unread")]

    def of(self, mention: Mention) -> Iterator[Hashable]:
        index, program, slot = self._index, mention.program, mention.slot
        parts, main = index.parts_of(mention.span.file), program and program.file
        for kind in index.kinds(mention):
            match kind:
                case "class":
                    yield kind, main
                    if program and _is_macro(program, mention.text):
                        yield from (("macro", part) for part in parts)
                case "family":
                    yield from (("class", str(each)) for part in parts for each in part.grammars)
                    yield from ((kind, part) for part in parts)
                case "macro" if slot == TEXT_MACRO:
                    yield slot, main
                case "form" | "macro":
                    yield from ((kind, part) for part in parts)
                case "lemma":
                    categories = _categories(mention) or self._categories
                    yield from ((kind, part, cat) for part in parts for cat in categories)
                case "type" if slot == FRAME:
                    yield slot
                case "type" | "mutex":
                    yield kind, main
                case "value" if self._is_opaque:
                    yield kind
                case "value" | "node":
                    yield "value", index.flow.root(slot)
                case "feature":
                    yield kind


def _is_macro(program: Program, name: str) -> bool:
    """A lemma's `sem` names a class under `semantics`, or one of a metagrammar of frames."""
    if any(each.name == name for each in program.macro_classes):
        return True
    return program.dimensions & {"frame", "syn", "lemma"} == {"frame"} and name in program.classes


def class_around(mention: Mention) -> Class | None:
    return class_at(mention.program, mention.span) if mention.program else None


def field_values(mention: Mention, field: str) -> list[str]:
    """What the class of a mention writes in a field; nothing, unless it is all constants."""
    owner = class_around(mention)
    if not owner or not mention.program:
        return []
    found = []
    for each in reached(mention.program.classes, [owner.name]):
        for part in walk(each.syntax.body):
            if isinstance(part, s.Field) and part.name.text == field:
                value = part.value
                if not isinstance(value, s.Name | s.Constant) or value.text in each.scope.variables:
                    return []
                found.append(value.text)
    return found


def _categories(lemma: Mention) -> list[str]:
    """None if it may be of any."""
    return [lemma.slot.name] if lemma.slot.sort == "category" else field_values(lemma, "cat")


def definitions_of(index: Index, mention: Mention) -> list[Mention]:
    if mention.kind == "variable":
        return each_once(Variables(index, mention).declarations())
    same, kinds = mentions_of(index, mention), index.kinds(mention)
    found = [each for each in same if each.defines]
    if "node" in kinds:
        # From the place that names a node to its declaration, and from anywhere else to the place.
        declared = [each for each in found if each.slot != NODE_NAME]
        naming = [each for each in found if each.slot == NODE_NAME]
        naming += [each for each in same if each.slot.sort in ("parameter", "equation")]
        found = (declared or naming) if mention in naming else (naming or declared)
    elif "form" in kinds:
        found = found or [each for each in same if each.spelling != "sentence"]
        found += fixed_words(index, mention.text) if mention.spelling == "sentence" else []
    elif "lemma" in kinds:
        found += [
            each
            for each in same
            if each.slot.sort == "parameter" and each.program and "lemma" in each.program.dimensions
        ]
    return each_once(found)


def fixed_words(index: Index, word: str) -> list[Mention]:
    """Where a tree of the project's metagrammar plainly has the word."""
    blocks = (block for block in index.grammar_blocks(index.parts) if block.item.fixed_words)
    return [b.mention(each) for b in blocks for each in b.item.fixed_words if each.text == word]
