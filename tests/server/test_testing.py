import asyncio
import json
from types import SimpleNamespace

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

pytestmark = pytest.mark.asyncio(loop_scope="session")

SUITE = "𐌰dá hums\n𐌰dá hüm\n* hums\n@axiom np\n𐌰dá and 𐌰dá and 𐌰dá => 3\n𐌰dá => x\n𐌰dá\n𐌰dá\n"


async def ask(editor, method, **params):
    answer = await editor.request(f"treewright/{method}", params)
    return json.loads(json.dumps(answer), object_hook=lambda fields: SimpleNamespace(**fields))


async def listed(editor, suite):
    return await ask(editor, "tests", uri=suite.as_uri())


async def run(editor, suite, **more):
    return await ask(editor, "runTests", uri=suite.as_uri(), **more)


async def test_the_suites_of_several_projects(editor, make_project):
    first, second, broken = map(make_project, ["first", "second", "broken"])
    second.write("treewright.toml", 'suites = ["tests/*.suite"]')
    broken.write("treewright.toml", "suites = [")
    suites = [first.write("a.suite", ""), second.write("tests/b.suite", "")]
    uris = [p.as_uri() for p in (first.root, second.write("other.suite", ""), broken.root)]
    assert [(each.uri, each.project) for each in await ask(editor, "suites", uris=uris)] == [
        (suites[0].as_uri(), first.root.as_uri()),
        (suites[1].as_uri(), second.root.as_uri()),
    ]


async def test_ids_are_distinct_and_outlast_edits(editor, project):
    suite = project.write("all.suite", SUITE)
    before = await listed(editor, suite)
    assert [test.label for test in before[2:5]] == [
        "* hums",
        "𐌰dá and 𐌰dá and 𐌰dá => 3",
        "𐌰dá => x",
    ]
    assert len({test.id for test in before}) == 7
    editor.open(suite)
    editor.replace(suite, "𐌰dá hums\n", "% moved\nhums 𐌰dá\n𐌰dá hums => 1\n")
    after = await listed(editor, suite)
    assert [test.id for test in after[1:]] == [test.id for test in before]
    assert editor.marked(suite, after[1].range) == "⟦𐌰dá hums => 1⟧"
    (result,) = await run(editor, suite, ids=[before[0].id, "gone"])
    assert (result.id, result.passed) == (before[0].id, True)


async def test_failures_have_a_diff_and_their_causes(each_editor, project):
    editor, suite = each_editor, project.write("all.suite", SUITE)
    results = await run(editor, suite)
    assert [each.id for each in results] == [test.id for test in await listed(editor, suite)]
    assert [each.passed for each in results] == [True, False, True, False, False, True, True]
    assert (results[3].expected, results[3].actual) == ("3 parses", "2 parses")
    assert "num=pl" in results[1].message
    assert [editor.marked(c.location.uri, c.location.range) for c in results[1].causes] == [
        "⟦𐌰dá hüm⟧",
        "𐌰dá 𐌰da [pos = n; ⟦num = sg⟧;]",
        "hüm hum [pos = v; ⟦num = pl⟧;]",
    ]


async def test_a_snapshot_shows_what_an_edit_changes(editor, project):
    suite = project.write("all.suite", "𐌰dá hums\n* hums\n")

    async def update():
        return await editor.command("treewright.snapshot", {"uri": suite.as_uri()})

    assert editor.path((await update())["output"]).is_file()
    assert [each.passed for each in await run(editor, suite)] == [True] * 3
    editor.open(project.forms, project.forms.read_text() + "hums hum [pos = v;]\n")
    changed, same, _ = await run(editor, suite)
    assert (changed.passed, same.passed) == (False, True)
    assert (changed.expected.count("parse:"), changed.actual.count("parse:")) == (1, 2)
    await update()
    assert [each.passed for each in await run(editor, suite)] == [True] * 3

    project.rewrite(project.grammar, "<family>and<", "<family>or<")
    *_, sizes = await run(editor, suite)
    assert sizes.id == (await listed(editor, suite))[-1].id
    assert not sizes.passed
    assert "and: 1" in sizes.expected
    assert "or: 1" in sizes.actual


async def test_results_stream_and_a_run_can_be_cancelled(editor, project):
    endless = " and ".join(["𐌰dá"] * 60)
    suite = project.write("all.suite", "𐌰dá hums\n" + f"{endless} hums\n" * 500)
    params = {"uri": suite.as_uri(), "partialResultToken": "parts"}
    running = asyncio.create_task(editor.request("treewright/runTests", params, "run"))
    ((first,), *_) = await editor.until(lambda: editor.progress.get("parts"))
    assert first["passed"]
    assert (await editor.parse(project.forms, "𐌰dá hums"))["count"] == 1
    assert not running.done()
    editor.client.protocol.notify(types.CANCEL_REQUEST, types.CancelParams("run"))
    with pytest.raises(JsonRpcException) as caught:
        await running
    assert caught.value.code == -32800
    assert [each.id for each in await run(editor, suite, ids=[first["id"]])] == [first["id"]]


async def test_what_cannot_be_run_is_an_error(editor, project):
    suite = project.write("all.suite", "𐌰dá hums => x\n")
    with pytest.raises(JsonRpcException, match="'ids' must be a list of strings"):
        await run(editor, suite, ids=[1])
    with pytest.raises(JsonRpcException, match=r"none\.suite"):
        await listed(editor, project.root / "none.suite")
    with pytest.raises(JsonRpcException, match="a line is broken"):
        await editor.command("treewright.snapshot", {"uri": suite.as_uri()})
    project.write("all.suite.snap", "nonsense")
    with pytest.raises(JsonRpcException, match="damaged"):
        await run(editor, suite)
