"""Puts the nearest name in the place of a slip, and restores the marks of a field's key."""

import re
from collections.abc import Iterator

from lexconverter.repeats import ALSO_HERE
from lexconverter.text.syntax import WORD, is_word
from parser_core.problems import Problem, Span
from parser_core.rcg.writing import spell_predicate
from parser_core.tokens import nfc
from treewright.editing.fixes.changes import Fix
from treewright.editing.fixes.classes import mentions_of_variable
from treewright.editing.knowledge.project import Knowledge
from treewright.editing.knowledge.types import is_constant, quoted_string
from treewright.editing.live_suites import recased
from treewright.editing.offsets import Text
from treewright.edits import Edit
from treewright.project.range_grammars import is_range_text
from treewright.project.roles import Role

_LONE_NAME = re.compile(rf"(?:[?!]\s*)?({WORD})")
_WORD = re.compile(WORD)
_WORD_OF_MARKUP = re.compile(r'[^\s"<>=\[\]/]+')
_NAMED_IN_MESSAGE = re.compile(r"(?<!\w)'[?!]?(.+?)'(?!\w)|=([^\s;]+)")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", '"': "&quot;", "'": "&apos;"})


def respellings(knowledge: Knowledge, problem: Problem) -> Iterator[Fix]:
    assert problem.span
    written = Text(knowledge.workspace, problem.span.file).at(problem.span)
    if problem.message.startswith("the ':' after '*"):
        yield Fix(f"Restore the ':' after {written}", [Edit(problem.span, f"{written}:")], True)
    others = [span for span, message in problem.related if message == ALSO_HERE]
    # A variable is one name: changing a single mention would part it from the others.
    if is_variable := problem.code == "unknown-variable":
        others = [at for at in mentions_of_variable(knowledge, problem.span) if at != problem.span]
    for name in problem.suggestions:
        if not (change := _change(knowledge, problem, problem.span, name)):
            continue
        is_star = name == f"*{written.upper()}"
        title = f"Restore the '*' of {name}" if is_star else f"Change to '{name}'"
        more = list(filter(None, (_change(knowledge, problem, at, name) for at in others)))
        yield Fix(
            title, [change, *more] if is_variable else [change], len(problem.suggestions) == 1
        )
        if more and not is_variable:
            yield Fix(f"{title} in {len(more) + 1} places", [change, *more])


def _change(knowledge: Knowledge, problem: Problem, span: Span, name: str) -> Edit | None:
    text = Text(knowledge.workspace, span.file)
    start, end = text.offsets(span)
    is_marked = problem.code == "syntax" and name[0] in "*@<"
    if is_marked or problem.code in ("missing-include", "missing-file"):
        return Edit(span, name)
    if is_range_text(knowledge.workspace.sources, text.path):
        is_predicate = problem.code == "unknown-predicate"
        return Edit(span, spell_predicate(name) if is_predicate else name)
    if text.role is Role.SUITE:
        is_word_of_sentence = problem.code == "unknown-word"
        return Edit(span, recased(name, text.at(span)) if is_word_of_sentence else name)
    if not (slip := _slip(problem, text.between(start, end), name)):
        return None
    start, end = start + slip[0], start + slip[1]
    is_quoted = text.text[start - 1 : start] == '"'
    if text.role is None:
        name = name.translate(_ESCAPES)
    elif text.role is not Role.GRAMMAR:
        if not is_word(name):
            return None
    elif is_quoted or not (problem.code == "syntax" or is_constant(name)):
        name = quoted_string(name)[1:-1] if is_quoted else quoted_string(name)
    return Edit(text.span(start, end), name)


def _slip(problem: Problem, written: str, name: str) -> tuple[int, int] | None:
    """Where the wrong name is in a span, which may be a choice, a field or a line of XML."""
    from rapidfuzz.distance import OSA

    if '"' not in written and (lone := _LONE_NAME.fullmatch(written)):
        return lone.span(1)
    statement = problem.message.partition("; did you mean")[0]
    named = [quoted or bare for quoted, bare in _NAMED_IN_MESSAGE.findall(statement)]
    words = list((_WORD_OF_MARKUP if '"' in written else _WORD).finditer(written))
    found = [
        (wrong, word.span())
        for wrong in named
        if wrong != name
        for word in words
        if nfc(word[0]) == wrong
    ]
    if problem.code != "bad-value":  # There the message goes on to list the right ones.
        found.sort(key=lambda each: OSA.distance(each[0].casefold(), name.casefold()))
    return found[0][1] if found else None
