"""The changes that make a sentence parse, with the edits that carry them out."""

from collections.abc import Sequence
from pathlib import Path

from parser_core.answers import Repair
from parser_core.problems import Span, TreewrightError
from treewright.editing.live_suites import recased, token_spans
from treewright.editing.offsets import Text
from treewright.editing.repairs import edit_of
from treewright.edits import Edit
from treewright.output.json_format import repair_json
from treewright_server.analysis import Analysis, Encoded, ParseRequest, encoded
from treewright_server.jobs.file_edits import why_not_editable
from treewright_server.translation import Json


def _edit(analysis: Analysis, replacement: Edit | None, in_use: Sequence[Path]) -> Json | None:
    if replacement is None or why_not_editable(analysis, Path(replacement.span.file), in_use):
        return None
    return analysis.translator.location(replacement.span) | {"newText": replacement.text}


def of_sentence(analysis: Analysis, request: ParseRequest, in_use: Sequence[Path]) -> Encoded:
    result, in_use = analysis.result(request), [request.path, *in_use]
    repairs = [
        repair_json(repair, result.tokens)
        | {"edit": _edit(analysis, edit_of(analysis.workspace, repair), in_use)}
        for repair in result.repairs
    ]
    return encoded({"repairs": repairs, "complete": result.repairs.complete})


def of_suite_line(analysis: Analysis, path: Path, line: int, in_use: Sequence[Path]) -> list[Json]:
    """Code actions, if the sentence there should parse and does not."""
    try:
        cases = analysis.workspace.suite(path).cases
        case = next((each for each in cases if each.span.line == line + 1), None)
        if case is None or case.expected == 0:
            return []
        result = analysis.result(ParseRequest(path, case.sentence, case.axiom, 0, 0))
    except TreewrightError:
        return []
    if any(problem.layer == "form" for problem in result.problems):
        return []  # The quick fixes have the nearest words.
    spans = token_spans(case, result.tokens)
    actions = (
        _action(analysis, repair, spans[repair.token], [path, *in_use]) for repair in result.repairs
    )
    return [action for action in actions if action]


def _action(analysis: Analysis, repair: Repair, word: Span, in_use: Sequence[Path]) -> Json | None:
    new = recased(repair.new, Text(analysis.workspace, word.file).at(word))
    lexical = repair.span is not None
    edit = _edit(
        analysis, edit_of(analysis.workspace, repair) if lexical else Edit(word, new), in_use
    )
    if edit is None:
        return None
    title = repair.message[0].upper() + repair.message[1:]
    return {"title": title, "kind": "quickfix", "edit": {"changes": {edit.pop("uri"): [edit]}}}
