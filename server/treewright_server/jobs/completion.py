"""Completion."""

from pathlib import Path

from treewright.editing.completion import completions
from treewright.editing.completion.items import Item
from treewright_server.analysis import Analysis, Encoded, encoded
from treewright_server.translation import Json

# All are in the protocol's first set of kinds, which every client knows.
_KINDS = {
    "form": 1,
    "macro": 3,
    "field": 5,
    "node": 5,
    "variable": 6,
    "class": 7,
    "family": 7,
    "feature": 10,
    "category": 11,
    "value": 12,
    "type": 13,
    "keyword": 14,
    "snippet": 15,
    "file": 17,
    "lemma": 18,
}
_SNIPPET_FORMAT = 2


def complete(analysis: Analysis, path: Path, line: int, character: int, snippets: bool) -> Encoded:
    found = completions(
        analysis.workspace, path, *analysis.translator.cursor(path, line, character)
    )
    if found is None:
        return encoded({"isIncomplete": False, "items": []})
    typed = analysis.translator.range(found.span)
    items = [_item(item, order, typed, snippets) for order, item in enumerate(found.items)]
    return encoded({"isIncomplete": not found.is_whole, "items": items})


def _item(item: Item, order: int, typed: Json, snippets: bool) -> Json:
    json: Json = {"label": item.label, "kind": _KINDS[item.kind], "sortText": f"{order:04}"}
    text = item.plain_text
    if snippets and item.snippet is not None:
        json["insertTextFormat"], text = _SNIPPET_FORMAT, item.snippet
    if item.detail:
        json["detail"] = item.detail
    if item.typed_as:
        json["filterText"] = item.typed_as
    return json | {"textEdit": {"range": typed, "newText": text}}
