"""Results and problems as JSON objects. Keys are only ever added."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from parser_core.analyses import DerivationNode
from parser_core.answers import Repair
from parser_core.problems import Clash, Problem, Related, Span
from parser_core.walks import fold
from treewright.files import shown
from treewright.parses import Parse, derivation_tree_of
from treewright.results import PartialParse, Result

Json = dict[str, Any]


def result_json(
    result: Result, most: int, offset: int, relative_to: Path | None, repairs: bool, readings: int
) -> Json:
    parses = result.parses[offset : offset + most]
    json: Json = {
        "sentence": result.sentence,
        "tokens": result.tokens,
        **_count(result.count),
        "parses": [parse_json(parse, readings) for parse in parses],
        "problems": [problem_json(problem, relative_to) for problem in result.problems],
    }
    if result.paths is not None:
        json |= {"paths": result.paths, "paths_text": str(result.paths)}
        for own, parse in zip(json["parses"], parses, strict=True):
            own["tokens"] = parse.tokens
    if result.partial:
        json["partial"] = _partial(result.partial, readings)
    if repairs and result.count == 0:
        json["repairs"] = [repair_json(each, result.tokens, relative_to) for each in result.repairs]
        json["repairs_complete"] = result.repairs.complete
    return json


def _partial(partial: PartialParse, readings: int) -> Json:
    return {
        "tokens": partial.tokens,
        "constituents": [
            {"start": each.start, "end": each.end, "category": each.category}
            | parse_json(each, readings)
            for each in partial.constituents
        ],
        "gaps": partial.gaps,
    }


def _count(count: int | float | None) -> Json:
    value = "infinite" if count == math.inf else count
    return {"count": value, "count_text": None if value is None else str(value)}


def repair_json(repair: Repair, tokens: Sequence[str], relative_to: Path | None = None) -> Json:
    changed = [*tokens[: repair.token], repair.new, *tokens[repair.token + 1 :]]
    return {
        "kind": repair.kind,
        "message": repair.message,
        "token": repair.token,
        "old": repair.old,
        "new": repair.new,
        **_count(repair.count),
        "sentence": None if repair.span else " ".join(changed),
        "place": _place(repair.span, relative_to) if repair.span else None,
    }


def parse_json(parse: Parse, most_readings: int) -> Json:
    def derivation(node: DerivationNode, children: list[Json]) -> Json:
        return {
            "tree": node.tree,
            "family": node.family,
            "token": node.token,
            "word": node.word,
            "operation": node.operation,
            "address": node.address,
            **({} if node.site is None else {"site": node.site}),
            **({} if node.head is None else {"head": node.head}),
            **({} if node.ranges is None else _instance(node)),
            "children": children,
        }

    json: Json = {
        "derived": parse.derived,
        "derivation": fold(derivation_tree_of(parse), lambda node: node.children, derivation),
        "semantics": parse.semantics,
    }
    if json["semantics"]:
        json["semantics_tokens"] = parse.semantics_tokens
    if (readings := parse.readings) is not None:
        json["readings"] = readings[:most_readings]
        json |= {f"reading_{key}": value for key, value in _count(readings.count).items()}
        json["reading_problems"] = list(map(problem_json, readings.problems))
    if parse.frame is not None:
        json["frame"] = dict(parse.frame)
    if parse.dependencies is not None:
        json["dependencies"] = [each._asdict() for each in parse.dependencies]
    return json


def _instance(node: DerivationNode) -> Json:
    return {
        "ranges": [list(each) for each in node.ranges or ()],
        "bindings": {name: list(bound) for name, bound in node.bindings},
    }


def problem_json(problem: Problem, relative_to: Path | None = None) -> Json:
    json: Json = {"code": problem.code, "severity": problem.severity, "message": problem.message}
    if problem.span:
        json |= _place(problem.span, relative_to)
    else:
        json["tokens"] = list(problem.tokens)
    json["related"] = [_related(each, relative_to) for each in problem.related]
    json["suggestions"] = list(problem.suggestions)
    if problem.feature:
        json["feature"] = problem.feature
    if problem.layer:
        json["layer"] = problem.layer
    if problem.pieces:
        json["pieces"] = [
            {"tokens": list(piece.tokens), "category": piece.category, "needs": list(piece.needs)}
            for piece in problem.pieces
        ]
    return json | _clash(problem.clash, relative_to) if problem.clash else json


def _clash(clash: Clash, relative_to: Path | None) -> Json:
    return {
        "analysis": clash.analysis,
        "derived": clash.derived,
        "tree": clash.tree,
        "node": clash.node,
        "side": clash.side,
        "where": clash.where,
        "values": [
            {
                "value": value.value,
                "token": value.token,
                "message": value.message,
                "written": _place(value.span, relative_to),
                "shown_at": _place(value.shown_at, relative_to),
            }
            for value in clash.values
        ],
        "path": [_related(step, relative_to) for step in clash.path],
    }


def _related(related: Related, relative_to: Path | None) -> Json:
    return _place(related.span, relative_to) | {"message": related.message}


def _place(span: Span, relative_to: Path | None) -> Json:
    return span._asdict() | {"file": shown(span.file, relative_to)}
