import pytest
from pygls.exceptions import JsonRpcException

from treewright_server.analysis import Analysis
from treewright_server.jobs import suites


def field(answer, name):
    return answer[name] if isinstance(answer, dict) else getattr(answer, name)


def test_a_bad_axiom_costs_a_suite_only_its_own_lines(tmp_path):
    (tmp_path / "g.cfg").write_text("# nonterm S\nS -> a\n")
    (tmp_path / "g.suite").write_text("@axiom T\n* a\n@axiom S\na\n")
    analysis = Analysis("utf-16")
    while (outcome := suites.run(analysis, tmp_path / "g.suite")) is None:
        pass
    assert [count.label for count in outcome.counts] == ["1 parse"]
    assert "the axiom 'T' has no rule" in str(outcome.diagnostics)


@pytest.mark.asyncio(loop_scope="session")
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
