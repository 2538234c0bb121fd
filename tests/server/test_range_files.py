"""RCG and CFG files, over the protocol."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")

TEXT = "# start S\nS(X Y) -> Same(X, Y)\nSame(𐌰 X, [𐌰][_Y]) -> Same(X, Y)\nSame(ε, ε) ->\n"


@pytest.fixture
def grammar(tmp_path):
    path = tmp_path / "g.rcg"
    path.write_text(TEXT, "utf-8")
    return path


def at(editor, file, cursor):
    document = types.TextDocumentIdentifier(file.as_uri())
    return {"text_document": document, "position": editor.position(file, cursor)}


async def test_a_slip_is_marked_and_mended(editor, grammar):
    editor.open(grammar)
    assert await editor.checked(grammar) == []
    editor.replace(grammar, "-> Same(X, Y)", "-> Sme(X, Y)")
    (slip,) = await editor.shows(grammar, "unknown-predicate")
    assert editor.marked(grammar, slip.range) == "S(X Y) -> ⟦Sme⟧(X, Y)"
    document = types.TextDocumentIdentifier(grammar.as_uri())
    params = types.CodeActionParams(document, slip.range, types.CodeActionContext([slip]))
    (fix,) = await editor.request(types.TEXT_DOCUMENT_CODE_ACTION, params)
    assert fix.title == "Change to 'Same'"
    editor.replace(grammar, "Sme(X, Y)", "Same(X)")
    (slip,) = await editor.shows(grammar, "argument-count")
    assert slip.related_information[0].location.range.start.line == 2


async def test_navigation(editor, grammar):
    editor.open(grammar)
    places = await editor.definition(grammar, "-> Sa‸me")
    assert [each.range.start.line for each in places] == [2, 3]
    assert [(each.name, each.detail) for each in await editor.outline(grammar)] == [
        ("S", "1 argument, 1 clause"),
        ("Same", "2 arguments, 2 clauses"),
    ]
    params = types.DocumentHighlightParams(**at(editor, grammar, "[_‸Y]"))
    found = await editor.request(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, params)
    assert [editor.marked(grammar, each.range) for each in found] == [
        "Same(𐌰 X, [𐌰][_⟦Y⟧]) -> Same(X, Y)",
        "Same(𐌰 X, [𐌰][_Y]) -> Same(X, ⟦Y⟧)",
    ]
    assert "Same(ε, ε) ->" in await editor.helped(grammar, "-> Sa‸me", "hover")
    assert "Same" in await editor.helped(grammar, "-> ‸Same", "completion")
    params = types.SemanticTokensParams(types.TextDocumentIdentifier(grammar.as_uri()))
    tokens = await editor.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, params)
    assert list(tokens.data[2::5][:7]) == [7, 1, 1, 1, 1, 2, 4]


async def test_renaming_reaches_suites(editor, grammar):
    suite = grammar.with_name("a.suite")
    suite.write_text("@axiom S\n𐌰 𐌰\n", "utf-8")
    editor.open(grammar)
    cursor = at(editor, grammar, "start ‸S")
    renamed = await editor.request(
        "textDocument/rename", types.RenameParams(**cursor, new_name="T")
    )
    assert [
        editor.marked(each.text_document.uri, edit.range)[:11]
        for each in renamed.document_changes
        for edit in each.edits
    ] == ["@axiom ⟦S⟧", "# start ⟦S⟧", "⟦S⟧(X Y) ->"]
    with pytest.raises(JsonRpcException, match="a predicate already"):
        await editor.request("textDocument/rename", types.RenameParams(**cursor, new_name="Same"))


@pytest.mark.parametrize(
    ("name", "text"), [("g.rcg", "S(a)  ->"), ("g.cfg", "S  -> a"), ("setup.cfg", "[S]\na = b")]
)
async def test_other_requests_answer_empty(editor, tmp_path, name, text):
    path = tmp_path / name
    editor.open(path, text)
    assert await editor.checked(path) == []
    document, start = types.TextDocumentIdentifier(path.as_uri()), types.Position(0, 0)
    whole, options = types.Range(start, types.Position(0, 5)), types.FormattingOptions(2, True)
    for method, params in {
        "foldingRange": types.FoldingRangeParams(document),
        "formatting": types.DocumentFormattingParams(document, options),
        "rangeFormatting": types.DocumentRangeFormattingParams(document, whole, options),
        "codeLens": types.CodeLensParams(document),
        "codeAction": types.CodeActionParams(document, whole, types.CodeActionContext([])),
        "inlayHint": types.InlayHintParams(document, whole),
        "prepareCallHierarchy": types.CallHierarchyPrepareParams(document, start),
        "prepareTypeHierarchy": types.TypeHierarchyPrepareParams(document, start),
    }.items():
        assert not await editor.request(f"textDocument/{method}", params), method
