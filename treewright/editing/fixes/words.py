"""The words of a suite that select no tree."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from parser_core.problems import Problem, Span, TreewrightError
from parser_core.tokens import tokenize
from treewright.editing.fixes.entries import lemmas_like
from treewright.editing.fixes.finding import is_on_lines, problems_on_lines
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.live_suites import token_spans


def unknown_words(knowledge: Knowledge, place: Span) -> Iterator[tuple[Problem, Problem]]:
    """Each word's problem, with its cause: itself, or a fault of one of the word's entries."""
    lexicon, knows = knowledge.lexicon, _knows(knowledge)
    for case in knowledge.workspace.suite(Path(place.file)).cases:
        if not (lexicon.forms and is_on_lines(case.span, place)):
            continue
        tokens = tokenize(case.sentence, knows)
        for word, span in zip(tokens, token_spans(case, tokens), strict=True):
            shown = Problem("unknown-word", "error", word, span)
            if not knows(word) and word not in lexicon.broken_forms:
                near = lexicon.words_near(word)
                kin = (f.form for e in lemmas_like(lexicon, word) for f in lexicon.forms_of(e))
                near = near or tuple(dict.fromkeys(kin))[:3]
                yield shown, Problem("unknown-word", "error", word, span, (), near)
            yield from ((shown, cause) for cause in _faults(knowledge, word))


def _knows(knowledge: Knowledge) -> Callable[[str], bool]:
    with suppress(TreewrightError):
        if knowledge.snapshot:
            return knowledge.snapshot.parser.knows
    lexicon = knowledge.lexicon
    return lambda word: bool(lexicon.readings(word)) or word in lexicon.coanchor_words


def _faults(knowledge: Knowledge, word: str) -> Iterator[Problem]:
    """Only if no reading of the word leads to a family."""
    lexicon = knowledge.lexicon
    forms = lexicon.readings(word)
    lemmas = [entry for form in forms for entry in lexicon.lemmas_of(form)]
    if not any(knowledge.family(entry.family, entry.cat) for entry in lemmas):
        for span in [entry.family_span for entry in lemmas] or [form.span for form in forms]:
            found = problems_on_lines(knowledge, span)
            yield from (each for each in found if each.code in ("unknown-lemma", "unknown-family"))
