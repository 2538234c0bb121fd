"""Writes lemma and morph XML, laid out as lexConverter does, so that diffs stay clean."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from lexconverter.xml_escaping import FORBIDDEN, escape
from parser_core.features.values import Atoms, Feature, Variable
from parser_core.lexicon import FormEntry, LemmaEntry
from parser_core.problems import Problem, Span

_HEAD = (
    '<?xml version="1.0" encoding="UTF-8" standalone="no" ?>',
    '<!DOCTYPE mcgrammar SYSTEM "xmg-mctag.dtd,xml">',
    "",
)


def write_lemmas(lemmas: Iterable[LemmaEntry]) -> tuple[str, list[Problem]]:
    """The text is of no use if there are problems."""
    groups: dict[tuple[str, str], list[LemmaEntry]] = {}
    for lemma in sorted(lemmas, key=lambda lemma: lemma.lemma):
        groups.setdefault((lemma.lemma, lemma.cat), []).append(lemma)
    out = _Writer()
    with out.element("mcgrammar"), out.element("lemmas"):
        for (name, cat), entries in groups.items():
            with out.element("lemma", entries[0].lemma_span, name=name, cat=cat):
                for entry in entries:
                    out.anchor(entry)
    return out.result()


def write_forms(forms: Iterable[FormEntry]) -> tuple[str, list[Problem]]:
    """The text is of no use if there are problems."""
    out = _Writer()
    with out.element("mcgrammar"), out.element("morphs"):
        for form in sorted(forms, key=lambda form: form.form):
            with (
                out.element("morph", form.form_span, lex=form.form),
                out.element("lemmaref", form.lemma_span, cat=form.cat, name=form.lemma),
            ):
                out.features("fs", form.features)
    return out.result()


class _Writer:
    def __init__(self) -> None:
        self._lines = [*_HEAD]
        self._indent = ""
        self._problems: list[Problem] = []

    def result(self) -> tuple[str, list[Problem]]:
        return "\n".join([*self._lines, ""]), self._problems

    def _escaped(self, text: str, span: Span | None) -> str:
        if found := FORBIDDEN.search(text):
            message = f"XML cannot hold the invisible character U+{ord(found[0]):04X}"
            self._problems.append(Problem("not-convertible", "error", message, span))
        return escape(text)

    @contextmanager
    def element(self, tag: str, span: Span | None = None, /, **attributes: str) -> Iterator[None]:
        written = "".join(f' {k}="{self._escaped(v, span)}" ' for k, v in attributes.items())
        indent = self._indent
        self._lines.append(f"{indent}<{tag}{written}>")
        opened = len(self._lines)
        self._indent += "    "
        yield
        self._indent = indent
        if len(self._lines) == opened:
            self._lines[-1] = f"{indent}<{tag}{written}/>"
        else:
            self._lines.append(f"{indent}</{tag}>")

    def anchor(self, lemma: LemmaEntry) -> None:
        trees = f"family[@name={lemma.family}]" if lemma.family else "*"
        with self.element("anchor", lemma.family_span, tree_id=trees):
            with self.element("filter"):
                self.features("fs", lemma.filters)
            for each in lemma.equations:
                with self.element("equation", each.span, type=each.side, node_id=each.node):
                    self.features("fs", [each.feature])
            for other in lemma.coanchors:
                with self.element("coanchor", other.span, node_id=other.node, cat=other.cat):
                    for word in other.words:
                        text = self._escaped(word, other.span)
                        self._lines.append(f"{self._indent}<lex>{text}</lex>")
            with self.element("sem"):
                for call in lemma.calls:
                    with self.element("semclass", call.span, name=call.name):
                        self.features("args", call.arguments)

    def features(self, tag: str, features: Iterable[Feature]) -> None:
        with self.element(tag):
            for feature in features:
                value, span = feature.value, feature.span
                with self.element("f", span, name=feature.name):
                    if isinstance(value, Variable):
                        self._symbols("varname", [f"@{value.name}"], span)
                    elif not isinstance(value, Atoms):
                        self.features("fs", value.features)
                    elif len(value.members) == 1 and not value.negated:
                        self._symbols("value", value.members, span)
                    else:
                        with self.element("vNot" if value.negated else "vAlt"):
                            self._symbols("value", value.members, span)

    def _symbols(self, attribute: str, values: Iterable[str], span: Span) -> None:
        for value in values:
            self._lines.append(f'{self._indent}<sym {attribute}="{self._escaped(value, span)}" />')
