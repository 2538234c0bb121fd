"""Writes the semantic macros that a lemma lexicon includes (.mac)."""

from collections import Counter
from collections.abc import Collection

from lexconverter.text.syntax import is_word
from metagrammar.compiler.entries import Entry
from parser_core.features.values import Feature, Structure, Value, Variable
from parser_core.grammar import Dominance, Formula, Literal
from parser_core.problems import Span, TreewrightError
from parser_core.semantics import terms_of

_KEYWORDS = ("semantics", "interface")


def macro_parameters(entry: Entry, externs: Collection[str]) -> tuple[Feature, ...]:
    """The `extern` features of the interface that are still variables."""
    features = sorted(entry.interface.features, key=lambda feature: feature.name)
    return tuple(f for f in features if f.name in externs and isinstance(f.value, Variable))


def macro_text(name: str, entry: Entry, externs: Collection[str], span: Span) -> str:
    """The macro of a class. Raises, at `span`, if the format cannot hold it."""
    out = _Writer(name, entry, span)
    if name in _KEYWORDS:
        raise out.refusal("a macro of that name")
    features = sorted(entry.interface.features, key=lambda feature: feature.name)
    head = ",".join(out.feature(f.name, f.value) for f in macro_parameters(entry, externs))
    literals = " ".join(map(out.formula, entry.semantics))
    interface = ",".join(out.feature(f.name, f.value) for f in features)
    return f"{out.word(name)}[{head}]\n  semantics:[{literals}]\n  interface:[{interface}]\n"


class _Writer:
    def __init__(self, name: str, entry: Entry, span: Span) -> None:
        self._name = name
        self._span = span
        self._numbers: dict[object, int] = {}
        values = [feature.value for feature in entry.interface.features]
        values += [term for formula in entry.semantics for term in terms_of(formula)]
        self._labels = Counter(v.name if isinstance(v, Variable) else v.label for v in values)

    def refusal(self, what: str) -> TreewrightError:
        message = f"the macro '{self._name}' cannot be written: a macro file cannot hold {what}"
        return TreewrightError(message, self._span, "not-convertible")

    def word(self, text: str) -> str:
        if not (is_word(text) and text.isprintable()):
            raise self.refusal(f"{text!r}, which is not one word there")
        return text

    def _variable(self, key: object) -> str:
        return f"?V{self._numbers.setdefault(key, len(self._numbers) + 1)}"

    def feature(self, name: str, value: Value) -> str:
        if isinstance(value, Structure):
            raise self.refusal(f"the nested structure of '{name}'")
        if isinstance(value, Variable) or len(value.members) == 1:
            return f"{self.word(name)}={self._term(value)}"
        if value.label and self._labels[value.label] > 1:
            raise self.refusal(f"the choice of '{name}', which is shared")
        return f"{self.word(name)}={'|'.join(map(self.word, sorted(value.members)))}"

    def _term(self, value: Value) -> str:
        if isinstance(value, Variable):
            return self._variable(value.name)
        if isinstance(value, Structure) or len(value.members) != 1:
            raise self.refusal("a structure or a choice in a literal")
        return self.word(value.members[0])

    def formula(self, formula: Formula) -> str:
        if isinstance(formula, Dominance):
            return f"{self._term(formula.left)}<<{self._term(formula.right)}"
        if not isinstance(formula, Literal):
            return self._term(formula)
        if formula.negated:
            raise self.refusal("a negated literal")
        # lexConverter rejects a literal without a label.
        label = self._term(formula.label) if formula.label else self._variable(object())
        predicate = self._term(formula.predicate)
        return f"{label}:{predicate}({','.join(map(self._term, formula.arguments))})"
