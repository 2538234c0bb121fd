"""References, renaming, symbols, hierarchies and semantic tokens, over the protocol."""

import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")

METAGRAMMAR = "include base.mg\nclass 𐌰Verb import Base[] { Part[] }\nclass Part\nvalue 𐌰Verb\n"


def at(editor, file, cursor):
    """`cursor` is a piece of the text, with ‸ for the cursor."""
    text = editor._text(file.as_uri())
    position = editor.position_at(text, text.index(cursor.replace("‸", "")) + cursor.index("‸"))
    return {"text_document": types.TextDocumentIdentifier(file.as_uri()), "position": position}


async def rename(editor, file, cursor, name):
    params = types.RenameParams(**at(editor, file, cursor), new_name=name)
    return await editor.request(types.TEXT_DOCUMENT_RENAME, params)


@pytest.fixture
def main(project):
    project.grammar.unlink()
    project.write("base.mg", "class Base { <syn>{ node } }")
    return project.write("main.mg", METAGRAMMAR)


async def test_references_and_highlights(each_editor, project):
    editor = each_editor
    editor.open(project.forms)
    cursor = at(editor, project.forms, "𐌰dám ‸𐌰da")
    uses = ["𐌰dá ⟦𐌰da⟧ [", "𐌰dám ⟦𐌰da⟧ "]
    for declarations, expected in ((True, ["*ENTRY: ⟦𐌰d", *uses]), (False, uses)):
        params = types.ReferenceParams(context=types.ReferenceContext(declarations), **cursor)
        found = await editor.request(types.TEXT_DOCUMENT_REFERENCES, params)
        assert [editor.marked(each.uri, each.range)[:11] for each in found] == expected
    params = types.DocumentHighlightParams(**cursor)
    found = await editor.request(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, params)
    assert [editor.marked(project.forms, each.range)[:11] for each in found] == uses


async def test_a_renaming_reaches_unsaved_and_file_edits(each_editor, project):
    editor, suite = each_editor, project.write("a.suite", "𐌰dá Hums!\r\n")
    editor.open(project.forms)
    editor.replace(project.forms, "hums", "/*𐌰*/ hums")
    params = types.PrepareRenameParams(**at(editor, suite, "H‸ums"))
    prepared = await editor.request(types.TEXT_DOCUMENT_PREPARE_RENAME, params)
    assert (editor.marked(suite, prepared.range), prepared.placeholder) == ("𐌰dá ⟦Hums⟧!", "hums")
    result = await rename(editor, suite, "H‸ums", "sings")
    changes = result.changes
    if editor.client.capabilities.workspace.workspace_edit.document_changes:
        versions = [each.text_document.version for each in result.document_changes]
        assert versions == [None, editor.versions[project.forms.as_uri()]]
        changes = {each.text_document.uri: each.edits for each in result.document_changes}
    edits = [
        (editor.marked(uri, e.range)[:12], e.new_text) for uri in changes for e in changes[uri]
    ]
    assert edits == [("𐌰dá ⟦Hums⟧!", "Sings"), ("/*𐌰*/ ⟦hums⟧", "sings")]


async def test_a_refusal_is_an_error_with_its_reason(editor, project):
    params = types.PrepareRenameParams(**at(editor, project.lemmas, "*FAM: ‸name"))
    with pytest.raises(JsonRpcException, match=r"grammar\.xml, which is compiled XML"):
        await editor.request(types.TEXT_DOCUMENT_PREPARE_RENAME, params)
    params = types.PrepareRenameParams(**at(editor, project.lemmas, "*F‸AM"))
    assert await editor.request(types.TEXT_DOCUMENT_PREPARE_RENAME, params) is None
    with pytest.raises(JsonRpcException, match="'and' is taken"):
        await rename(editor, project.forms, "‸hums", "and")
    (project.root / "old.suite").write_bytes("hums % déjà".encode("cp1252"))
    with pytest.raises(JsonRpcException, match=r"old\.suite is not in UTF-8"):
        await rename(editor, project.forms, "‸hums", "sings")


async def test_an_include_is_renamed_with_its_file_where_the_editor_can(each_editor, main):
    edits = each_editor.client.capabilities.workspace.workspace_edit
    if not (edits.document_changes and "rename" in (edits.resource_operations or ())):
        with pytest.raises(JsonRpcException, match="cannot rename files"):
            await rename(each_editor, main, "‸base.mg", "root.mg")
        return
    text, move = (await rename(each_editor, main, "‸base.mg", "root.mg")).document_changes
    assert each_editor.marked(main, text.edits[0].range) == "include ⟦base.mg⟧"
    files = [main.with_name(name).as_uri() for name in ("base.mg", "root.mg")]
    assert [move.old_uri, move.new_uri] == files


async def test_hierarchies(editor, main):
    params = types.TypeHierarchyPrepareParams(**at(editor, main, "value ‸𐌰Verb"))
    [verb] = await editor.request(types.TEXT_DOCUMENT_PREPARE_TYPE_HIERARCHY, params)
    params = types.TypeHierarchySupertypesParams(verb)
    [base] = await editor.request(types.TYPE_HIERARCHY_SUPERTYPES, params)
    assert editor.marked(base.uri, base.selection_range).startswith("class ⟦Base⟧")
    params = types.TypeHierarchySubtypesParams(base)
    assert list(await editor.request(types.TYPE_HIERARCHY_SUBTYPES, params)) == [verb]

    params = types.CallHierarchyPrepareParams(**at(editor, main, "class ‸Part"))
    [part] = await editor.request(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY, params)
    params = types.CallHierarchyIncomingCallsParams(part)
    [call] = await editor.request(types.CALL_HIERARCHY_INCOMING_CALLS, params)
    assert editor.marked(main, call.from_ranges[0]).endswith("{ ⟦Part⟧[] }")
    params = types.CallHierarchyOutgoingCallsParams(call.from_)
    [call] = await editor.request(types.CALL_HIERARCHY_OUTGOING_CALLS, params)
    assert call.to == part


async def test_workspace_symbols_span_the_projects_in_use(editor, main, make_project):
    other = make_project("other")
    other.write("more.mph", "𐌰verbs verb [pos=n]")
    editor.open(main)
    editor.open(other.lemmas)
    found = await editor.request(types.WORKSPACE_SYMBOL, types.WorkspaceSymbolParams("𐌰verb"))
    shown = [editor.marked(each.location.uri, each.location.range)[:13] for each in found]
    assert shown == ["class ⟦𐌰Verb⟧", "⟦𐌰verbs⟧ verb"]


async def test_semantic_tokens_count_in_the_editors_units(each_editor, project):
    editor = each_editor
    editor.open(project.forms, "\n𐌰dá 𐌰da [pos=n] % é\n")
    document = types.TextDocumentIdentifier(project.forms.as_uri())
    params = types.SemanticTokensParams(document)
    data = (await editor.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, params)).data
    line = start = 0
    shown = []
    for down, right, length in zip(data[::5], data[1::5], data[2::5], strict=True):
        line, start = line + down, right + (0 if down else start)
        place = types.Range(types.Position(line, start), types.Position(line, start + length))
        shown.append(editor.marked(project.forms, place).split("⟦")[1].split("⟧")[0])
    assert shown == ["𐌰dá", "𐌰da", "pos", "n", "% é"]
    above = types.Range(types.Position(0, 0), types.Position(0, 0))
    params = types.SemanticTokensRangeParams(document, above)
    assert not (await editor.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, params)).data


async def test_an_edit_has_other_documents_coloured_again(start_editor, project):
    editor, asked = await start_editor(), asyncio.Event()
    editor.client.feature(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)(lambda _: asked.set())
    suite = project.write("a.suite", "sings")
    editor.open(suite)
    params = types.SemanticTokensParams(types.TextDocumentIdentifier(suite.as_uri()))
    assert not (await editor.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, params)).data
    editor.open(project.forms, "sings sing [pos=v]")
    await asyncio.wait_for(asked.wait(), 60)
    assert (await editor.request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, params)).data[2] == 5


async def test_an_untitled_lexicon_is_renamed_by_itself(editor):
    uri = "untitled:Untitled-1"
    editor.open(uri, "hums hum [pos=v]\nhum hum [pos=v]\n")
    params = types.RenameParams(types.TextDocumentIdentifier(uri), types.Position(0, 6), "sing")
    [change] = (await editor.request(types.TEXT_DOCUMENT_RENAME, params)).document_changes
    assert change.text_document.uri == uri
    assert [editor.marked(uri, each.range)[:9] for each in change.edits] == [
        "hums ⟦hum",
        "hum ⟦hum⟧",
    ]
