import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="session")

SUITE = "𐌰dá hums\n𐌰dá hüm\n@axiom np\n𐌰dá and 𐌰dá and 𐌰dá => 2\n"
WHOLE = types.Range(types.Position(0, 0), types.Position(9, 0))


async def counts(editor, suite):
    """As this client is shown them: by inlay hints, or else by code lenses."""
    document = types.TextDocumentIdentifier(suite.as_uri())
    lenses = await editor.request(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensParams(document))
    if lenses:
        return [(lens.range.start.line, lens.command.title) for lens in lenses]
    hints = await editor.request(
        types.TEXT_DOCUMENT_INLAY_HINT, types.InlayHintParams(document, WHOLE)
    )
    return [(hint.position.line, hint.label) for hint in hints]


async def test_counts_and_marks_follow_the_lexicon(each_editor, project):
    editor, suite = each_editor, project.write("all.suite", SUITE)
    editor.open(suite)
    marks = await editor.shows(suite, "feature-clash")
    assert [editor.marked(suite, mark.range) for mark in marks] == ["⟦𐌰dá⟧ hüm", "𐌰dá ⟦hüm⟧"]
    assert {each.location.uri for each in marks[0].related_information} == {project.forms.as_uri()}
    assert await counts(editor, suite) == [(0, "1 parse"), (1, "no parse"), (3, "2 parses")]

    editor.open(project.forms)
    editor.replace(project.forms, "num = pl", "num = sg")
    await editor.clears(suite)
    assert (await counts(editor, suite))[1] == (1, "1 parse")


async def test_a_change_of_the_grammar_on_disk_shows_and_closing_clears(editor, project):
    suite = project.write("all.suite", "𐌰dá hums\n")
    editor.open(suite)
    assert await counts(editor, suite) == [(0, "1 parse")]
    project.rewrite(project.forms, "hums hum", "humz hum")
    await editor.shows(suite, "unknown-word")
    editor.close(suite)
    await editor.clears(suite)


async def test_repairs_on_request(editor, project):
    argument = {"uri": project.forms.as_uri(), "sentence": "𐌰dá hüm"}
    answer = await editor.request("treewright/repairs", argument)
    assert [(each.sentence, each.edit) for each in answer.repairs] == [("𐌰dá hums", None)]
    assert answer.complete


async def test_the_parse_command_has_repairs_unless_told_not_to(editor, project):
    assert (await editor.parse(project.forms, "𐌰dá hüm"))["repairs"][0]["new"] == "hums"
    assert "repairs" not in await editor.parse(project.forms, "𐌰dá hüm", repairs=False)


async def test_a_repair_is_a_quick_fix_when_asked_for(editor, project):
    suite = project.write("all.suite", "𐌰dá hüm\n")
    editor.open(suite)

    async def actions(trigger):
        here = types.Range(types.Position(0, 0), types.Position(0, 0))
        context = types.CodeActionContext([], trigger_kind=trigger)
        params = types.CodeActionParams(types.TextDocumentIdentifier(suite.as_uri()), here, context)
        return await editor.request(types.TEXT_DOCUMENT_CODE_ACTION, params) or []

    assert not await actions(types.CodeActionTriggerKind.Automatic)
    (action,) = await actions(types.CodeActionTriggerKind.Invoked)
    (edit,) = action.edit.changes[suite.as_uri()]
    assert (editor.marked(suite, edit.range), edit.new_text) == ("𐌰dá ⟦hüm⟧", "hums")
