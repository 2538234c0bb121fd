import asyncio
import shutil
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "english"


async def examples(editor, file, **more):
    return await editor.command("treewright.examples", {"uri": file.as_uri(), **more})


async def offered(editor, file, cursor, trigger=types.CodeActionTriggerKind.Invoked):
    here = editor.position(file, cursor)
    context = types.CodeActionContext([], trigger_kind=trigger)
    document = types.TextDocumentIdentifier(file.as_uri())
    params = types.CodeActionParams(document, types.Range(here, here), context)
    actions = await editor.request(types.TEXT_DOCUMENT_CODE_ACTION, params)
    return [action for action in actions if isinstance(action, types.Command)]


async def test_where_examples_are_offered(editor, tmp_path):
    english = shutil.copytree(EXAMPLE, tmp_path / "english")
    (english / "verbs.mg").write_text((english / "verbs.mg").read_text() + "\nclass Idle {}\n")
    for name, cursor, topic in [
        ("english.lex", "*ENTRY: lo‸ve", "lemma 'love'"),
        ("english.lex", "*ENTRY: love\n*CA‸T", "lemma 'love'"),
        ("english.lex", "*FAM: n0‸Vn1\n", "family 'n0Vn1'"),
        ("english.mph", "\nlo‸ves", "lemma 'love'"),
        ("english.mg", "val‸ue n0Vn1\n", "family 'n0Vn1'"),
        ("english.mg", "value n0‸Vn1\n", "family 'n0Vn1'"),
        ("verbs.mg", "class n0‸Vn1", "family 'n0Vn1'"),
        ("verbs.mg", "class Id‸le", None),
        ("english.suite", "John lo‸ves", None),
    ]:
        titles = [command.title for command in await offered(editor, english / name, cursor)]
        assert titles == [f"Show examples of the {topic}"] * bool(topic), cursor
    automatic = types.CodeActionTriggerKind.Automatic
    assert not await offered(editor, english / "english.lex", "*ENTRY: lo‸ve", automatic)


async def test_the_action_shows_a_message_in_any_client(each_editor, project):
    editor, said = each_editor, len(each_editor.messages)
    editor.open(project.forms)
    editor.replace(project.forms, "hums hum", "humz hum")
    (command,) = await offered(editor, project.forms, "humz h‸um")
    answer = await editor.command(command.command, *command.arguments)
    assert answer["examples"] == [
        {"tree": "intransitive_0", "sentence": "𐌰dá humz", "reason": None}
    ]
    assert editor.messages[said:] == ["Examples of hum:\n𐌰dá humz  (intransitive_0)"]


async def test_a_tree_without_an_example_says_why(editor, project):
    (found,) = (await examples(editor, project.lemmas, name="and", length=3))["examples"]
    assert (found["sentence"], found["reason"]) == (None, "no sentence of up to 3 words was found")
    answer = await examples(editor, project.lemmas, name="and", length=3, axiom="np")
    assert len(answer["examples"][0]["sentence"].split()) == 3
    assert "@axiom np\n" in answer["suite"]


async def test_the_suite_belongs_to_the_project_before_and_after_it_is_saved(editor, project):
    project.write("hum.suite", "")
    answer = await examples(editor, project.lemmas, name="hum")
    file = project.root / "hum-2.suite"
    assert answer["suite_uri"] == file.as_uri()
    draft = file.as_uri().replace("file://", "untitled:")
    editor.open(draft, answer["suite"] + "𐌰dá hüm\n")
    assert (await editor.shows(draft, "feature-clash"))[0].range.start.line == 3
    assert not file.exists()

    editor.open(file, answer["suite"])
    editor.close(draft)
    editor.replace(file, "𐌰dá", "nobody")
    await editor.shows(file, "unknown-word")


async def test_progress_and_cancelling(start_editor, project):
    editor = await start_editor()
    argument = {"uri": project.lemmas.as_uri(), "name": "name"}

    def ask(token):
        params = types.ExecuteCommandParams("treewright.examples", [argument], token)
        return asyncio.create_task(editor.request(types.WORKSPACE_EXECUTE_COMMAND, params))

    first = ask("first")
    await editor.until(lambda: editor.progress.get("first"))
    cancel = types.WorkDoneProgressCancelParams("first")
    editor.client.protocol.notify(types.WINDOW_WORK_DONE_PROGRESS_CANCEL, cancel)
    with pytest.raises(JsonRpcException) as caught:
        await first
    assert caught.value.code == -32800
    assert (await ask("second"))["examples"][0]["sentence"]
    assert editor.progress["second"][-2]["message"] == "1 of 1 trees"
    assert "generating" in editor.workers()


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ({}, "expected 'name', or 'position'"),
        ({"name": "hum", "kind": "form"}, "'kind' must be family or lemma"),
        ({"name": "hum", "length": -1}, "'length' must be a whole number"),
        ({"name": "intransitiv"}, "did you mean 'intransitive'"),
        ({"name": "hum", "kind": "family"}, "there is no family 'hum'"),
        ({"name": "and", "kind": "lemma"}, "the grammar has no family 'lost'"),
    ],
)
async def test_bad_arguments(editor, project, argument, message):
    project.rewrite(project.lemmas, "*FAM: and", "*FAM: lost")
    with pytest.raises(JsonRpcException, match=message):
        await examples(editor, project.lemmas, **argument)
