"""Starting and ending VS Code (code-server) and the browser that shows it."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "treewright" / "editor"
NODE = CACHE / "node_modules" / "node" / "bin" / "node"
CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
SERVER = Path(sys.executable).with_name("treewright-server")
PATIENCE = 120
"""Seconds. Only a failure waits this long."""

_FOR_PIP = re.compile(r"PIP_\w+|SSL_CERT_\w+|REQUESTS_CA_BUNDLE|(?i:(https?|no)_proxy)")
_SETTINGS = {
    "chat.disableAIFeatures": True,
    "editor.minimap.enabled": False,
    "editor.occurrencesHighlight": "off",
    "editor.quickSuggestions": {"other": "off"},
    "editor.scrollBeyondLastLine": False,
    "extensions.autoCheckUpdates": False,
    "extensions.autoUpdate": False,
    "files.autoSave": "off",
    "git.enabled": False,
    "json.schemaDownload.enable": False,
    "remote.autoForwardPorts": False,
    "security.workspace.trust.enabled": False,
    "security.workspace.trust.startupPrompt": "never",
    "telemetry.telemetryLevel": "off",
    "update.mode": "none",
    "window.commandCenter": False,
    "workbench.enableExperiments": False,
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "workbench.startupEditor": "none",
}


def is_installed():
    return CHROMIUM is not None and (CACHE / "versions").is_file()


def eventually(probe, accept=bool):
    """Ask again until the answer is acceptable, and return it."""
    deadline = time.monotonic() + PATIENCE
    while not accept(answer := probe()):
        assert time.monotonic() < deadline, f"gave up waiting; the last answer was {answer!r}"
        time.sleep(0.1)
    return answer


@contextmanager
def code_server(home, vsix):
    """A fresh VS Code with the extension, and the server in `home/bin`. Gives host:port."""
    for scope in "User", "Machine":
        (home / "data" / scope).mkdir(parents=True)
        (home / "data" / scope / "settings.json").write_text(json.dumps(_SETTINGS))
    environment = {
        "EXTENSIONS_GALLERY": "{}",
        "HOME": str(home),
        "LANG": "C.UTF-8",
        "PATH": os.defpath,
        "SHELL": "/bin/sh",
    }
    # The first-run install uses pip as this machine has set it up.
    environment |= {name: value for name, value in os.environ.items() if _FOR_PIP.fullmatch(name)}
    for name in ".config/pip", ".cache/pip":
        if (Path.home() / name).is_dir():
            (home / name).parent.mkdir(exist_ok=True)
            (home / name).symlink_to(Path.home() / name)
    (home / "bin").mkdir()
    (home / "bin" / SERVER.name).symlink_to(SERVER)
    (home / "bin" / "python3").symlink_to(Path(sys.executable).resolve())
    # Extensions get their PATH from a login shell.
    (home / ".profile").write_text(f"PATH={shlex.quote(str(home / 'bin'))}:{os.defpath}\n")
    command = [NODE, CACHE / "node_modules/code-server/out/node/entry.js"]
    command += ["--user-data-dir", home / "data", "--extensions-dir", home / "extensions"]
    command += ["--disable-telemetry", "--disable-update-check"]
    subprocess.run([*command, "--install-extension", vsix], env=environment, check=True)
    command += ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-proxy"]
    command += ["--disable-getting-started-override"]
    log = home / "code-server.log"
    with (
        log.open("w") as output,
        _process_tree(command, env=environment, stdout=output, stderr=output) as process,
    ):

        def address():
            assert process.poll() is None, log.read_text()
            return re.search(r"listening on http://(127\.0\.0\.1:\d+)", log.read_text())

        yield eventually(address)[1]


@contextmanager
def browser():
    """Gives a function that runs a chain of Playwright calls on a page."""
    command = [NODE, ROOT / "tests" / "editors" / "browser.cjs", CHROMIUM]
    environment = {**os.environ, "NODE_PATH": str(CACHE / "node_modules")}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with _process_tree(command, env=environment, **pipes) as process:

        def page(*calls):
            print(json.dumps(calls), file=process.stdin, flush=True)
            reply = json.loads(process.stdout.readline() or '{"error": "the browser has ended"}')
            assert "error" not in reply, reply["error"]
            return reply["value"]

        page(["setDefaultTimeout", PATIENCE * 1000])
        try:
            yield page
        finally:
            # Given the chance, Playwright removes the browser's profile.
            process.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                process.wait(10)


@contextmanager
def _process_tree(command, **options):
    with subprocess.Popen(command, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            for pid in _family(process.pid):
                with suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGKILL)


def _family(leader):
    """A session's processes, orphans included, and their descendants in other sessions."""
    parents, family = {}, set()
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            _, parent, _, session = stat.read_text().rpartition(")")[2].split()[:4]
            parents[int(stat.parent.name)] = int(parent)
            if int(session) == leader:
                family.add(int(stat.parent.name))
    while children := {pid for pid, parent in parents.items() if parent in family} - family:
        family |= children
    return sorted(family)
