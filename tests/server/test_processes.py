import asyncio
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from treewright.version import __version__

shared_loop = pytest.mark.asyncio(loop_scope="session")

ENDLESS = "𐌰dá and " * 248 + "𐌰dá hums"


def state_of(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return None


async def eventually(condition):
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0.01)


async def start_endless_parse(editor, project, ask, name):
    await editor.parse(project.forms, "𐌰dá hums")
    argument = {"uri": project.forms.as_uri(), "sentence": ENDLESS}
    task = asyncio.create_task(ask(name, argument, msg_id="endless"))
    await editor.outline(project.forms)
    worker = editor.workers()["parsing"]
    await eventually(lambda: state_of(worker) == "R")
    return task


@shared_loop
@pytest.mark.parametrize("name", ["treewright/parse", "treewright.parse"])
async def test_a_long_parse_holds_up_nothing_and_can_be_cancelled(editor, project, name):
    editor.open(project.lemmas)
    ask = editor.request if "/" in name else editor.command
    parse = await start_endless_parse(editor, project, ask, name)
    worker = editor.workers()["parsing"]
    os.kill(worker, signal.SIGSTOP)  # Now the parse is long on any machine.
    editor.replace(project.lemmas, "*FAM: and", "*FAM: or")
    await editor.shows(project.lemmas, "unknown-family")
    assert len(await editor.outline(project.lemmas)) == 3
    assert len(await editor.definition(project.lemmas, "*FAM: ‸name")) == 1
    assert "intransitive" in await editor.helped(project.lemmas, "*FAM: ‸intr", "completion")
    assert "𐌰da" in await editor.helped(project.lemmas, "*ENTRY: ‸𐌰da", "hover")
    assert not parse.done()
    editor.client.protocol.notify(types.CANCEL_REQUEST, types.CancelParams("endless"))
    with pytest.raises(JsonRpcException) as refusal:
        await parse
    assert refusal.value.code == -32800
    assert (await editor.parse(project.forms, "𐌰dá hums"))["count"] == 1
    assert state_of(worker) is None


@shared_loop
async def test_killed_workers_are_replaced_and_get_the_unsaved_text(editor, project):
    editor.open(project.forms)
    editor.replace(project.forms, "hums", "hummed")
    await editor.checked(project.forms)
    await editor.outline(project.forms)
    await editor.parse(project.forms, "𐌰dá hummed")
    workers = editor.workers()
    assert workers.keys() >= {"checking", "navigation", "parsing"}
    for pid in workers.values():
        os.kill(pid, signal.SIGKILL)
    assert (await editor.parse(project.forms, "𐌰dá hummed"))["count"] == 1
    assert (await editor.outline(project.forms))[2].name == "hummed"
    editor.open(project.lemmas)
    editor.replace(project.lemmas, "hum", "ham")
    found = await editor.shows(project.forms, "unknown-lemma")
    assert editor.marked(project.forms, found[0].range).startswith("hummed ⟦hum⟧")


@shared_loop
@pytest.mark.parametrize("end", ["shutdown", "input closed", "killed"])
async def test_no_worker_outlives_the_server(start_editor, project, end):
    editor = await start_editor()
    parse = await start_endless_parse(editor, project, editor.request, "treewright/parse")
    workers = editor.workers()
    assert workers.keys() >= {"checking", "navigation", "parsing"}
    if end == "shutdown":
        await editor.client.shutdown_session()
    elif end == "killed":
        editor.process.kill()
    else:
        editor.process.stdin.close()
    await eventually(lambda: editor.process.returncode is not None)
    assert editor.process.returncode == {"shutdown": 0, "input closed": 1, "killed": -9}[end]
    await eventually(lambda: all(state_of(pid) in (None, "Z") for pid in workers.values()))
    await asyncio.gather(parse, return_exceptions=True)


def run_server(*arguments, **options):
    program = Path(sys.executable).with_name("treewright-server")
    return subprocess.run([program, *arguments], capture_output=True, timeout=60, **options)


def test_version():
    answer = run_server("--version", text=True).stdout
    assert answer.startswith(f"treewright-server {__version__} (")


def test_malformed_requests_are_answered_and_the_output_holds_only_messages():
    def framed(**message):
        body = json.dumps({"jsonrpc": "2.0", **message})
        return f"Content-Length: {len(body)}\r\n\r\n{body}".encode()

    done = run_server(
        input=framed(id=1, method="initialize", params={"capabilities": {}})
        + framed(id=2, method="textDocument/definition", params={"position": 3})
        + framed(id=3, method="other/request")
        + framed(id=4, method="shutdown")
        + framed(method="exit")
    )
    first, *bodies = re.split(rb"Content-Length: \d+\r\n(?:Content-Type: .*\r\n)?\r\n", done.stdout)
    answers = {each["id"]: each for each in map(json.loads, bodies) if "id" in each}
    assert (first, done.returncode) == (b"", 0)
    assert b"Traceback" not in done.stderr
    commands = answers[1]["result"]["capabilities"]["executeCommandProvider"]["commands"]
    assert {"treewright.parse", "treewright.convert", "treewright.compile"} <= set(commands)
    assert [answers[n]["error"]["code"] for n in (2, 3)] == [-32602, -32601]
