"""Writes compiled entries as XMG-2 does: grammar, lemma or morph XML, one entry at a time.

It joins strings, since a real grammar runs to millions of elements.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import NamedTuple

from lexconverter.xml_escaping import FORBIDDEN, escape
from metagrammar.compiler.entries import Entry
from metagrammar.factorised_xml import factoring_parts
from parser_core import limits
from parser_core.factoring import NO_FACTORING
from parser_core.features.values import FRAME_TYPE, Atoms, Feature, Structure, Value, Variable
from parser_core.grammar import Dominance, Formula, FrameSemantics, Literal, Node
from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.problems import Span, TreewrightError
from parser_core.semantics import terms_of


class Document(NamedTuple):
    """What stands around the entries."""

    head: str
    tail: str


_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="no" ?>\n'
GRAMMAR = Document(f"{_DECLARATION}<grammar>\n", "</grammar>\n")
TUPLES = Document(f"{_DECLARATION}<mcgrammar>\n", "</mcgrammar>\n")
LEMMAS = Document(f"{_DECLARATION}<mcgrammar>\n<lemmas>\n", "</lemmas>\n</mcgrammar>\n")
FORMS = Document(f"{_DECLARATION}<mcgrammar>\n<morphs>\n", "</morphs>\n</mcgrammar>\n")

_NAME = attrgetter("name")


def entry_xml(entry: Entry, *, framed: bool = False) -> str:
    """Raises if it has a character that XML cannot hold, as the others do.

    In a `framed` grammar every entry has a `<frame>`, and `<semantics>` only if it needs it.
    """
    out = _Writer(lambda: _values_of(entry))
    _add_entry(out, entry, framed)
    return out.text()


def tuple_xml(entry: Entry, *, framed: bool = False) -> str:
    """An `mcset`, also for a head without arguments. Labels hold across it."""
    out = _Writer(lambda: _values_of(entry))
    out.add(f'<mcset id="{escaped(entry.name)}">\n')
    _add_entry(out, entry, framed, ' type="anc"')
    for name, root in entry.named_arguments:
        argument = Entry(name, entry.family, root, Structure(), (), entry.trace)
        _add_entry(out, argument, framed, ' type="noanc"')
    out.add("</mcset>\n")
    return out.text()


def _add_entry(out: "_Writer", entry: Entry, framed: bool, kind: str = "") -> None:
    name = escaped(entry.name)
    out.add(f'  <entry name="{name}"{kind}>\n    <family>{escaped(entry.family)}</family>\n')
    out.add("    <trace>\n")
    for each in entry.trace:
        out.add(f"      <class>{escaped(each)}</class>\n")
    out.add("    </trace>\n")
    if framed or entry.frame:
        out.frame(entry.frame, "    ")
    if entry.root:
        out.add(f'    <tree id="{name}">\n')
        out.node(entry.root, "      ")
        out.add("    </tree>\n")
    else:
        out.add("    <tree/>\n")
    if entry.semantics or not framed:
        out.add("    <semantics>\n")
        for formula in reversed(entry.semantics):  # As XMG-2 lists them.
            out.formula(formula, "      ")
        out.add("    </semantics>\n")
    out.add("    <interface>\n")
    if entry.interface.label:
        out.value(entry.interface, "      ")
    else:
        out.features("fs", entry.interface.features, "      ")
    out.add("    </interface>\n  </entry>\n")


def lemma_xml(lemma: LemmaEntry) -> str:
    arguments = [argument for call in lemma.calls for argument in call.arguments]
    features = (*lemma.filters, *(each.feature for each in lemma.equations), *arguments)
    out = _Writer(lambda: [Structure(features)])
    name, cat = escaped(lemma.lemma, lemma.lemma_span), escaped(lemma.cat, lemma.cat_span)
    out.add(f'  <lemma name="{name}" cat="{cat}">\n')
    out.add(f'    <anchor tree_id="family[@name={_bare(lemma.family, lemma.family_span)}]">\n')
    out.add("      <filter>\n")
    out.features("fs", lemma.filters, "        ")
    out.add("      </filter>\n")
    for other in lemma.coanchors:
        node, cat = escaped(other.node, other.span), escaped(other.cat, other.span)
        out.add(f'      <coanchor node_id="{node}" cat="{cat}">\n')
        for word in other.words:
            out.add(f"        <lex>{_bare(word, other.span)}</lex>\n")
        out.add("      </coanchor>\n")
    for each in lemma.equations:
        node = escaped(each.node, each.span)
        out.add(f'      <equation type="{each.side}" node_id="{node}">\n')
        out.features("fs", [each.feature], "        ")
        out.add("      </equation>\n")
    if lemma.calls:
        out.add("      <sem>\n")
        for call in lemma.calls:
            out.add(f'        <semclass name="{escaped(call.name, call.span)}"')
            if call.arguments:
                out.add(">\n")
                out.features("args", call.arguments, "          ")
                out.add("        </semclass>\n")
            else:
                out.add("/>\n")
        out.add("      </sem>\n")
    out.add("    </anchor>\n  </lemma>\n")
    return out.text()


def form_xml(form: FormEntry) -> str:
    out = _Writer(lambda: [Structure(form.features)])
    cat, name = escaped(form.cat, form.cat_span), escaped(form.lemma, form.lemma_span)
    out.add(f'  <morph lex="{escaped(form.form, form.form_span)}">\n')
    out.add(f'    <lemmaref cat="{cat}" name="{name}">\n')
    out.features("fs", form.features, "      ")
    out.add("    </lemmaref>\n  </morph>\n")
    return out.text()


def escaped(text: str, span: Span | None = None) -> str:
    if (written := _escape(text)) is None:
        code = ord(FORBIDDEN.findall(text)[0])
        message = f"XML cannot hold the invisible character U+{code:04X} of {text!r}"
        raise TreewrightError(message, span, "not-convertible")
    return written


def _bare(text: str, span: Span) -> str:
    """For a place where readers take off white space."""
    if not text or text != text.strip():
        message = f"XML cannot hold {text!r} here, as it is empty or has white space at an end"
        raise TreewrightError(message, span, "not-convertible")
    return escaped(text, span)


@lru_cache(maxsize=4096)
def _escape(text: str) -> str | None:
    return None if FORBIDDEN.search(text) else escape(text)


def _values_of(entry: Entry) -> Iterator[Value]:
    yield entry.interface
    yield from entry.frame.frames
    for relation in entry.frame.relations:
        yield from relation.arguments
    nodes = [entry.root, *entry.arguments] if entry.root else []
    for node in nodes:  # It grows.
        yield node.features
        nodes += node.children
    for formula in entry.semantics:
        yield from terms_of(formula)


class _Writer:
    """The text of one entry. Its labels count from 1 in the order of that text."""

    def __init__(self, values: Callable[[], Iterable[Value]]) -> None:
        self._parts: list[str] = []
        self.add = self._parts.append
        self._values = values
        self._count = self._depth = 0
        self._labels: dict[str, str] = {}
        self._written: set[str] = set()

    def text(self) -> str:
        return "".join(self._parts)

    @cached_property
    def _definitions(self) -> dict[str, Atoms | Structure]:
        return definitions(self._values())

    def _label(self, prefix: str, name: str | None) -> str:
        if name in self._labels:
            return self._labels[name]
        self._count += 1
        label = f"@{prefix}{self._count}"
        if name is not None:
            self._labels[name] = label
        return label

    def node(self, node: Node, pad: str) -> None:
        # `none` is no node type of the DTD, and means no mark.
        kind = escaped(node.mark, node.span) if node.mark not in (None, "none") else node.type.value
        name = f' name="{escaped(node.name, node.span)}"' if node.name else ""
        self.add(f'{pad}<node type="{kind}"{name}>\n{pad}  <narg>\n')
        self.value(node.features, pad + "    ")
        self.add(f"{pad}  </narg>\n")
        if node.factoring is not NO_FACTORING:
            for part in factoring_parts(node.factoring, pad + "  ", escaped):
                if isinstance(part, str):
                    self.add(part)
                else:
                    self._feature(*part)
        for child in node.children:
            self.node(child, pad + "  ")
        self.add(f"{pad}</node>\n")

    def frame(self, frame: FrameSemantics, pad: str) -> None:
        self.add(f"{pad}<frame>\n")
        for each in frame.frames:
            self.value(each, pad + "  ")
        for relation in frame.relations:
            self.add(f'{pad}  <relation name="{escaped(relation.name)}">\n')
            for argument in relation.arguments:
                self.value(argument, pad + "    ")
            self.add(f"{pad}  </relation>\n")
        self.add(f"{pad}</frame>\n")

    def _types(self, feature: Feature, pad: str) -> None:
        value = feature.value
        name = value.name if isinstance(value, Variable) else value.label
        members = value.members if isinstance(value, Atoms) else ()
        if members:
            coref = f' coref="{self._label("V", name)}"' if name else ""
            self.add(f"{pad}<ctype{coref}>\n")
            for member in sorted(members):
                self.add(f'{pad}  <type val="{escaped(member, feature.span)}"/>\n')
            self.add(f"{pad}</ctype>\n")
        elif name in self._labels:
            self.add(f'{pad}<ctypevar varname="{self._label("V", name)}"/>\n')
        else:
            self.add(f'{pad}<ctype coref="{self._label("V", name)}"/>\n')

    def formula(self, formula: Formula, pad: str) -> None:
        if isinstance(formula, Literal):
            self.add(f'{pad}<literal negated="{"yes" if formula.negated else "no"}">\n')
            # TuLiPA fails on a literal without a label.
            parts = [("label", formula.label), ("predicate", formula.predicate)]
            for tag, term in (*parts, *(("arg", each) for each in formula.arguments)):
                self.add(f"{pad}  <{tag}>\n")
                if term:
                    self.value(term, pad + "    ")
                else:
                    self.add(f'{pad}    <sym varname="{self._label("V", None)}"/>\n')
                self.add(f"{pad}  </{tag}>\n")
            self.add(f"{pad}</literal>\n")
        elif isinstance(formula, Dominance):
            self.add(f'{pad}<semdominance op="ge">\n')
            self.value(formula.left, pad + "  ")
            self.value(formula.right, pad + "  ")
            self.add(f"{pad}</semdominance>\n")
        else:
            self.value(formula, pad)

    def features(self, tag: str, features: Sequence[Feature], pad: str, coref: str = "") -> None:
        add = self.add
        if not features:
            add(f"{pad}<{tag}{coref}/>\n")
            return
        add(f"{pad}<{tag}{coref}>\n")
        inner = pad + "  "
        for feature in sorted(features, key=_NAME):
            if feature.name == FRAME_TYPE:
                self._types(feature, inner)
            else:
                self._feature(feature, inner)
        add(f"{pad}</{tag}>\n")

    def _feature(self, feature: Feature, pad: str) -> None:
        self.add(f'{pad}<f name="{escaped(feature.name, feature.span)}">\n')
        self.value(feature.value, pad + "  ", feature.span)
        self.add(f"{pad}</f>\n")

    def value(self, value: Value, pad: str, span: Span | None = None) -> None:
        if isinstance(value, Variable):
            self.add(f'{pad}<sym varname="{self._label("V", value.name)}"/>\n')
            return
        name = value.label
        again = name in self._written
        # Sorting may put a mention of a shared value before the place that spells it.
        if name and not again and is_reference(value):
            value = self._definitions.get(name, value)
        if isinstance(value, Atoms) and len(value.members) == 1 and not (name or value.negated):
            self.add(f'{pad}<sym value="{escaped(value.members[0], span)}"/>\n')
            return
        if name:
            self._written.add(name)
        if isinstance(value, Structure):
            is_frame = any(each.name == FRAME_TYPE for each in value.features)
            coref = f' coref="{self._label("Frame" if is_frame else "AVM", name)}"'
            # What is shared is spelt at its first mention, which may be deeper than in the source.
            if self._depth > limits.current().nesting and value.features and not again:
                raise TreewrightError(limits.too_deep("in XML, a value"), span, "limit")
            self._depth += 1
            self.features("fs", () if again else value.features, pad, coref)
            self._depth -= 1
        elif again:
            self.add(f'{pad}<vAlt coref="{self._label("AD", name)}"/>\n')
        else:
            # TuLiPA takes all choices without a label for one variable.
            tag = "vNot" if value.negated else "vAlt"
            self.add(f'{pad}<{tag} coref="{self._label("AD", name)}">\n')
            for member in sorted(value.members):
                self.add(f'{pad}  <sym value="{escaped(member, span)}"/>\n')
            self.add(f"{pad}</{tag}>\n")


def is_reference(value: Atoms | Structure) -> bool:
    """Whether it spells nothing, so that only its label can say what it is."""
    return not (value.members if isinstance(value, Atoms) else value.features)


def definitions(values: Iterable[Value]) -> dict[str, Atoms | Structure]:
    """For each label among the values, at any depth, the value that spells it."""
    found = {}
    for root in values:
        inner = [each.value for each in root.walk()] if isinstance(root, Structure) else []
        for value in (root, *inner):
            if not isinstance(value, Variable) and value.label and not is_reference(value):
                found[value.label] = value
    return found
