"""The editor shows what docs/tutorial.md says that it does, step by step."""

import pytest
from lsprotocol import types

from support.manual import blocks

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_from_the_slip_to_the_mended_clash(editor, tmp_path):
    for language, name, text in blocks("docs/tutorial.md"):
        if language == "text":
            (tmp_path / name).write_text(text, "utf-8")
    lemmas, forms, suite = (tmp_path / f"tiny.{suffix}" for suffix in ("lex", "mph", "suite"))

    editor.open(lemmas)
    (slip,) = await editor.shows(lemmas, "unknown-family")
    assert editor.marked(lemmas, slip.range) == "*FAM: ⟦Intransitve⟧"
    document, context = types.TextDocumentIdentifier(lemmas.as_uri()), types.CodeActionContext([])
    params = types.CodeActionParams(document, slip.range, context)
    fix, *_ = await editor.request(types.TEXT_DOCUMENT_CODE_ACTION, params)
    assert "'Intransitive'" in fix.title
    editor.replace(lemmas, "Intransitve", "Intransitive")
    await editor.clears(lemmas)

    editor.open(suite)
    marks = await editor.shows(suite, "feature-clash")
    assert [editor.marked(suite, mark.range) for mark in marks] == ["⟦they⟧ sleep", "they ⟦sleep⟧"]
    await editor.parse(suite, "they sleep")
    assert [editor.marked(forms, mark.range) for mark in await editor.shows(forms)] == [
        "they    they    [pos = np; ⟦num = sg⟧]",
        "sleep   sleep   [pos = v; ⟦num = pl⟧]",
    ]

    editor.open(forms)
    editor.replace(forms, "they    [pos = np; num = sg", "they    [pos = np; num = pl")
    await editor.clears(forms)
    await editor.clears(suite)
