"""The category of a coanchor, against its node and its word. It has no effect on parsing."""

from collections.abc import Iterator

from lexconverter.checks.naming import problem
from lexconverter.checks.summaries import summary_of
from lexconverter.repeats import Repeats
from parser_core.grammar import Grammar
from parser_core.hypertags import family_of
from parser_core.lexicon import LemmaEntry, Lexicon
from parser_core.problems import Problem, Related
from parser_core.wording import listing, quoted


def check_coanchors(
    lexicon: Lexicon, grammar: Grammar | None, complete: bool, repeats: Repeats
) -> list[Problem]:
    categories = {form.cat for form in lexicon.forms.models}

    def find(lemma: LemmaEntry) -> Iterator[Problem]:
        family = family_of(grammar, lemma) if grammar and lemma.coanchors else None
        for coanchor in lemma.coanchors:
            word, node = coanchor.words[0], coanchor.node
            summary = summary_of(family) if family else None
            if summary and (wanted := summary.categories.get(node)):
                whose = f"the coanchor '{node}'{lemma.family and f' of {lemma.family!r}'} has"
                related = [Related(summary.coanchors[node][0].span, "the coanchor")]
            elif complete and coanchor.cat in categories:
                # A category that no form has, such as that of particles, is for coanchors alone.
                readings = [form for form in lexicon.readings(word) if form.cat]
                wanted, whose = {form.cat for form in readings}, "its forms have"
                related = [Related(form.cat_span, f"pos={form.cat}") for form in readings]
            else:
                continue
            if wanted and coanchor.cat and coanchor.cat not in wanted:
                message = (
                    f"'{word}' is given the category '{coanchor.cat}', "
                    f"but {whose} {listing(quoted(sorted(wanted)), 'or')}"
                )
                yield problem("coanchor-category", message, coanchor.span, related=related)

    return repeats.among(lexicon.lemmas, find)
