"""What a word that the lexicon lacks may be: its category, family, lemma and features."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from parser_core.features.values import Feature
from parser_core.lexical.entries import Entries, Entry
from parser_core.lexicon import FormEntry, LemmaEntry, Lexicon
from parser_core.parsing import parse
from parser_core.problems import Span, TreewrightError
from parser_core.tag.selection import Selector
from treewright.editing.knowledge.project import Knowledge
from treewright.edits import shared_start

_MOST_TRIED = 14
_MOST_EXAMPLES = 2_000


class Guess(NamedTuple):
    lemma: str
    cat: str
    model: LemmaEntry
    """Whose family or hypertag it has."""
    features: Sequence[Feature]
    parses: bool


def examples(entries: Entries[Entry], holds: Callable[[Entry], object]) -> list[Entry]:
    """Of a large lexicon, enough to go by."""
    return list(islice(entries.where(holds), _MOST_EXAMPLES))


def kind_of(entry: LemmaEntry) -> tuple[str, ...]:
    """The category, with the family or else the hypertag."""
    return entry.cat, entry.family, *(() if entry.family else map(str, entry.filters))


def _ending(form: str, lemma: str) -> str:
    return form[shared_start(form, lemma) :]


def by_analogy(kin: Sequence[FormEntry], word: str, lemma: str) -> list[Feature]:
    """The features that all forms with the same ending have. None is safer than a wrong one."""
    alike = [form for form in kin if _ending(form.form, form.lemma) == _ending(word, lemma)]
    written = [set(map(str, form.features)) for form in alike]
    first = alike[0].features if alike else ()
    return [feature for feature in first if all(str(feature) in each for each in written)]


def guesses(knowledge: Knowledge, word: str, place: Span) -> list[Guess]:
    """Those with which the sentence at `place` parses come first."""
    found = []
    for model in _models(knowledge, word):
        options = list(_options(knowledge.lexicon, word, model))
        works = (each for each in options if _parses(knowledge, word, each, model, place))
        best = next(works, None)
        found.append(best._replace(parses=True) if best else options[0])
    return sorted(found, key=lambda guess: not guess.parses)


def _models(knowledge: Knowledge, word: str) -> list[LemmaEntry]:
    """An entry for each category and family, the open classes first: theirs are many and long."""
    weights: Counter[tuple[str, ...]] = Counter()
    lemmas, rows = knowledge.lexicon.lemmas, {}
    kinds = {
        model: kind_of(model)
        for model in lemmas.models
        if not model.coanchors
        and (knowledge.family(model.family, model.cat) or not knowledge.families)
    }
    for row, (name, _, model) in enumerate(lemmas.rows()):
        if kind := kinds.get(model):
            weights[kind] += len(name) * (10 if name[:1].isupper() == word[:1].isupper() else 1)
            rows[kind] = row
    return [lemmas[rows[kind]] for kind, _ in weights.most_common(_MOST_TRIED)]


def _options(lexicon: Lexicon, word: str, model: LemmaEntry) -> Iterator[Guess]:
    """As its own lemma; as a form with an ending of its category; and without features."""
    kin = examples(lexicon.forms, lambda form: form.cat == model.cat)
    endings = Counter(f.form[len(f.lemma) :] for f in kin if f.form.startswith(f.lemma))
    stems = [word.removesuffix(ending) for ending, _ in endings.most_common() if ending]
    for lemma in dict.fromkeys([word, *(stem for stem in stems if len(stem) > 1)]):
        yield Guess(lemma, model.cat, model, by_analogy(kin, word, lemma), False)
    yield Guess(word, model.cat, model, (), False)


def _parses(knowledge: Knowledge, word: str, guess: Guess, model: LemmaEntry, place: Span) -> bool:
    snapshot, lexicon = knowledge.snapshot, knowledge.lexicon
    with suppress(TreewrightError):
        for case in knowledge.workspace.suite(Path(place.file)).cases:
            if snapshot and case.span.line == place.line:
                features = tuple(guess.features)
                form = FormEntry(word, guess.lemma, guess.cat, features, *[place] * 4)
                filters = () if model.family else model.filters
                lemma = replace(model, lemma=guess.lemma, filters=filters, equations=(), calls=())
                forms = Entries.joined([lexicon.forms, Entries.of([form])])
                lemmas = Entries.joined([lexicon.lemmas, Entries.of([lemma])])
                larger = Lexicon(forms, lemmas, lexicon.meanings)
                parser = type(snapshot.parser)(Selector(snapshot.parser.selector.templates, larger))
                axiom = case.axiom or snapshot.axiom
                return bool(parse(parser, case.sentence, axiom, explain=False).count)
    return False
