"""Calls that name no macro and no lexical frame."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import PurePath

from lexconverter.checks.naming import problem
from lexconverter.checks.references import Excuses
from lexconverter.model import Kind, LexiconFile
from lexconverter.repeats import Repeats
from parser_core.lexicon import LemmaEntry, Macro, MacroCall, Meanings
from parser_core.problems import Problem, Related
from parser_core.wording import nearest


def check_calls(
    files: Sequence[LexiconFile], meanings: Meanings | None, repeats: Repeats
) -> Iterator[Problem]:
    """Only where the macros are at hand: parsing needs none, and lexicons often go without."""
    written = {macro.name: macro for file in files for macro in file.macros}
    macros, frames = (meanings.macros, set(meanings.frames)) if meanings else (written, set())
    has_classes = len(macros) > len(written)
    present = {PurePath(file.file).name for file in files if file.kind is Kind.MACROS}
    excuses = Excuses(files, Kind.MACROS)
    near_frames = cache(lambda name: nearest(name, sorted(frames)))

    def find(has_macros: bool, lemma: LemmaEntry) -> Iterator[Problem]:
        for index, call in enumerate(lemma.calls):
            name, span = call.name, call.name_span
            if (index == 0 and name in frames) or excuses.cover(name):
                continue
            if macro := macros.get(name):
                yield from _unknown_parameters(call, macro) if has_macros else ()
            elif name in frames:
                message = f"the frame '{name}' is not used: only an entry's first call chooses one"
                yield problem("unknown-frame", message, span)
            elif index == 0 and frames:
                message = f"there is no lexical frame '{name}', so this entry has none"
                yield problem("unknown-frame", message, span, near_frames(name))
            elif has_macros:
                message = f"no macro file defines '{name}'"
                if has_classes:
                    message += ", and the grammar's 'semantics' does not list it"
                yield problem("unknown-macro", message, span, nearest(name, macros))

    for file in files:
        has_files = all(PurePath(each.name).name in present for each in file.includes)
        has_macros = has_classes or (bool(written) and has_files)
        yield from repeats.among(file.lemmas, partial(find, has_macros))


def _unknown_parameters(call: MacroCall, macro: Macro) -> Iterator[Problem]:
    known = [parameter.name for parameter in macro.parameters]
    for argument in call.arguments:
        if argument.name not in known:
            yield problem(
                "unknown-parameter",
                f"the macro '{call.name}' has no parameter '{argument.name}'",
                argument.name_span or argument.span,
                nearest(argument.name, known),
                [Related(macro.name_span, "its definition")],
            )
