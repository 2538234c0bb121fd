"""How the extension finds or installs its server. The programs that it meets are stand-ins here;
test_vscode_first_run.py has the real ones.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.code_server import NODE, ROOT
from treewright.version import __version__

pytestmark = pytest.mark.editor

PYTHON = """
import os, pathlib, shutil, sys, time
if "-c" in sys.argv:
    print("Python {version} {pip} pip")
elif "venv" in sys.argv:
    (programs := pathlib.Path(sys.argv[-1], "bin")).mkdir()
    shutil.copy(__file__, programs / "python")
elif "pip" not in sys.argv:
    print("treewright-server 1.2.0")
elif os.environ.get("PIP") == "fails":
    sys.exit("ERROR: No matching distribution found for lxml>=5.0\\n\\n[notice] Goodbye")
elif os.environ.get("PIP") == "hangs":
    print("Collecting lxml>=5.0", flush=True)
    os.fork()
    time.sleep(100)
"""


@pytest.fixture(scope="module")
def script(vsix, tmp_path_factory):
    bundle = tmp_path_factory.mktemp("supply") / "supply.js"
    esbuild = next((ROOT / "vscode-extension/node_modules/@esbuild").glob("*/bin/esbuild"))
    source = Path(__file__).with_name("supply.ts")
    options = ["--bundle", "--platform=node", f"--outfile={bundle}"]
    subprocess.run([esbuild, source, *options], check=True)
    return bundle


class Machine:
    def __init__(self, root, script):
        self.root, self._script = root, script
        self.storage, self.wheel = root / "storage", root / "wheels" / "treewright.whl"
        self.wheel.parent.mkdir(parents=True)
        self.wheel.write_text("first")
        self.environment = {"PATH": f".:{root / 'bin'}"}

    def program(self, name, source):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!{sys.executable} -S\n{source}")
        path.chmod(0o755)
        return path

    def server(self, folder, version="1.2.0"):
        return self.program(f"{folder}/treewright-server", f"print('treewright-server {version}')")

    def python(self, name="python3", version="3.12", pip="with"):
        return self.program(f"bin/{name}", PYTHON.format(version=version, pip=pip))

    def ask(self, action, **more):
        given = {"action": action, "setting": "", "version": "1.2.0", "interpreters": []}
        given |= {"folders": [self.root], "wheels": self.wheel.parent, "storage": self.storage}
        command = [NODE, self._script, json.dumps(given | more, default=str)]
        output = subprocess.check_output(command, env=self.environment, cwd=self.root, timeout=60)
        return json.loads(output)


@pytest.fixture
def machine(tmp_path, script):
    return Machine(tmp_path / "a b; $(c)", script)


def test_the_extension_has_the_version_of_its_wheel():
    assert (
        json.loads((ROOT / "vscode-extension/package.json").read_text())["version"] == __version__
    )


def test_the_order_of_the_search(machine):
    places = ["chosen/bin", "active/bin", "conda/bin", ".venv/bin", "bin"]
    servers = [machine.server(place) for place in places]
    named = machine.server(".")
    machine.environment |= {
        "VIRTUAL_ENV": machine.root / "active",
        "CONDA_PREFIX": machine.root / "conda",
    }
    chosen = {"interpreters": [machine.root / "chosen/bin/python"]}
    found = machine.ask("locate", setting="./treewright-server", **chosen)["found"]
    assert found["command"] == str(named)
    for server in servers:
        assert machine.ask("locate", **chosen)["found"]["command"] == str(server)
        server.unlink()
    assert machine.ask("locate", **chosen) == {"unfit": []}


def test_an_old_or_broken_server_is_passed_over_unless_the_setting_names_it(machine):
    old = machine.server(".venv/bin", "1.1.10")
    broken = machine.program("bin/treewright-server", "import no_such_module")
    first, second = machine.ask("locate")["unfit"]
    assert first.startswith(f"{old} is version 1.1.10, but this extension needs 1.2.0")
    assert second.startswith(f"{broken} did not start: ModuleNotFoundError")
    newer = machine.server("bin", "1.10.0.dev1")
    assert machine.ask("locate")["found"]["command"] == str(newer)
    assert machine.ask("locate", setting=old)["error"].startswith(first)


def test_no_suitable_python(machine):
    assert "3.11 or later, but there is no Python on PATH" in machine.ask("install")["error"]
    old, bare = machine.python(version="3.9"), machine.python("python", pip="without")
    expected = f"{old} is 3.9; {bare} cannot make environments (install python3.12-venv)"
    assert expected in machine.ask("install")["error"]
    machine.python("python3.13", "3.13")
    assert "error" not in machine.ask("install")


def test_a_failed_cancelled_or_half_finished_install_counts_for_nothing(machine):
    machine.python()
    machine.environment["PIP"] = "fails"
    error = machine.ask("install")["error"]
    assert error.startswith("pip could not install")
    assert error.endswith(": No matching distribution found for lxml>=5.0")
    machine.environment["PIP"] = "hangs"
    assert "error" in machine.ask("install", cancelAt="fetching lxml")
    assert list(machine.storage.iterdir()) == []

    del machine.environment["PIP"]
    half = Path(machine.ask("install")["command"]).parents[1]
    (half / "installed").unlink()
    os.utime(half, (0, 0))
    assert machine.ask("look") == {"wasInstalled": False}
    whole = machine.ask("install")
    assert machine.ask("look")["current"] == whole
    assert not half.exists()


def test_a_new_wheel_replaces_the_install_only_once_it_works(machine):
    machine.python()
    first = machine.ask("install")
    machine.wheel.write_text("second")
    machine.environment["PIP"] = "fails"
    assert "error" in machine.ask("install")
    assert machine.ask("look") == {"earlier": first, "wasInstalled": True}
    del machine.environment["PIP"]
    os.utime(Path(first["command"]).parents[1], (0, 0))
    second = machine.ask("install")
    assert machine.ask("look")["current"] == second
    assert list(machine.storage.iterdir()) == [Path(second["command"]).parents[1]]
    Path(second["command"]).unlink()
    assert machine.ask("look") == {"wasInstalled": True}
