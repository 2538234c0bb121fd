import pytest
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")


def field(answer, name):
    return answer[name] if isinstance(answer, dict) else getattr(answer, name)


async def test_a_preview_follows_the_cursor_and_unsaved_edits(editor, project):
    editor.open(project.forms)
    at = {"uri": project.forms.as_uri(), "position": {"line": 3, "character": 1}}
    answer = await editor.request("treewright/preview", at)
    assert field(answer, "headings") == ["Word hüm: 1 tree"]
    assert ">pl<" in field(field(answer, "drawings")[0], "svg")

    editor.replace(project.forms, "num = pl", "num = du")
    pinned = {"uri": at["uri"], "name": "hüm", "kind": "form", "entry": 0, "offset": 5}
    answer = await editor.request("treewright/preview", pinned)
    assert ">du<" in field(field(answer, "drawings")[0], "svg")
    nowhere = at | {"position": {"line": 99, "character": 0}}
    assert await editor.request("treewright/preview", nowhere) is None


async def test_parses_are_compared_and_steps_end_at_the_clash(editor, project):
    asked = {"uri": project.forms.as_uri(), "sentence": "𐌰dá and 𐌰dá and 𐌰dá", "axiom": "np"}
    answer = await editor.request("treewright/parse", asked | {"offset": 1, "features": True})
    (parse,) = field(answer, "parses")
    assert field(parse, "compared_with") == 0
    assert field(parse, "differences")
    assert 'class="matrix"' in field(parse, "derived_svg")

    failing = {"uri": asked["uri"], "sentence": "𐌰dá hüm", "step": 9}
    answer = await editor.request("treewright/step", failing | {"analysis": 0})
    assert [field(answer, name) for name in ("step", "count", "clashes")] == [0, 1, True]
    with pytest.raises(JsonRpcException, match="no parse 0"):
        await editor.request("treewright/step", failing)


@pytest.mark.parametrize(
    ("more", "complaint"),
    [
        ({}, "'position'"),
        ({"name": "x", "kind": []}, "'kind'"),
        ({"name": "x", "features": 1}, "true"),
    ],
)
async def test_bad_arguments_are_named(editor, project, more, complaint):
    with pytest.raises(JsonRpcException, match=complaint):
        await editor.request("treewright/preview", {"uri": project.forms.as_uri(), **more})
