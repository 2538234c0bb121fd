from xml.etree import ElementTree

import pytest
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")

CLASH = "feature-clash"
AMBIGUOUS = "𐌰dá and 𐌰dá and 𐌰dá and 𐌰dá hums"


async def test_parse_answers_with_the_json_of_the_command_line(editor, project):
    answer = await editor.parse(project.forms, "𐌰dá hums")
    assert (answer["count"], answer["count_text"], answer["problems"]) == (1, "1", [])
    assert answer["tokens"] == ["𐌰dá", "hums"]
    [parse] = answer["parses"]
    assert parse["derived"] == "(s (np (n 𐌰dá)) (vp (v hums)))"
    assert "derived_svg" not in parse


async def test_axiom_max_and_offset(editor, project):
    assert (await editor.parse(project.forms, "𐌰dá"))["count"] == 0
    assert (await editor.parse(project.forms, "𐌰dá", axiom="np"))["count"] == 1
    whole = await editor.parse(project.forms, AMBIGUOUS, axiom=None, max=None)
    page = await editor.parse(project.forms, AMBIGUOUS, max=2, offset=1)
    assert whole["count"] == page["count"] == len(whole["parses"]) == 5
    assert page["parses"] == whole["parses"][1:3]
    assert (await editor.parse(project.forms, AMBIGUOUS, max=0))["parses"] == []
    assert (await editor.parse(project.forms, AMBIGUOUS, offset=10**30))["parses"] == []


async def test_the_custom_request_draws_each_parse_of_the_page(editor, project):
    argument = {"uri": project.forms.as_uri(), "sentence": AMBIGUOUS}
    whole = await editor.request("treewright/parse", argument)
    page = await editor.request("treewright/parse", argument | {"offset": 3})
    assert len({parse.derived_svg for parse in whole.parses}) == 5
    assert [p.derived_svg for p in page.parses] == [p.derived_svg for p in whole.parses[3:]]
    assert "hums" in "".join(ElementTree.fromstring(page.parses[0].derived_svg).itertext())
    assert "name_1" in "".join(ElementTree.fromstring(page.parses[0].derivation_svg).itertext())


async def test_a_clash_is_underlined_on_both_values_until_it_is_mended(each_editor, project):
    editor, forms = each_editor, project.forms
    editor.open(forms)
    answer = await editor.parse(forms, "𐌰dá hüm")
    [problem] = answer["problems"]
    assert problem["related"][0]["file"] == str(forms)
    first, second = editor.diagnostics(forms, CLASH)
    assert editor.marked(forms, first.range) == "𐌰dá 𐌰da [pos = n; ⟦num = sg⟧;]"
    assert editor.marked(forms, second.range) == "hüm hum [pos = v; ⟦num = pl⟧;]"
    assert first.message == second.message == problem["message"]
    assert first.related_information[0].location.range == second.range
    assert second.related_information[0].location.range == first.range
    assert project.grammar.as_uri() in {r.location.uri for r in first.related_information}

    editor.replace(forms, "𐌰dá ", "\n\n/*𐌰*/ 𐌰dá ")
    await editor.until(lambda: editor.diagnostics(forms, CLASH)[0].range.start.line == 2)
    moved = editor.diagnostics(forms, CLASH)[0]
    assert editor.marked(forms, moved.range) == "/*𐌰*/ 𐌰dá 𐌰da [pos = n; ⟦num = sg⟧;]"

    editor.replace(forms, "num = pl", "num = sg")
    await editor.clears(forms, CLASH)
    assert (await editor.parse(forms, "𐌰dá hüm"))["count"] == 1


async def test_clashes_live_beside_other_diagnostics_until_the_next_parse(editor, project):
    editor.open(project.forms)
    await editor.parse(project.forms, "𐌰dá hüm")
    editor.replace(project.forms, "hums hum", "hums hom")
    await editor.shows(project.forms, "unknown-lemma")
    assert len(editor.diagnostics(project.forms, CLASH)) == 2
    await editor.parse(project.forms, "𐌰dá", axiom="np")
    assert [d.code for d in editor.diagnostics(project.forms)] == ["unknown-lemma"]


async def test_a_change_on_disk_mends_a_clash(editor, project):
    await editor.parse(project.forms, "𐌰dá hüm")
    assert len(editor.diagnostics(project.forms, CLASH)) == 2
    project.rewrite(project.forms, "num = pl", "num = sg")
    await editor.clears(project.forms, CLASH)


async def test_a_value_of_a_compiled_tree_is_shown_on_the_family_that_chose_it(editor, project):
    await editor.parse(project.forms, "𐌰dám hums")
    [on_form] = editor.diagnostics(project.forms, CLASH)
    [on_family] = editor.diagnostics(project.lemmas, CLASH)
    assert "⟦case = acc⟧" in editor.marked(project.forms, on_form.range)
    assert editor.marked(project.lemmas, on_family.range) == "*FAM: ⟦intransitive⟧"
    assert "intransitive_0" in on_family.message
    assert "subj" in on_family.message
    assert editor.diagnostics(project.grammar) == []


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"uri": None}, "'uri' is missing"),
        ({"uri": "untitled:Untitled-1"}, "save the document first"),
        ({"uri": "words.lex"}, "'uri' must be the URI of a local file"),
        ({"sentence": None}, "'sentence' is missing"),
        ({"sentence": ["a"]}, "'sentence' must be a string"),
        ({"axiom": 3}, "'axiom' must be a string"),
        ({"max": -1}, "'max' must be a whole number"),
        ({"max": True}, "'max' must be a whole number"),
        ({"offset": "2"}, "'offset' must be a whole number"),
    ],
)
async def test_a_bad_argument_is_refused_in_one_line(editor, project, change, said):
    argument = {"uri": project.forms.as_uri(), "sentence": "a"} | change
    for ask, name in ((editor.command, "treewright.parse"), (editor.request, "treewright/parse")):
        with pytest.raises(JsonRpcException, match=said) as refusal:
            await ask(name, argument)
        assert (refusal.value.code, refusal.value.data) == (-32602, None)


async def test_calls_of_the_wrong_shape_are_refused(editor):
    for name in ("treewright.parse", "treewright.convert"):
        for arguments in ([], ["text"], [{}, {}]):
            with pytest.raises(JsonRpcException, match="expected one object"):
                await editor.command(name, *arguments)
    with pytest.raises(JsonRpcException, match="expected one object"):
        await editor.request("treewright/parse", None)
    with pytest.raises(JsonRpcException, match="there is no command 'other'"):
        await editor.command("other")


async def test_parsing_without_a_grammar_fails_in_one_line(editor, project):
    project.grammar.unlink()
    with pytest.raises(JsonRpcException, match="grammar") as refusal:
        await editor.parse(project.forms, "𐌰dá hums")
    assert (refusal.value.code, refusal.value.data) == (-32803, None)
    assert "\n" not in refusal.value.message


async def test_convert_writes_the_unsaved_text_and_replaces_only_its_own_kind(editor, project):
    editor.open(project.forms)
    editor.replace(project.forms, "hums", "hummed")
    output = project.root / "words.mph.xml"
    for _ in range(2):
        answer = await editor.command("treewright.convert", {"uri": project.forms.as_uri()})
        assert answer == {"output": output.as_uri(), "problems": []}
    project.write("words.lex.xml", project.grammar.read_text())
    for source in (project.lemmas, output):
        answer = await editor.command("treewright.convert", {"uri": source.as_uri()})
        assert (answer["output"], answer["problems"][0]["code"]) == (None, "output-exists")
    assert 'lex="hummed"' in output.read_text("utf-8")


async def test_convert_to_a_named_output_refuses_a_file_with_errors(editor, project):
    output = project.root / "lemmas.xml"
    argument = {"uri": project.lemmas.as_uri(), "output": output.as_uri()}
    editor.open(project.lemmas)
    editor.replace(project.lemmas, "*CAT: n", "*CAT: [")
    answer = await editor.command("treewright.convert", argument)
    assert answer["output"] is None
    assert [(p["file"], p["line"]) for p in answer["problems"]] == [(str(project.lemmas), 2)]
    assert not output.exists()
    editor.replace(project.lemmas, "*CAT: [", "*CAT: n")
    assert (await editor.command("treewright.convert", argument))["output"] == output.as_uri()
    assert "family[@name=intransitive]" in output.read_text("utf-8")
