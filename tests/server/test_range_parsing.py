import pytest
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")


def field(answer, name):
    return answer[name] if isinstance(answer, dict) else getattr(answer, name)


async def test_the_panel_pages_through_the_parses_of_a_cfg(editor, tmp_path):
    path = tmp_path / "g.cfg"
    path.write_text("# nonterm S\nS -> S S\nS -> a\n")
    asked = {"uri": path.as_uri(), "sentence": "a a a", "max_pending": 0}
    answer = await editor.request("treewright/parse", asked | {"offset": 1})
    (parse,) = field(answer, "parses")
    assert (field(answer, "count"), field(parse, "has_steps")) == (2, False)
    assert "S(a a a) has" in field(field(parse, "differences")[0], "message")
    assert {field(place, "line") for place in field(answer, "places")} == {2, 3}
    with pytest.raises(JsonRpcException, match="tree grammar"):
        await editor.request("treewright/step", asked | {"step": 0})
    with pytest.raises(JsonRpcException, match="'max_pending'"):
        await editor.request("treewright/parse", asked | {"max_pending": -1})
