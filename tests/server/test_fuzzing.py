"""Random edits and requests never break the server, nor leave it with stale diagnostics.

`FUZZ_ROUNDS=20` makes the run that many times as long, and adds two projects.
"""

import asyncio
import os
import random
import re
import shutil

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from support.random_edits import an_edit
from support.savings import EXAMPLES, texts_of

pytestmark = pytest.mark.asyncio(loop_scope="session")

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
RANGE_FILES = {
    "g.rcg": "#start S\nS(X Y) --> A(X, Y)\nA(a X, a Y) --> A(X, Y)\nA(a, a) --> eps\n",
    "g.suite": "a a a a => 1\n* a\n",
}


def a_request(chance, editor, path):
    document, text = types.TextDocumentIdentifier(path.as_uri()), editor.texts[path.as_uri()]
    at, to = (editor.position_at(text, chance.randint(0, len(text))) for _ in range(2))
    at = chance.choice([at] * 9 + [types.Position(10**6, 10**6)])
    place, style = types.Range(*sorted((at, to))), types.FormattingOptions(2, True)
    sentence = " ".join(chance.choices(re.findall(r"\w+", text) or [""], k=chance.randint(1, 3)))
    cursor = {"uri": document.uri, "position": {"line": at.line, "character": at.character}}
    standard = {
        "hover": types.HoverParams(document, at),
        "completion": types.CompletionParams(document, at),
        "definition": types.DefinitionParams(document, at),
        "references": types.ReferenceParams(types.ReferenceContext(True), document, at),
        "documentHighlight": types.DocumentHighlightParams(document, at),
        "rename": types.RenameParams(document, at, chance.choice(["new", "a b", "", "np"])),
        "prepareCallHierarchy": types.CallHierarchyPrepareParams(document, at),
        "documentSymbol": types.DocumentSymbolParams(document),
        "foldingRange": types.FoldingRangeParams(document),
        "semanticTokens/full": types.SemanticTokensParams(document),
        "formatting": types.DocumentFormattingParams(document, style),
        "rangeFormatting": types.DocumentRangeFormattingParams(document, place, style),
        "codeAction": types.CodeActionParams(document, place, types.CodeActionContext([])),
        "inlayHint": types.InlayHintParams(document, place),
    }
    own = {"preview": cursor, "parse": {"uri": document.uri, "sentence": sentence}}
    requests = [(f"textDocument/{name}", params) for name, params in standard.items()]
    return chance.choice(requests + [(f"treewright/{name}", each) for name, each in own.items()])


async def fault_of(editor, method, params):
    try:
        await editor.request(method, params)
    except JsonRpcException as refusal:
        is_ours = refusal.code == types.LSPErrorCodes.RequestFailed
        if not is_ours or "internal error" in str(refusal) or "died" in str(refusal):
            return method, params, refusal


def shown(editor, paths):
    """The clashes of the last parse are not the project's."""
    found = {path.name: editor.diagnostics(path) for path in paths}
    return {
        name: sorted(repr(each) for each in group if each.code != "feature-clash")
        for name, group in found.items()
    }


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("name", ["english", "ranges", *["french", "frames"] * (ROUNDS > 1)])
async def test_after_any_session_the_diagnostics_are_those_of_a_fresh_start(
    editor, start_editor, tmp_path, name, seed
):
    chance, folder = random.Random(f"{name} {seed}"), tmp_path / name
    if name == "ranges":
        folder.mkdir()
        for file, text in RANGE_FILES.items():
            (folder / file).write_text(text)
    else:
        shutil.copytree(EXAMPLES / name, folder)
    paths, asked = texts_of(folder), []
    for path in paths:
        editor.open(path)
    for _ in range(30):
        path = chance.choice([p for p in paths if p.suffix != ".toml" or chance.random() < 0.1])
        match chance.randrange(12):
            case 0:  # The edits are given up.
                editor.close(path)
                editor.open(path)
            case 1:
                path.write_bytes(editor.texts[path.as_uri()].encode())
            case _:
                text = editor.texts[path.as_uri()]
                start, end, new = an_edit(chance, text)
                # No position lies within a line end.
                start, end = (at - (text[at - 1 : at + 1] == "\r\n") for at in (start, end))
                editor.edit(path, start, end, new)
        for _ in range(3):
            asked.append(asyncio.create_task(fault_of(editor, *a_request(chance, editor, path))))
        if chance.random() < 0.3:
            await asyncio.wait(asked)
    assert not any(await asyncio.gather(*asked)), [task.result() for task in asked if task.result()]

    # Only a full check finds this fault.
    suite = next(path for path in paths if path.suffix == ".suite")
    editor.edit(suite, 0, 0, "@last\n")
    fresh = await start_editor()
    for path in paths:
        fresh.open(path, editor.texts[path.as_uri()])
    for each in (fresh, editor):
        await each.until(lambda each=each: "'@last'" in str(each.diagnostics(suite)))
    for _ in range(200):  # The verdicts on the suite's sentences come later.
        if shown(editor, paths) != shown(fresh, paths):
            await asyncio.sleep(0.1)
    assert shown(editor, paths) == shown(fresh, paths)
    assert "'internal'" not in str(shown(fresh, paths))
