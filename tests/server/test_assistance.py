"""Completion, hover, folding and quick fixes over the protocol."""

import asyncio
import os
import signal

import pytest
from lsprotocol import types

from support import assisting

pytestmark = pytest.mark.asyncio(loop_scope="session")


def position(editor, file, cursor):
    """`cursor` is a piece of the open text, with ‸ for the cursor."""
    text = editor.texts[file.as_uri()]
    return editor.position_at(text, text.index(cursor.replace("‸", "")) + cursor.index("‸"))


def document(file):
    return types.TextDocumentIdentifier(file.as_uri())


async def complete(editor, file, cursor):
    params = types.CompletionParams(document(file), position(editor, file, cursor))
    found = await editor.request(types.TEXT_DOCUMENT_COMPLETION, params)
    return {item.label: item for item in found.items}


async def hover(editor, file, cursor):
    params = types.HoverParams(document(file), position(editor, file, cursor))
    return await editor.request(types.TEXT_DOCUMENT_HOVER, params)


async def actions(editor, file, cursor, diagnostics=(), only=None):
    at, context = position(editor, file, cursor), types.CodeActionContext(list(diagnostics), only)
    params = types.CodeActionParams(document(file), types.Range(at, at), context)
    return await editor.request(types.TEXT_DOCUMENT_CODE_ACTION, params)


def edits(action):
    changes = action.edit.changes or {
        each.text_document.uri: each.edits for each in action.edit.document_changes
    }
    return [(uri, edit) for uri, group in changes.items() for edit in group]


async def test_ranges_are_in_the_clients_units(each_editor, project):
    editor, forms = each_editor, project.forms
    editor.open(forms)
    editor.replace(forms, "𐌰dám 𐌰da", "𐌰dám 𐌰do")

    item = (await complete(editor, forms, "𐌰dám 𐌰d‸o"))["𐌰da"]
    assert editor.marked(forms, item.text_edit.range).startswith("𐌰dám ⟦𐌰d⟧o")

    told = await hover(editor, forms, "𐌰dá 𐌰‸da")
    assert editor.marked(forms, told.range).startswith("𐌰dá ⟦𐌰da⟧")
    assert "1 family, 1 form" in told.contents.value

    [(uri, edit)] = edits((await actions(editor, forms, "𐌰dám 𐌰d‸o"))[0])
    assert (uri, edit.new_text) == (forms.as_uri(), "𐌰da")
    assert editor.marked(forms, edit.range).startswith("𐌰dám ⟦𐌰do⟧")


async def test_a_fix_names_its_diagnostic_and_keeps_line_ends(editor, project):
    project.write("words.lex", project.lemmas.read_text().replace("\n", "\r\n"))
    editor.open(project.forms, project.forms.read_text() + "sings sing [pos = v;]\n")
    marks = await editor.shows(project.forms, "unknown-lemma")
    [action, examples] = await actions(editor, project.forms, "sings s‸ing", marks)
    assert examples.title == "Show examples of the lemma 'sing'"
    [(uri, edit)] = edits(action)
    assert (action.kind, list(action.diagnostics)) == ("quickfix", marks)
    assert uri == project.lemmas.as_uri()
    assert edit.new_text.startswith("\r\n\r\n*ENTRY: sing\r\n*CAT: v\r\n")
    assert not await actions(editor, project.forms, "sings s‸ing", only=["refactor"])


async def test_the_actions_of_other_features_are_offered_too(editor, project):
    suite = project.write("all.suite", "𐌰dá hüm\n")
    editor.open(suite)
    found = await actions(editor, suite, "h‸üm")
    assert "hums" in [edit.new_text for action in found for _, edit in edits(action)]


async def test_counting_trees_holds_nothing_up(editor, tmp_path):
    assisting.project(tmp_path, "--- +g.mg\nclass Both { n0V[] | noun[] }")
    grammar = tmp_path / "g.mg"
    editor.open(grammar)
    told = (await hover(editor, grammar, "class Cl‸ause")).contents
    assert told.kind == types.MarkupKind.Markdown
    assert "its \\*subject\\*.\n\n1 tree by itself" in told.value

    counter = editor.workers()["counting"]
    os.kill(counter, signal.SIGSTOP)
    try:
        waiting = asyncio.create_task(hover(editor, grammar, "class B‸oth"))
        await asyncio.sleep(0)
        assert "Word" in await complete(editor, grammar, "n0V[] | ‸noun")
        assert "NUM" in (await hover(editor, grammar, "n‸um=?N")).contents.value
        assert not waiting.done()
    finally:
        os.kill(counter, signal.SIGCONT)
    assert "3 trees by itself" in (await waiting).contents.value


async def test_what_a_client_cannot_do_it_is_not_sent(start_editor, editor, project, monkeypatch):
    folding = types.FoldingRangeClientCapabilities(range_limit=2)
    bare = types.ClientCapabilities(
        text_document=types.TextDocumentClientCapabilities(folding_range=folding)
    )
    monkeypatch.setitem(type(editor).start.__globals__, "client_capabilities", lambda _: bare)
    answers = []
    for each in (editor, await start_editor()):
        each.open(project.lemmas, project.lemmas.read_text().replace("*SEM", "SEM", 1) + "entr")
        snippet = (await complete(each, project.lemmas, "entr‸"))["entry"].text_edit.new_text
        params = types.FoldingRangeParams(document(project.lemmas))
        answers.append(
            (
                snippet.partition("\n")[0],
                (await hover(each, project.lemmas, "h‸um")).contents.kind,
                len(await each.request(types.TEXT_DOCUMENT_FOLDING_RANGE, params)),
                any(hasattr(one, "edit") for one in await actions(each, project.lemmas, "S‸EM")),
            )
        )
    assert answers == [
        ("*ENTRY: ${1:lemma}", "markdown", 3, True),
        ("*ENTRY: lemma", "plaintext", 2, False),
    ]
