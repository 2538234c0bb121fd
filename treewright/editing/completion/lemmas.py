"""Completion in a lemma file."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from lexconverter.checks.hypertags import Hypertags
from lexconverter.text.fields import KEYS, Field, cut, entries_of
from lexconverter.text.syntax import WORD, is_word, open_brackets, words_of
from parser_core.features.values import Atoms
from parser_core.grammar import ANCHOR_ALIAS
from parser_core.lexical.entries import ANY_NAME
from parser_core.tokens import nfc
from parser_core.typography import ARROWS, STARS
from parser_core.wording import listing
from treewright.editing.completion import lexicons, vocabulary
from treewright.editing.completion.items import Item, Offer, escaped, items
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.offsets import Text
from treewright.project.roles import Role

_ENTRY = (
    "*ENTRY: ${1:lemma}\n*CAT: ${2:category}\n*SEM:\n*ACC: 1\n*FAM: ${3:family}\n"
    "*FILTERS: []\n*EX: {$4}\n*EQUATIONS:\n*COANCHORS:$0"
)
_HYPERTAG_ENTRY = "*ENTRY: ${1:lemma}\n*CAT: ${2:category}\n*FILTERS: [$0]"
_MOST_CALLERS = 100
"""Entries that are read for the values that they give to a macro."""
_FIELDS = {
    "ENTRY": ("the lemma", " $0"),
    "CAT": ("its category", " $0"),
    "SEM": ("macro calls", " $0"),
    "LAM": ("has no effect", " $0"),
    "ACC": ("the number of the sense", " ${0:1}"),
    "FAM": ("its family of trees", " $0"),
    "FILTERS": ("features of the tree's interface", " [$0]"),
    "EX": ("an example", " {$0}"),
    "EQUATIONS": ("node -> feature = value", "$0"),
    "COANCHORS": ("node -> word/category", "$0"),
}
_WITH_ARROWS = ("EQUATIONS", "COANCHORS")
_GLUED_ARROW = re.compile(f".*[{ARROWS}]")
_AFTER_ARROW = re.compile(rf"({WORD})\s*->\s*(?:({WORD})\s*([./])\s*)?\Z")


def offer(text: Text, knowledge: Knowledge, offset: int) -> Offer | None:
    if not (typing := lexicons.typing_at(text, offset)):
        return None
    if found := lexicons.includes(text, knowledge, offset, Role.MACROS):
        return found
    code, base, start, cursor = typing
    start -= code[start - 1 : start] == "*"
    if glued := _GLUED_ARROW.match(code, start, cursor):
        key = _Entry(knowledge, code, start, cursor, "").key
        start = glued.end() if key in _WITH_ARROWS else start
    typed = code[start:cursor]
    # The editor matches the keys with the star as it is in the file.
    star = text.text[base + start] if typed.startswith(("*", *STARS)) else ""
    entry = _Entry(knowledge, code, start, cursor, star)
    if star:
        return Offer(base + start, entry.keys())
    if code[code.rfind("\n", 0, start) + 1 : start].strip() or entry.is_unfinished():
        # The sign of a negated set stays.
        after_sign = start + (typed.startswith("~") and entry.negates())
        return Offer(base + after_sign, entry.content(text.position(offset)[0]))
    nodes = entry.content(0) if entry.key in _WITH_ARROWS else ()
    if re.search(r"\n\s*\n\s*\Z", entry.before):
        nodes = (item._replace(rank=20) for item in nodes)
    return Offer(base + start, [*nodes, *entry.keys(), lexicons.INCLUDE])


def _offered(trees: Hypertags, path: tuple[str, ...]) -> str:
    if names := trees.features.get(path):
        return f"[{', '.join(sorted(names))}]"
    return listing(sorted(trees.values.get(path, ())), "or")


class _Entry:
    """The one that the cursor is in, or after."""

    def __init__(self, knowledge: Knowledge, code: str, start: int, offset: int, star: str) -> None:
        self._knowledge = knowledge
        self._typed, self._rest = code[start:offset], code[offset : offset + 500]
        self._star = star
        first, last = next((p for p in cut(code) if p[0] < start <= p[1]), (0, 0))
        self._text = code[first:last]
        self._others = f"{code[first:start]} {code[offset:last]}"
        at = start - first
        entries = [each for each in entries_of(self._text) if each[0].start <= at]
        fields = entries[-1] if entries else []
        self._fields = {each.key: each for each in fields if each.key_range[0] != at}
        field = next((each for each in reversed(fields) if each.start <= at), None)
        self.key = field.key if field else ""
        self.before = self._text[field.start : at] if field else ""
        """The content of the field, up to the word at the cursor."""
        if self.key in _WITH_ARROWS:  # Nothing after a `→` shows yet that it is an arrow.
            self.before = re.sub(f"[{ARROWS}]", "->", self.before)

    def _word(self, key: str) -> str:
        field: Field | None = self._fields.get(key)
        words = words_of(self._text[field.start : field.end]) if field else []
        return words[0] if words else ""

    def is_unfinished(self) -> bool:
        """Whether the field must go on, even on a new line."""
        return bool(open_brackets(self.before)) or self.before.rstrip().endswith(("->", "=", "|"))

    def negates(self) -> bool:
        return not self._word("FAM") or len(open_brackets(self.before)) > 1

    def _trees(self) -> tuple[str, str]:
        """The family, and the category that stands for it if there is none."""
        return self._word("FAM"), self._word("CAT")

    def keys(self) -> Iterator[Item]:
        """The next one that the entry lacks comes first."""
        star = self._star
        has_colon = re.match(r"\s*:", self._rest)
        place = KEYS.index(self.key) if self.key in KEYS else -1
        for index, key in enumerate(KEYS):
            if key == "ENTRY" or key not in self._fields:
                rank = 2 + (len(KEYS) if key == "LAM" else (index - place - 1) % len(KEYS))
                detail, content = _FIELDS[key]
                snippet = None if has_colon else f"*{key}:{content}"
                yield Item(f"*{key}", "field", detail, rank, snippet, star + key)
        if not self._rest.partition("\n")[0].strip():
            rank = 1 if self.key in ("", "COANCHORS") else 15
            entry = _HYPERTAG_ENTRY if self._knowledge.has_hypertags else _ENTRY
            yield Item("entry", "snippet", "a new lemma entry", rank, entry, f"{star}entry")

    def content(self, line: int) -> Iterable[Item]:
        knowledge, is_first = self._knowledge, not self.before.strip()
        match self.key:
            case "ENTRY" if is_first:
                return self._lemmas()
            case "CAT" if is_first:
                return vocabulary.categories(knowledge, self._word("ENTRY"))
            case "FAM" if is_first:
                return vocabulary.families(knowledge, self._word("CAT"), line)
            case "SEM":
                return self._calls()
            case "FILTERS" if open_brackets(self.before):
                return self._filters()
            case "EQUATIONS":
                return self._equations()
            case "COANCHORS":
                return self._coanchors()
        return ()

    def _values(self) -> list[Item] | None:
        return lexicons.values(self._knowledge, self.before, self._others)

    def _lemmas(self) -> Iterator[Item]:
        """Those that forms name and that have no entry come first."""
        lexicon = self._knowledge.lexicon
        entered = {(name, model.cat) for name, _, model in lexicon.lemmas.rows()}
        for key in dict.fromkeys((name, model.cat) for _, name, model in lexicon.forms.rows()):
            yield Item(key[0], "lemma", key[1], int(key in entered))

    def _calls(self) -> Iterable[Item]:
        macros, lemmas = self._knowledge.macros, self._knowledge.lexicon.lemmas
        calls = [call for lemma in lemmas.models for call in lemma.calls]
        if not lexicons.in_brackets(self.before):
            found = [
                Item(name, "macro", "frame") for name in self._knowledge.lexicon.meanings.frames
            ]
            for name, macro in macros.items():
                parameters = [parameter.name for parameter in macro.parameters]
                stops = ", ".join(f"{escaped(p)} = ${n}" for n, p in enumerate(parameters, 1))
                snippet = None if self._rest.startswith("[") else f"{escaped(name)}[{stops}]"
                found.append(Item(name, "macro", f"[{', '.join(parameters)}]", snippet=snippet))
            return found or items((c.name for c in calls if c.name != self._typed), "macro")
        name = "".join(words_of(self.before.rpartition("[")[0])[-1:])
        arguments = [each for call in calls if call.name == name for each in call.arguments]
        if (values := self._values()) is not None:
            feature = lexicons.valued_feature(self.before)
            # A model lacks the first argument of its entries.
            entries = lemmas.where(lambda model: any(call.name == name for call in model.calls))
            own = (call for entry in islice(entries, _MOST_CALLERS) for call in entry.calls)
            arguments += [each for call in own if call.name == name for each in call.arguments]
            given = (each.value for each in arguments if each.name == feature)
            used = (atom for value in given if isinstance(value, Atoms) for atom in value.members)
            return values or items((atom for atom in used if atom != ANY_NAME), "value")
        taken = lexicons.given_features(self.before, self._rest)
        known = macros[name].parameters if name in macros else arguments
        return items((each.name for each in known if each.name not in taken), "feature")

    def _filters(self) -> Iterable[Item]:
        summary, path = self._knowledge.summary(*self._trees()), lexicons.path_into(self.before)
        trees = summary.hypertags if summary and self.negates() else Hypertags(())
        if (values := self._values()) is not None:
            path += (lexicons.valued_feature(self.before) or "",)
            if self.before.endswith("?"):
                return values
            if trees.features.get(path) and self.before.rstrip().endswith("="):
                return [Item("[]", "snippet", _offered(trees, path), snippet="[$0]")]
            own = trees.values.get(path, set()).difference(lexicons.chosen_values(self.before))
            return items(filter(is_word, sorted(own)), "value") or values
        given = lexicons.sisters(self.before, self._rest)
        names = trees.features.get(path, set()) if path or not summary else summary.interface
        found = [Item(n, "feature", _offered(trees, (*path, n))) for n in sorted(names - given)]
        return found or vocabulary.features(self._knowledge, given)

    def _equations(self) -> Iterable[Item]:
        if (values := self._values()) is not None:
            return values
        if arrow := _AFTER_ARROW.search(self.before):
            halves = [] if arrow[2] else items(("top.", "bot."), "keyword", 1)
            return [*vocabulary.features(self._knowledge), *halves]
        if re.search(rf"(?:->\s*(?:{WORD}\.)?|\n\s*|\A\s*){WORD}[^\S\n]+\Z", self.before):
            return ()  # An arrow or an equals sign is due.
        nodes, _ = self._knowledge.nodes(*self._trees())
        return [*items(nodes, "node"), Item(ANCHOR_ALIAS, "node", "the anchor")]

    def _coanchors(self) -> Iterable[Item]:
        knowledge, trees = self._knowledge, self._trees()
        if not (arrow := _AFTER_ARROW.search(self.before)):
            filled = words_of(" ".join(re.findall(rf"({WORD})\s*->", self.before)))
            return items((n for n in knowledge.nodes(*trees)[1] if n not in filled), "node")
        summary = knowledge.summary(*trees)
        wanted = summary.categories.get(nfc(arrow[1]), set()) if summary else set()
        if arrow[2]:
            own = {form.cat for form in knowledge.lexicon.readings(nfc(arrow[2]))}
            return items(sorted(wanted or own - {""}), "category") or vocabulary.categories(
                knowledge
            )
        fitting = {word for word, _, form in knowledge.lexicon.forms.rows() if form.cat in wanted}
        return (
            item._replace(rank=int(item.label not in fitting))
            for item in vocabulary.words(knowledge)
            if is_word(item.label)
        )
