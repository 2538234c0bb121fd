"""The faults of a lexicon that show only beside other entries, other files or the grammar."""

from collections.abc import Sequence

from lexconverter.checks.calls import check_calls
from lexconverter.checks.coanchors import check_coanchors
from lexconverter.checks.entries import conflicts, duplicates
from lexconverter.checks.families import check_families
from lexconverter.checks.features import check_features
from lexconverter.checks.meanings import check_meanings
from lexconverter.checks.references import check_forms_and_lemmas
from lexconverter.model import LexiconFile, lexicon_of
from lexconverter.repeats import Repeats
from parser_core.grammar import Grammar
from parser_core.lexicon import Meanings
from parser_core.problems import Problem, in_file_order

__all__ = ["check"]


def check(
    files: Sequence[LexiconFile],
    grammar: Grammar | None,
    *,
    complete: bool = True,
    meanings: Meanings | None = None,
) -> list[Problem]:
    """The problems that the files do not have already, in file order.

    `complete` is false if a file of the project could not be read; then nothing is missed for
    being absent from the others. Without `meanings`, calls stand for the macros of the files.
    """
    lexicon, repeats = lexicon_of(files), Repeats()
    problems = [
        *duplicates(lexicon, [macro for file in files for macro in file.macros]),
        *conflicts(lexicon, repeats),
        *check_coanchors(lexicon, grammar, complete, repeats),
        *check_features(lexicon, grammar, repeats),
    ]
    if grammar:
        problems += check_families(lexicon, grammar, repeats)
    if grammar and meanings:
        problems += check_meanings(lexicon, grammar, meanings, repeats)
    if complete:
        problems += check_forms_and_lemmas(lexicon, files)
        problems += check_calls(files, meanings, repeats)
    return in_file_order(repeats.fold(in_file_order(problems)))
