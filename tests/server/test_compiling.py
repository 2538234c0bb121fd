import asyncio
import gzip
import os
import shutil
import signal
from pathlib import Path

import pytest
from lsprotocol import types
from lxml import etree
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "english"


@pytest.fixture
def english(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "english")


def slow_families(count):
    """Each has trees of its own, so that no cache knows it, and too many to be quick."""
    salt = os.urandom(4).hex()
    nodes = " ".join(f"?N{n}" for n in range(7))
    below = "; ".join(f"node {node} [cat=n]; ?R -> {node}" for node in nodes.split())
    return "".join(
        f"class Slow{salt}{n} declare ?R {nodes} {{ <syn>{{ node ?R [cat=s]; {below} }} }}\n"
        f"value Slow{salt}{n}\n"
        for n in range(count)
    )


async def compiled(editor, file, **more):
    return await editor.command("treewright.compile", {"uri": file.as_uri(), **more})


async def test_any_file_compiles_its_metagrammar_with_unsaved_text(editor, english):
    editor.open(english / "arguments.mg")
    editor.replace(english / "arguments.mg", "case=acc", "case=nom")
    output = english / "english.xml"
    answer = await compiled(editor, english / "arguments.mg")
    assert answer["output"] == output.as_uri()
    assert answer["summary"].startswith(f"{len(etree.parse(output).findall('entry'))} entries")
    edited = output.read_text()
    editor.close(english / "arguments.mg")
    assert (await compiled(editor, english / "english.lex"))["output"] == output.as_uri()
    assert output.read_text().count('"acc"') > edited.count('"acc"')
    packed = english / "other.xml.gz"
    await compiled(editor, english, output=packed.as_uri())
    assert gzip.decompress(packed.read_bytes()) == output.read_bytes()


async def test_nothing_is_lost_to_compiling(editor, english):
    main, output = english / "english.mg", english / "english.xml"
    output.write_text("<notes>mine</notes>")
    before = {path: path.read_bytes() for path in english.iterdir()}
    answer = await compiled(editor, main)
    assert (answer["output"], answer["problems"][0]["code"]) == (None, "output-exists")
    answer = await compiled(editor, main, output=(english / "verbs.mg").as_uri())
    assert "overwrite a source" in answer["problems"][0]["message"]
    editor.open(main, main.read_text() + "class ]")
    answer = await compiled(editor, main, output=output.as_uri())
    assert (answer["output"], answer["problems"][0]["code"]) == (None, "syntax")
    assert {path: path.read_bytes() for path in english.iterdir()} == before


def reported(editor, token):
    return [each for each in editor.progress.get(token, ()) if each["kind"] == "report"]


@pytest.mark.parametrize("how", ["button", "request"])
async def test_compiling_holds_up_no_typing_and_can_be_cancelled(editor, english, tmp_path, how):
    slow = tmp_path / "slow" / "slow.mg"
    slow.parent.mkdir()
    slow.write_text(
        (english / "declarations.mg").read_text().replace("use ", "% ") + slow_families(400)
    )
    params = types.ExecuteCommandParams("treewright.compile", [{"uri": slow.as_uri()}], how)
    job = asyncio.create_task(editor.request(types.WORKSPACE_EXECUTE_COMMAND, params, how))
    await editor.until(lambda: reported(editor, how))
    worker = editor.workers()["compiling"]
    assert editor.progress[how][0]["cancellable"]
    assert reported(editor, how)[0]["message"].startswith("Slow")
    if how == "button":
        os.kill(worker, signal.SIGKILL)
        await editor.until(lambda: editor.workers().get("compiling", worker) != worker)
        worker = editor.workers()["compiling"]
        cancel = types.WorkDoneProgressCancelParams(how)
        editor.client.protocol.notify(types.WINDOW_WORK_DONE_PROGRESS_CANCEL, cancel)
    else:
        os.kill(worker, signal.SIGSTOP)
        await type_and_be_answered(editor, english)
        editor.client.protocol.notify(types.CANCEL_REQUEST, types.CancelParams(how))
    with pytest.raises(JsonRpcException) as refusal:
        await job
    assert refusal.value.code == -32800
    assert editor.progress[how][-1]["kind"] == "end"
    assert not Path(f"/proc/{worker}").exists()
    assert list(slow.parent.iterdir()) == [slow]


async def type_and_be_answered(editor, english):
    lemmas = english / "english.lex"
    editor.open(lemmas)
    editor.replace(lemmas, "*FAM: n0Vn1\n", "*FAM: n0Vm1\n")
    await editor.shows(lemmas, "unknown-family")
    editor.replace(lemmas, "n0Vm1", "n0Vn1")
    await editor.clears(lemmas, "unknown-family")
    assert await editor.definition(lemmas, "*FAM: n0‸Vn1\n")
    assert "n0Vn1" in await editor.helped(lemmas, "*FAM: n0‸V\n", "completion")
    assert "loves" in await editor.helped(lemmas, "*ENTRY: lo‸ve", "hover")
    editor.replace(lemmas, "*ENTRY: love", "*ENTRY: lave")
    await editor.shows(english / "english.mph", "unknown-lemma")
    editor.replace(lemmas, "*ENTRY: lave", "*ENTRY: love")
    await editor.clears(english / "english.mph", "unknown-lemma")


async def test_a_slow_check_shows_progress_holds_up_no_typing_and_can_be_declined(editor, english):
    main = english / "english.mg"
    editor.progress.clear()
    slow = slow_families(400)
    editor.open(main, main.read_text() + slow.replace(" [cat=", " (color=red) [cat="))

    def compiling():
        for token in editor.progress:
            if any("compiling Slow" in each["message"] for each in reported(editor, token)):
                return token if editor.progress[token][-1]["kind"] != "end" else None
        return None

    await editor.until(compiling)
    editor.progress.clear()
    await type_and_be_answered(editor, english)
    editor.progress.clear()
    editor.replace(main, "class Slow", "class  Slow")
    token = await editor.until(compiling)
    assert editor.progress[token][0]["title"] == "Checking english"
    cancel = types.WorkDoneProgressCancelParams(token)
    editor.client.protocol.notify(types.WINDOW_WORK_DONE_PROGRESS_CANCEL, cancel)
    await editor.until(lambda: editor.progress[token][-1]["kind"] == "end")
    editor.progress.clear()
    await type_and_be_answered(editor, english)
    assert not compiling()
    editor.close(main)
    editor.open(main, main.read_text() + "class Void { <syn>{ node [cat=s, cat=n] } } value Void")
    await editor.shows(main, "no-model")


async def test_a_new_project_parses_and_overwrites_nothing(editor, tmp_path):
    folder = tmp_path / "new" / "gramática"
    answer = await editor.command("treewright.init", {"uri": folder.as_uri()})
    assert sorted(answer["files"]) == sorted(path.as_uri() for path in folder.iterdir())
    assert (await editor.parse(folder, "John loves Mary"))["count"] == 1
    with pytest.raises(JsonRpcException, match="already has"):
        await editor.command("treewright.init", {"uri": folder.as_uri()})
