"""A name where it is written: within its item, so that it can be cached, and within its file."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from metagrammar.language.program import Program
from metagrammar.language.statements import Place
from parser_core.problems import Span

Kind = Literal[
    "form",
    "lemma",
    "family",
    "class",
    "variable",
    "node",
    "feature",
    "type",
    "value",
    "macro",
    "include",
    "mutex",
    "keyword",
    "unread",
]
"""The last two are no names: a word of the format itself, and one in text that makes no sense."""

Spelling = Literal["name", "word", "entry", "string", "sentence", "axiom", "xml", "guess", "smg"]
"""The rules that hold at a place. A `name` is a metagrammar's and a `word` a lexicon's; an `entry`
may take quotes and a `string` has them; a `guess` stands in broken text."""


class Slot(NamedTuple):
    """What holds a value, or tells a name from others of its spelling."""

    sort: str
    name: str = ""
    owner: str = ""
    """A class, or `ENTRY`."""
    home: str = ""
    """Where that owner is. Items leave it empty."""


ENTRY = "*"
NOWHERE = Slot("")
NODE_NAME = Slot("node")
CATEGORY = Slot("feature", "cat")
MARK = Slot("feature", "mark")
WORD_MARKS = ("lex", "flex")
SEMANTICS = Slot("semantics")
FRAME = Slot("frame")
TEXT_MACRO = Slot("text macro")
FIELD_KINDS: dict[Slot, Kind] = {
    Slot("field", "form"): "form",
    Slot("field", "lemma"): "lemma",
    Slot("field", "family"): "family",
    Slot("field", "macro"): "macro",
}
"""The fields of a lexicon written as a metagrammar. What flows into one is a name of its kind."""


class Written(NamedTuple):
    kind: Kind
    text: str
    place: Place
    """Without sigil or quotes."""
    spelling: Spelling
    slot: Slot = NOWHERE
    """Of a value, what it is given to; of a variable, itself; of a lemma, its category."""
    defines: bool = False


@dataclass(slots=True, eq=False)
class Item:
    """A class, a declaration or an entry. Its lines count from 0."""

    written: list[Written] = field(default_factory=list)
    texts: set[str] = field(default_factory=set)
    last_line: int = 0
    flows: list[tuple[Slot, Slot]] = field(default_factory=list)
    """Pairs that may come to hold one value."""
    fixed_words: list[Written] = field(default_factory=list)
    """The constants that spell a `lex` node in the very statement that marks it."""
    spelt_marks: list[Written] = field(default_factory=list)
    """The marks of those statements."""

    def add(self, written: Written) -> None:
        self.written.append(written)
        self.texts.add(written.text)
        self.last_line = max(self.last_line, written.place.end_line)


class Block(NamedTuple):
    """An item where it stands."""

    item: Item
    file: str
    line: int
    program: Program | None = None

    def slot(self, slot: Slot) -> Slot:
        if not slot.owner:
            return slot
        if not self.program:
            return Slot(*slot[:3], f"{self.file}:{self.line}:{id(self.item)}")
        owner = self.program.classes.get(slot.owner)
        return Slot(*slot[:3], owner.file if owner else "")

    def mention(self, written: Written) -> "Mention":
        kind, text, (line, column, end_line, end_column), spelling, slot, defines = written
        span = Span(self.file, self.line + line, column, self.line + end_line, end_column)
        return Mention(kind, text, span, spelling, self.slot(slot), defines, self.program)

    def mentions(self) -> Iterator["Mention"]:
        return map(self.mention, self.item.written)


class Mention(NamedTuple):
    kind: Kind
    text: str
    span: Span
    spelling: Spelling
    slot: Slot
    defines: bool
    program: Program | None
    """A file that two metagrammars include has each mention twice."""
