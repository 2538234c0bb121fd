"""Writes lexicons as text, and says what text cannot hold."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from lexconverter.text.syntax import is_phrase, is_word
from parser_core import limits
from parser_core.features.values import Feature, Structure, Variable
from parser_core.lexicon import NO_FAMILY, Coanchor, FormEntry, LemmaEntry
from parser_core.problems import Problem, Span
from parser_core.typography import INVISIBLE

_LOST_IN_READING = re.compile(f"[\n\r{INVISIBLE}]")
_NOT_IN_PHRASE = re.compile(r'["\\\[\]%*=\ufeff]|[^\S ]')
_WIDEST_COLUMN = 24


def write_lemmas(lemmas: Iterable[LemmaEntry]) -> tuple[str, list[Problem]]:
    """The text is of no use if there are problems."""
    out = _Writer()
    return "\n".join(map(out.lemma, lemmas)), out.problems


def write_forms(forms: Iterable[FormEntry]) -> tuple[str, list[Problem]]:
    """The text is of no use if there are problems."""
    out = _Writer()
    rows = [out.form(form) for form in forms]
    width = min(_WIDEST_COLUMN, max((len(word) for row in rows for word in row[:2]), default=0))
    lines = [f"{form:{width}}  {lemma:{width}}  {features}\n" for form, lemma, features in rows]
    return "".join(lines), out.problems


class _Writer:
    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def _refuse(self, what: str, span: Span) -> None:
        message = f"a text lexicon cannot hold {what}"
        self.problems.append(Problem("not-convertible", "error", message, span))

    def _word(self, text: str, role: str, span: Span) -> str:
        if not text:
            self._refuse(f"an empty {role}", span)
        elif mark := next((c for c in text if not is_word(c) or _LOST_IN_READING.match(c)), None):
            what = "a blank" if mark == " " else repr(mark)
            self._refuse(f"the {role} {text!r}, which has {what} in it", span)
        return text

    def _column(self, text: str, role: str, span: Span) -> str:
        quoted = f'"{text}"'
        if is_phrase(quoted) and not _LOST_IN_READING.search(text):
            return quoted
        if text.strip(" ") == text and (mark := _NOT_IN_PHRASE.search(text)) and " " in text:
            self._refuse(f"the {role} {text!r}, which has blanks and {mark[0]!r} in it", span)
            return text
        return self._word(text, role, span)

    def _feature(self, feature: Feature, *, negates: bool = False, depth: int = 0) -> str:
        """`negates`: a `~` would. `depth`: how many levels of structures may still follow."""
        name, value, span = feature.name, feature.value, feature.span
        if isinstance(value, Structure) and depth:
            written = self._brackets(value.features, negates=True, depth=depth - 1)
        elif isinstance(value, Structure):
            self._refuse(f"the nested structure of '{name}'", span)
            written = ""
        elif isinstance(value, Variable):
            written = "?" + self._word(value.name, "variable", span)
        else:
            words = [self._word(each, "value", span) for each in value.members or [""]]
            words = ["!" * (negates and each[:1] == "~") + each for each in words]
            if value.negated and (not negates or words[0][:1] == "!"):
                self._refuse(f"the negated value of '{name}' here", span)
            written = "~" * value.negated + "|".join(words)
        return f"{self._word(name, 'feature', span)} = {written}"

    def _brackets(
        self, features: Iterable[Feature], *, negates: bool = False, depth: int = 0
    ) -> str:
        return f"[{', '.join(self._feature(f, negates=negates, depth=depth) for f in features)}]"

    def _require_unshared(self, features: Sequence[Feature]) -> None:
        """A label on a choice says nothing, unless it occurs again."""
        names = [f.value.name if isinstance(f.value, Variable) else f.value.label for f in features]
        counts = Counter(names)
        for feature, name in zip(features, names, strict=True):
            if name and counts[name] > 1 and not isinstance(feature.value, Variable):
                self._refuse(f"the value of '{feature.name}', which is shared", feature.span)

    def form(self, form: FormEntry) -> tuple[str, str, str]:
        self._require_unshared(form.features)
        features = [f"pos = {self._word(form.cat, 'category', form.cat_span)}"] if form.cat else []
        for feature in form.features:
            if feature.name == "pos":
                self._refuse("a feature 'pos', which there is the category", feature.span)
            elif isinstance(feature.value, Variable):
                self._refuse(f"a variable in a form ('{feature.name}')", feature.span)
            elif not str(feature.value):
                features.append(f"{self._word(feature.name, 'feature', feature.span)} = ")
            else:
                features.append(self._feature(feature))
        return (
            self._column(form.form, "form", form.form_span),
            self._column(form.lemma, "lemma", form.lemma_span),
            f"[{' '.join(f'{feature};' for feature in features)}]",
        )

    def lemma(self, lemma: LemmaEntry) -> str:
        arguments = [argument for call in lemma.calls for argument in call.arguments]
        filters, negates = Structure(lemma.filters).walk(), lemma.family == NO_FAMILY
        self._require_unshared([*filters, *arguments, *(e.feature for e in lemma.equations)])
        calls = [
            self._word(call.name, "macro", call.span) + self._brackets(call.arguments)
            for call in lemma.calls
        ]
        equations = [
            f"{self._word(each.node, 'node', each.span)} -> "
            f"{'top.' if each.side == 'top' else ''}{self._feature(each.feature, negates=negates)}"
            for each in lemma.equations
        ]
        depth = limits.current().nesting - 1
        lines = [
            f"*ENTRY: {self._lemma_name(lemma)}",
            f"*CAT: {self._word(lemma.cat, 'category', lemma.cat_span)}",
            " ".join(["*SEM:", *calls]),
            "*ACC: 1",
            *(
                []
                if negates
                else [f"*FAM: {self._word(lemma.family, 'family', lemma.family_span)}"]
            ),
            f"*FILTERS: {self._brackets(lemma.filters, negates=negates, depth=depth)}",
            "*EX: {}",
            "*EQUATIONS:",
            *equations,
            "*COANCHORS:",
            *map(self._coanchor, lemma.coanchors),
        ]
        return "".join(f"{line}\n" for line in lines)

    def _lemma_name(self, lemma: LemmaEntry) -> str:
        name = lemma.lemma
        if not name.strip() or _LOST_IN_READING.search(name):
            return self._word(name, "lemma", lemma.lemma_span)
        if is_word(name) and not name.startswith('"'):
            return name
        return '"' + re.sub(r'["\\]', r"\\\g<0>", name) + '"'

    def _coanchor(self, coanchor: Coanchor) -> str:
        node, span = coanchor.node, coanchor.span
        if len(coanchor.words) > 1:
            self._refuse(f"a choice of words for the coanchor '{node}'", span)
        if coanchor.cat:
            self._word(coanchor.cat, "category", span)
        else:
            self._refuse(f"the coanchor '{node}' without a category; give it a 'cat'", span)
        word = self._word(coanchor.words[0], "word", span)
        return f"{self._word(node, 'node', span)} -> {word}/{coanchor.cat}"
