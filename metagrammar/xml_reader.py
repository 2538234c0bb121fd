"""Reads the grammar XML of XMG-1 and XMG-2, one family at a time; and lexical frames."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from lexconverter.decoding import is_xml
from lexconverter.xml_reading import (
    Element,
    ElementReader,
    Excerpt,
    XmlEntryError,
    excerpts,
    first_tags,
    misspelt_entries,
    require_well_formed,
    unescaped,
)
from metagrammar import factorised_xml
from metagrammar.furcation_xml import as_declared
from metagrammar.xml_roots import declaration, is_parser_output
from parser_core import limits
from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure, Value
from parser_core.grammar import (
    ANCHORS,
    Dominance,
    Family,
    Formula,
    FrameSemantics,
    Grammar,
    Literal,
    LoadedFamily,
    Node,
    NodeType,
    Relation,
    TreeSchema,
)
from parser_core.lexicon import LexicalFrame
from parser_core.problems import Problem, Span, TreewrightError
from parser_core.tokens import nfc
from parser_core.wording import counted

GRAMMAR_AS_FRAMES = "expected lexical frames, but this is a grammar: all its frames belong to trees"

_FAMILY = re.compile(r"<!--.*?-->|<family\s*>([^<]*)</family\s*>", re.DOTALL)
_VALUE = re.compile(r"""value\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_FRAME = re.compile(r"<frame\s*>\s*<(?!/)")
_DEEPEST_TREE = 150
"""A description of XMG may have so many nodes, all in one line."""
_ANCHOR = re.compile(r"""<node\s[^>]*type\s*=\s*["'](?:anchor|nadjanc)["']""")
_XMG2_LABEL = re.compile(r"""["']@AVM\d""")
_NODE_TYPES = {kind.value: kind for kind in NodeType} | {"none": NodeType.STD, "flex": NodeType.LEX}
_OTHER_KINDS = {
    "lemmas": "a lemma lexicon",
    "morphs": "a form lexicon",
    "type_info": "a type hierarchy",
    "parses": "a list of parses",
    "rcg": "an RCG",
}


def read_grammar(text: str, file: str) -> Grammar:
    """Index the families. Raises if the file as a whole is no grammar."""
    if not text.strip():
        raise TreewrightError("the grammar file is empty", Span.start_of(file))
    _require_entries(text, file, "a grammar")
    if "<node" not in text:
        raise TreewrightError("expected a grammar, but this XML has no trees", Span.start_of(file))
    entries, problems = _by_family(text, file, "entry", "mcset")
    families = {
        name: Family(
            name, members[0].span, partial(_load, name, members), cache(partial(_atoms, members))
        )
        for name, members in entries.items()
    }
    is_factorised = declaration(text, file, "factorised", factorised_xml.VERSION) is not None
    return as_declared(Grammar(families, problems, by_hypertags=is_factorised), text, file)


class FrameFile(NamedTuple):
    families: dict[str, list[LexicalFrame]]
    problems: list[Problem]


def read_frames(text: str, file: str) -> FrameFile:
    """Lexical frames are grammar XML whose trees, if any, do not count. Raises for other files."""
    whole = Span.start_of(file)
    if not text.strip():
        raise TreewrightError("expected lexical frames, but the file is empty", whole)
    _require_entries(text, file, "lexical frames")
    if not _FRAME.search(text):
        raise TreewrightError("expected lexical frames, but this XML has none", whole)
    entries, problems = _by_family(text, file, "entry")
    texts = (text[each.start : each.end] for members in entries.values() for each in members)
    if entries and all(_ANCHOR.search(each) for each in texts if _FRAME.search(each)):
        raise TreewrightError(GRAMMAR_AS_FRAMES, whole, "wrong-kind")
    families: dict[str, list[LexicalFrame]] = {name: [] for name in entries}
    for name, members in entries.items():
        for excerpt in members:
            try:
                families[name].append(_EntryReader(excerpt, problems).lexical_frame(name))
            except XmlEntryError as error:
                problems.append(error.problem(f"; this frame of '{name}' is left out"))
    return FrameFile(families, problems)


def _require_entries(text: str, file: str, expected: str) -> None:
    whole = Span.start_of(file)
    if not is_xml(text):
        message = f"expected {expected} in XMG's XML, but this is not XML"
        raise TreewrightError(f"{message}; other formats go by their suffix, such as .mg", whole)
    for tag in first_tags(text, 2):
        if tag in _OTHER_KINDS:
            raise TreewrightError(f"expected {expected}, but this is {_OTHER_KINDS[tag]}", whole)
    if is_parser_output(text):
        raise TreewrightError(f"expected {expected}, but this is a parser's output", whole)
    require_well_formed(text, file)


def _by_family(text: str, file: str, *tags: str) -> tuple[dict[str, list[Excerpt]], list[Problem]]:
    entries: dict[str, list[Excerpt]] = {}
    found = list(excerpts(text, file, *tags))
    problems = misspelt_entries(text, file, found, *tags)
    for excerpt in found:
        entries.setdefault(_family_name(excerpt), []).append(excerpt)
    if nameless := entries.get(""):
        message = f"{counted(len(nameless), 'entry has', 'entries have')} no <family>"
        problems.append(Problem("no-family", "warning", message, nameless[0].span))
    return entries, problems


def _heads(mcset: Element) -> list[Element]:
    """Unless one is marked: the entries with an anchor, or else those with a word."""
    entries = mcset.findall("entry")
    if marked := [entry for entry in entries if entry.get("type") == "anc"]:
        return marked
    if len(entries) == 1:
        return entries
    for kinds in (ANCHORS, (NodeType.LEX,)):
        if found := [
            entry
            for entry in entries
            if entry.get("type") != "noanc"
            and any(_NODE_TYPES.get(node.get("type", "")) in kinds for node in entry.iter("node"))
        ]:
            return found
    return []


def _family_name(excerpt: Excerpt) -> str:
    """That of a tuple is its head's. The XML is parsed only if its entries differ in it."""
    if not excerpt.document.startswith("<mcset", excerpt.start):
        return next(_family_names(excerpt), "")
    names = list(dict.fromkeys(_family_names(excerpt)))
    if len(names) > 1:
        with suppress(XmlEntryError):
            for head in _heads(ElementReader(excerpt).root):
                return nfc(head.findtext("family", "").strip())
    return names[0] if names else ""


def _family_names(excerpt: Excerpt) -> Iterator[str]:
    for match in _FAMILY.finditer(excerpt.document, excerpt.start, excerpt.end):
        if match[1] is not None:
            yield nfc(unescaped(match[1]).strip())


def _atoms(entries: Sequence[Excerpt]) -> set[str]:
    found = {
        match
        for entry in entries
        for match in _VALUE.findall(entry.document, entry.start, entry.end)
    }
    return {nfc(unescaped(double or single)) for double, single in found}


def _load(family: str, entries: Sequence[Excerpt]) -> LoadedFamily:
    trees = []
    problems: list[Problem] = []
    for excerpt in entries:
        try:
            tree = _EntryReader(excerpt, problems).schema(family)
        except XmlEntryError as error:
            problems.append(error.problem(f"; this tree of '{family}' is left out"))
        else:
            if tree:
                trees.append(tree)
    return LoadedFamily(trees, problems)


def _typed(frame: Structure, span: Span) -> Structure:
    """What `<frame>` holds is a frame even without a `<ctype>`."""
    features = [
        replace(each, value=_typed(each.value, each.span))
        if isinstance(each.value, Structure) and each.value.features
        else each
        for each in frame.features
    ]
    if all(each.name != FRAME_TYPE for each in features):
        features.insert(0, Feature(FRAME_TYPE, Atoms(()), span))
    return Structure(tuple(features), frame.label)


class _EntryReader(ElementReader):
    def __init__(self, excerpt: Excerpt, problems: list[Problem]) -> None:
        super().__init__(excerpt)
        self._problems = problems
        self._deepest = limits.current().raised(_DEEPEST_TREE, "nesting")
        self._is_xmg2 = bool(_XMG2_LABEL.search(excerpt.document, excerpt.start, excerpt.end))

    def schema(self, family: str) -> TreeSchema | None:
        if self.root.tag == "entry":
            return self._tree(self.root, family)
        entry = self._head()
        head = self._tree(entry, family)
        others = [self._tree(e, family) for e in self.root.iterfind("entry") if e is not entry]
        arguments = [each for each in others if each]
        if head is None or len(arguments) < len(others):
            return None
        members = head, *arguments
        features = [feature for each in members for feature in each.interface.features]
        return replace(
            head,
            interface=Structure(tuple(features), head.interface.label),
            semantics=tuple(formula for each in members for formula in each.semantics),
            frame=FrameSemantics(
                tuple(frame for each in members for frame in each.frame.frames),
                tuple(relation for each in members for relation in each.frame.relations),
            ),
            arguments=tuple(
                replace(each, interface=Structure(), semantics=(), frame=FrameSemantics())
                for each in arguments
            ),
        )

    def lexical_frame(self, family: str) -> LexicalFrame:
        entry = self.root
        name, interface = nfc(entry.get("name") or family), entry.find("interface/fs")
        return LexicalFrame(
            name, family, self._frames(entry), self.structure(interface), self.span(entry)
        )

    def _head(self) -> Element:
        heads = _heads(self.root)
        if len(heads) != 1:
            fault = f"has {len(heads)} heads" if heads else "has no head"
            message = f'the tuple {fault}, but exactly one entry must have type="anc"'
            raise XmlEntryError(message, self.span(heads[1] if heads else self.root))
        return heads[0]

    def _tree(self, entry: Element, family: str) -> TreeSchema | None:
        tree, root = entry.find("tree"), entry.find("tree/node")
        if tree is None or root is None:
            message = f"the entry '{entry.get('name', family)}' has no tree"
            self._problems.append(Problem("unusable-tree", "warning", message, self.span(entry)))
            return None
        formulas = tuple(self._formula(item) for item in entry.iterfind("semantics/*"))
        return TreeSchema(
            name=nfc(tree.get("id") or entry.get("name") or family),
            family=family,
            root=self._node(root),
            interface=self.structure(entry.find("interface/fs")),
            semantics=formulas[::-1] if self._is_xmg2 else formulas,  # It lists the last first.
            trace=tuple(nfc((item.text or "").strip()) for item in entry.iterfind("trace/class")),
            span=self.span(entry),
            frame=self._frames(entry),
        )

    def _frames(self, entry: Element) -> FrameSemantics:
        frames, relations = [], []
        for element in entry.iterfind("frame/*"):
            if element.tag == "fs":
                frames.append(_typed(self.structure(element), self.span(element)))
            elif element.tag == "relation":
                arguments = tuple(map(self._term, element.iterfind("*")))
                relations.append(Relation(self.attribute(element, "name"), arguments))
            elif element.tag != "sym":  # A variable that never became a frame says nothing.
                message = f"expected <fs> or <relation> in a frame, found <{element.tag!s}>"
                raise XmlEntryError(message, self.span(element))
        return FrameSemantics(tuple(frames), tuple(relations))

    def _node(self, element: Element, depth: int = 1) -> Node:
        depth = self.below(element, depth, self._deepest)
        written, name, span = element.get("type", "std"), element.get("name"), self.span(element)
        if written not in _NODE_TYPES:
            message = f"the node type '{written}' is unknown, and counts as 'std'"
            self._problems.append(Problem("unknown-node-type", "warning", message, span))
        node = Node(
            _NODE_TYPES.get(written, NodeType.STD),
            nfc(name) if name else None,
            self.structure(element.find("narg/fs")),
            tuple(self._node(child, depth) for child in element if child.tag == "node"),
            span,
        )
        if (factoring := element.find("factoring")) is not None:
            node.factoring = factorised_xml.read_factoring(self, factoring, len(node.children))
        return node

    def _formula(self, element: Element) -> Formula:
        if element.tag == "literal":
            label, predicate = element.find("label/*"), element.find("predicate/*")
            if predicate is None:
                raise XmlEntryError("the literal has no predicate", self.span(element))
            return Literal(
                None if label is None else self._term(label),
                self._term(predicate),
                tuple(self._term(argument) for argument in element.iterfind("arg/*")),
                negated=element.get("negated") == "yes",
            )
        if element.tag == "semdominance":
            parts = element.findall("arg/*") or element.findall("*")
            operands = [self._term(operand) for operand in parts]
            if len(operands) != 2:
                raise XmlEntryError("a scope constraint needs two operands", self.span(element))
            return Dominance(*operands)
        return self._term(element)

    def _term(self, element: Element) -> Value:
        # XMG-2 writes the constants of a literal as variables without the sigil.
        name = element.get("varname")
        return Atoms((nfc(name),)) if name and name[0] not in "@?" else self.value(element)
