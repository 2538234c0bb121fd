"""What happens to the workers, and to the files, behind the server's back."""

import asyncio
import os
import shutil
import signal
from pathlib import Path

import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="session")

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "english"


@pytest.fixture
def english(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "english")


async def test_every_kind_of_worker_comes_back_with_the_unsaved_text(editor, english):
    verbs, lemmas, suite = (english / name for name in ("verbs.mg", "english.lex", "a.suite"))
    editor.open(verbs)
    editor.open(lemmas)
    editor.open(suite, "John love Mary\n")
    editor.replace(verbs, "class Spine", "class Own import Spine[] {}\nclass   Spine")
    editor.replace(lemmas, "*FAM: n0V\n", "*FAM: n0W\n")
    await editor.checked(verbs)
    [mistake] = await editor.shows(lemmas, "unknown-family")
    line = types.Range(types.Position(0, 0), types.Position(0, 14))
    of_verbs, of_lemmas, of_suite = (
        types.TextDocumentIdentifier(path.as_uri()) for path in (verbs, lemmas, suite)
    )
    own = editor.position(verbs, "class O‸wn")
    sentence = {"uri": suite.as_uri(), "sentence": "John love Mary", "max": 0}
    nothing, style = types.CodeActionContext([]), types.FormattingOptions(2, True)
    requests = {
        "textDocument/hover": types.HoverParams(of_verbs, own),
        "textDocument/rename": types.RenameParams(of_verbs, own, "Mine"),
        "textDocument/formatting": types.DocumentFormattingParams(of_verbs, style),
        "textDocument/codeAction": types.CodeActionParams(of_lemmas, mistake.range, nothing),
        "textDocument/inlayHint": types.InlayHintParams(of_suite, line),
        "treewright/parse": sentence,
        "treewright/repairs": sentence,
    }

    async def answers():
        editor.replace(suite, "\n", " \n")
        editor.replace(suite, " \n", "\n")
        return await asyncio.gather(*(editor.request(*each) for each in requests.items()))

    before = await answers()
    assert all(before)
    killed = editor.workers()
    assert len(killed) >= 10
    for pid in killed.values():
        os.kill(pid, signal.SIGKILL)
    assert await answers() == before
    editor.replace(verbs, "import Spine[] {}", "import Spine[] { <syn>{ node [cat=s, cat=v] } }")
    editor.replace(verbs, "class Own", "value Own class Own")
    await editor.shows(verbs, "no-model")
    assert editor.workers()["linting"] != killed["linting"]


async def test_opening_a_file_starts_the_navigation_worker(start_editor, english):
    editor = await start_editor()
    editor.open(english / "english.lex")
    await editor.checked(english / "english.lex")
    assert "navigation" in editor.workers()


async def test_files_are_added_and_removed_outside_the_editor(editor, english):
    forms, extra, fragment = english / "english.mph", english / "more.lex", english / "nouns.mg"
    (english / "treewright.toml").write_text("")
    editor.open(forms, forms.read_text() + "naps nap [pos = v; num = sg; vform = fin;]\n")
    await editor.shows(forms, "unknown-lemma")
    extra.write_text(
        "*ENTRY: nap\n*CAT: v\n*SEM:\n*ACC: 1\n*FAM: n0V\n"
        "*FILTERS: []\n*EX: {}\n*EQUATIONS:\n*COANCHORS:\n"
    )
    await editor.clears(forms, "unknown-lemma")
    assert (await editor.parse(forms, "John naps"))["count"] == 1
    [entry] = await editor.definition(forms, "naps n‸ap")
    assert entry.uri == extra.as_uri()

    extra.unlink()
    away = fragment.rename(english / "nouns.away")
    await editor.shows(forms, "unknown-lemma")
    await editor.shows(english / "english.mg")
    assert await editor.definition(forms, "naps n‸ap") == []
    away.rename(fragment)
    await editor.clears(english / "english.mg")
