"""What lies behind the parses of a sentence: its shared forest, and the RCG that parsed it."""

import json

from metagrammar.rcg_xml import write_rcg_xml
from parser_core.problems import LimitError, TreewrightError
from parser_core.rcg.grammar import RangeGrammar
from parser_core.rcg.writing import write_rcg
from treewright.output import forest_format
from treewright.results import Result


def converted_rcg(result: Result) -> RangeGrammar:
    try:
        return result._formalism.rcg(result._analysis)
    except LimitError as error:
        raise TreewrightError(f"the RCG is not written: {error}", code="limit") from None


def rcg_document(result: Result, kind: str) -> str:
    if kind not in ("text", "xml"):
        raise ValueError(f"an RCG is written as text or xml, not as {kind}")
    return (write_rcg_xml if kind == "xml" else write_rcg)(converted_rcg(result))


def forest_document(result: Result, kind: str) -> str:
    if kind not in ("text", "json", "xml"):
        raise ValueError(f"a forest is written as text, json or xml, not as {kind}")
    try:
        forest = result._formalism.shared_forest(result._analysis)
    except LimitError as error:
        raise TreewrightError(f"the forest is not written: {error}", code="limit") from None
    if kind == "text":
        return forest_format.forest_text(forest)
    if kind == "json":
        about = {"sentence": result.sentence, "tokens": result.tokens}
        return json.dumps(about | forest_format.forest_json(forest)) + "\n"
    if forest.of_clauses:
        return forest_format.range_forest_xml(forest, result.sentence, converted_rcg(result))
    return forest_format.tree_forest_xml(forest, result.sentence)
