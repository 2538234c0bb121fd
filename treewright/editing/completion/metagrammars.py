"""Completion in a metagrammar, and above all in its classes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from metagrammar.language.loading import load_program
from metagrammar.language.program import Class, Program
from metagrammar.language.reading.splitting import split
from metagrammar.language.reading.tokens import NAME_PART, Token, in_context, masked, scan
from parser_core.problems import TreewrightError
from treewright.editing.completion import declarations, vocabulary
from treewright.editing.completion.items import Item, Offer, include_offer, items, word_start
from treewright.editing.completion.nesting import Bracket, open_brackets
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.knowledge.usage import usage
from treewright.editing.knowledge.variables import called, origins
from treewright.editing.metagrammars import program_around
from treewright.editing.offsets import Text, with_plain_blanks
from treewright.project.metagrammars import is_metagrammar

_PART = re.compile(rf"{NAME_PART}|-").match
_NAMES = ("NAME", "VARIABLE")
_SECTIONS = ("import", "export", "declare")
_FIELDS = {"<lemma>": ("entry", "cat", "fam", "sem"), "<morpho>": ("morph", "lemma", "cat")}
_NODE = Item("node (…) […]", "snippet", "", 1, "node ${1:?X} ($2) [cat=$3]", "node")


def offer(text: Text, knowledge: Knowledge, offset: int) -> Offer | None:
    if found := include_offer(text, knowledge, offset, is_metagrammar):
        return found
    source = with_plain_blanks(text.text)
    if masked(f"{source[:offset]}x{source[offset:]}")[offset] != "x":
        return _in_string(text, knowledge, offset)
    start = word_start(source, offset, _PART)
    if source[start - 1 : start + 1] == "<-" and start < offset:
        start += 1
    elif source[start - 1 : start] in ("?", "!", "<"):
        start -= 1
    program = _program(text, knowledge)
    chunk = next(reversed(split(source[:start])), None)
    first = text.offset(chunk.line, chunk.column) if chunk else start
    tokens = in_context(scan(source[first:start]))
    on_new_line = not source[text.line_start(start) : start].strip()
    if not (chunk and chunk.kind == "item" and tokens):
        return Offer(start, declarations.item_starts(program))
    if tokens[0].kind != "class":
        return Offer(start, declarations.in_declaration(program, tokens, on_new_line))
    following = (each for each in split(source) if each[2:4] > text.position(offset))
    end = next((text.offset(each.line, each.column) for each in following), len(source))
    place = _InClass(knowledge, program, tokens, source[start:offset], source[offset:end])
    return Offer(start, place.items(on_new_line))


def _program(text: Text, knowledge: Knowledge) -> Program:
    with suppress(TreewrightError):
        return program_around(knowledge.workspace, text.path)
    # A new file, which is empty or has only its first letters, declares nothing.
    return load_program(str(text.path), lambda _: "class Empty", fragment=True)


def _in_string(text: Text, knowledge: Knowledge, offset: int) -> Offer | None:
    line = text.line_before(offset)
    typed = re.fullmatch(r'[^%]*\blemma\s*<-\s*"([^"]*)', line)
    return Offer(offset - len(typed[1]), vocabulary.lemmas(knowledge)) if typed else None


def _bare(token: Token) -> str:
    return token.text.lstrip("?!")


class _InClass:
    """The class that is being typed seldom parses, so its own names are read from its tokens."""

    def __init__(
        self, knowledge: Knowledge, program: Program, tokens: list[Token], typed: str, rest: str
    ) -> None:
        self._knowledge, self._program, self._tokens = knowledge, program, tokens
        self._typed, self._rest = typed, rest
        self._all = tokens + in_context(scan(re.sub(rf"\A{NAME_PART}*", "", rest)))
        self._name = next((token.text for token in tokens if token.kind == "NAME"), "")
        owner = program.classes.get(self._name)
        self._owner = owner if owner and owner.file == str(knowledge.path) else None

    def items(self, on_new_line: bool) -> Iterable[Item]:
        stack, last = open_brackets(self._tokens), self._tokens[-1]
        if last.kind == ".":
            return self._exports(self._dotted(len(self._tokens) - 2))
        if not stack and any(token.kind == "{" for token in self._tokens):
            return declarations.item_starts(self._program) if on_new_line else ()
        if not stack:
            return self._in_header(on_new_line)
        found = self._in_bracket(stack[-1], last)
        if self._typed.startswith(("?", "!")):
            return (item for item in found if item.kind == "variable")
        return found

    def _section(self, keyword: str) -> list[Token]:
        """The tokens of a part of the header."""
        found, inside = [], False
        for token in self._all:
            if token.kind == "{":
                break
            if token.kind in ("class", *_SECTIONS):
                inside = token.kind == keyword
            elif inside:
                found.append(token)
        return found

    def _in_header(self, on_new_line: bool) -> Iterator[Item]:
        if not self._name:
            return
        last = self._tokens[-1].kind
        section = next((t.kind for t in reversed(self._tokens) if t.kind in _SECTIONS), "")
        if section == "import":
            yield from self._classes(0)
        elif section == "export":
            listed = {_bare(token) for token in self._section("export")}
            yield from (i for i in self._variables() if i.label.lstrip("?!") not in listed)
        elif section == "declare":
            known = {item.label.lstrip("?!") for item in self._variables()}
            used = (token for token in self._all if token.kind == "VARIABLE")
            after_dots = {
                b.text for a, b in zip(self._all, self._all[1:], strict=False) if a.kind == "."
            }
            names = (t.text for t in used if _bare(t) not in known and t.text not in after_dots)
            yield from (self._variable(name, "not declared yet") for name in names)
        if last not in _SECTIONS and not self._typed.startswith(("?", "!")):
            later = _SECTIONS[_SECTIONS.index(section) + 1 :] if section else _SECTIONS
            yield from items(later, "keyword", int(not on_new_line))
            yield from items(["as"] if section == "import" and last == "]" else [], "keyword", 2)

    def _variable(self, spelt: str, detail: str, rank: int = 1) -> Item:
        name, sigil = spelt.lstrip("?!"), self._typed[:1]
        if sigil in ("?", "!"):
            return Item(sigil + name, "variable", detail, rank)
        return Item(spelt, "variable", detail, rank, typed_as=name)

    def _variables(self) -> Iterator[Item]:
        own = [*self._section("class")[1:], *self._section("declare")]
        yield from (
            self._variable(t.text, "") for t in own if t.kind in _NAMES and t.text != self._name
        )
        if owner := self._owner:
            for name in dict.fromkeys(n for names in owner.scope.inherited for n in names.values()):
                if found := origins(self._program, owner, name):
                    home, declared = found[-1]
                    yield self._variable(declared.sigil + name, f"from {home.name}")

    def _classes(self, rank: int) -> Iterator[Item]:
        has_brackets = re.match(r"\s*\[", self._rest)
        for name, other in self._program.classes.items():
            if name != self._name:
                parameters = [each.sigil + each.text for each in other.syntax.parameters]
                stops = ", ".join(f"${{{n}:{each}}}" for n, each in enumerate(parameters, 1))
                snippet = None if has_brackets else f"{name}[{stops}]"
                yield Item(name, "class", f"[{', '.join(parameters)}]", rank, snippet)

    def _dotted(self, index: int) -> list[Class]:
        """The classes that the path which ends with this token stands for."""
        program, first = self._program, index
        while first > 1 and self._tokens[first - 1].kind == ".":
            first -= 2
        head, *steps = map(_bare, self._tokens[first : index + 1 : 2])
        found = called(program, self._owner, head) if self._owner else []
        for left, equals, right in zip(self._all, self._all[1:], self._all[2:], strict=False):
            if _bare(left) == head and equals.kind == "=" and right.text in program.classes:
                found.append(program.classes[right.text])
        for step in steps:
            found = [c for b in found for c in called(program, b, b.scope.exports.get(step, ""))]
        return found

    def _exports(self, classes: Iterable[Class]) -> Iterator[Item]:
        for other in classes:
            yield from (self._variable(n, f"from {other.name}") for n in other.scope.exports)

    def _in_bracket(self, bracket: Bracket, last: Token) -> Iterable[Item]:
        program = self._program
        feature = self._tokens[-2].text if last.kind in ("=", "<-") else bracket.owner
        match bracket.content:
            case "renamings":
                base = program.classes.get(bracket.owner)
                return self._exports([base] if base and last.kind != "=" else [])
            case "arguments":
                is_header = bracket.owner == self._name
                return () if is_header else [*self._variables(), *self._constants()]
            case "values":
                return declarations.values(program, feature) or self._constants()
            case "features" | "properties" if last.kind == "=":
                return [*declarations.values(program, feature), *self._variables()]
            case "features" | "properties" if last.kind in ("[", "(", ","):
                wanted = "feature" if bracket.content == "features" else "property"
                return declarations.features(program, wanted, bracket.owner, self._typed)
            case "frame":
                return self._in_frame(last)
            case "children" | "statements":
                return self._in_statement(bracket, last)
        return ()

    def _constants(self) -> list[Item]:
        features = self._program.features
        found = (item for name in features for item in declarations.values(self._program, name))
        return [item._replace(rank=3) for item in found if not item.label.isdigit()]

    def _in_frame(self, last: Token) -> list[Item]:
        attributes = usage(self._program, in_frames=True)
        if last.kind == ":":
            values = sorted(attributes.get(self._tokens[-2].text, ()))
            return [*self._variables(), *items(values, "value", 2)]
        types = declarations.frame_types(self._program, 2 * (last.kind == ","))
        return types + items(sorted(attributes.keys() - {self._typed}), "feature", 1)

    def _in_statement(self, bracket: Bracket, last: Token) -> Iterable[Item]:
        dimension = bracket.dimension
        if last.kind == "<-":
            return self._field_values(self._tokens[-2].text)
        if dimension == "<lemma>" and (found := self._in_lemma_clause()) is not None:
            return found
        if last.kind == "=":
            return [*self._variables(), *self._classes(2), *self._constants()]
        if bracket.content == "children" and last.kind != "node":
            return [Item("node", "keyword"), _NODE]
        if last.kind not in ("{", "{|", "(", ";", "|"):
            return () if last.kind in (*_NAMES, "]", ")", "}") else self._variables()
        if dimension == "<syn>":
            return [Item("node", "keyword"), _NODE, *self._variables()]
        if dimension in _FIELDS:
            fields = [Item(name, "field", snippet=f"{name} <- $0") for name in _FIELDS[dimension]]
            if dimension == "<lemma>":
                return fields + items(("equation", "filter", "coanchor"), "keyword", 1)
            return fields + [Item(name, "feature", rank=1) for name in self._knowledge.features()]
        if dimension:
            return self._variables()
        is_tag = self._typed.startswith("<")
        tags = [
            Item(f"<{name}>", "keyword", "", 0, f"<{name}>{{ $0 }}", None if is_tag else name)
            for name in declarations.DIMENSIONS
        ]
        return tags if is_tag else [*tags, *self._variables(), *self._classes(2)]

    def _field(self, name: str) -> str:
        """The value of a field of the class's `<lemma>`."""
        triples = zip(self._all, self._all[1:], self._all[2:], strict=False)
        values = (c for a, b, c in triples if (a.text, b.kind) == (name, "<-"))
        return next(
            (each.text.strip('"') for each in values if each.kind in ("NAME", "STRING")), ""
        )

    def _field_values(self, field: str) -> Iterable[Item]:
        knowledge = self._knowledge
        if field == "fam":
            return vocabulary.families(knowledge, self._field("cat"))
        if field == "sem":
            used = (call.name for lemma in knowledge.lexicon.lemmas.models for call in lemma.calls)
            defined = (*knowledge.macros, *knowledge.lexicon.meanings.frames)
            return items(sorted({*defined, *used} - {self._typed}), "macro")
        if field == "cat":
            return vocabulary.categories(knowledge)
        if field == "lemma":
            return (
                item._replace(label=f'"{item.label}"', typed_as=item.label)
                for item in vocabulary.lemmas(knowledge, self._field("morph"))
            )
        return items(knowledge.values(field), "value")

    def _in_lemma_clause(self) -> Iterable[Item] | None:
        """In an equation, a filter or a coanchor; None elsewhere."""
        knowledge = self._knowledge
        start = max(
            n for n, token in enumerate(self._tokens) if token.kind in ("{", ";", "|", "{|")
        )
        clause: Sequence[str] = [token.text for token in self._tokens[start + 1 :]]
        match clause:
            case ["equation"]:
                return items([*knowledge.nodes(self._field("fam"))[0], "anc"], "node")
            case ["coanchor"]:
                return items(knowledge.nodes(self._field("fam"))[1], "node")
            case ["filter"] | ["equation", _, "->"]:
                return vocabulary.features(knowledge)
            case ["filter" | "equation", *_, feature, "="]:
                return items(knowledge.values(feature), "value")
            case ["coanchor", *_, "/"]:
                return vocabulary.categories(knowledge)
        return None
