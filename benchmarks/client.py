"""A client of the real server, over the protocol."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import psutil


class Client:
    def __init__(self, folder: Path) -> None:
        self._server = subprocess.Popen(
            [sys.executable, "-m", "treewright_server"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"TREEWRIGHT_CACHE": str(folder / "cache")},
        )
        self._number = 0
        self._versions: dict[str, int] = {}
        self.published: dict[str, Any] = {}
        self.request("initialize", {"capabilities": {}, "rootUri": folder.as_uri()})
        self._send("initialized", {})

    def _send(self, method: str, params: object, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._server.stdin.flush()

    def _receive(self) -> Any:
        length = int(self._server.stdout.readline().split()[1])
        while self._server.stdout.readline().strip():
            pass
        message = json.loads(self._server.stdout.read(length))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]["diagnostics"]
        return message

    def request(self, method: str, params: object = None) -> Any:
        self._number += 1
        self._send(method, params, id=self._number)
        while (message := self._receive()).get("id") != self._number or "method" in message:
            pass
        return message["result"]

    def open(self, path: Path) -> None:
        self._versions[path.as_uri()] = 0
        text = path.read_text(encoding="utf-8")
        item = {"uri": path.as_uri(), "languageId": "", "version": 0, "text": text}
        self._send("textDocument/didOpen", {"textDocument": item})

    def insert(self, path: Path, position: object, text: str) -> None:
        uri = path.as_uri()
        self._versions[uri] += 1
        change = {"range": {"start": position, "end": position}, "text": text}
        document = {"uri": uri, "version": self._versions[uri]}
        self._send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def await_diagnostic(self, path: Path, said: str) -> bool:
        while not any(said in each["message"] for each in self.published.get(path.as_uri(), ())):
            self._receive()
        return True

    def seconds(self) -> float:
        """The CPU time so far, of the server and its workers."""
        return sum(sum(each.cpu_times()[:4]) for each in self._processes())

    def megabytes(self) -> list[float]:
        """What the server and each of its workers hold now."""
        return [each.memory_info().rss / 1e6 for each in self._processes()]

    def _processes(self) -> list[psutil.Process]:
        server = psutil.Process(self._server.pid)
        return [server, *server.children(recursive=True)]

    def stop(self) -> None:
        self.request("shutdown")
        self._send("exit", None)
        self._server.wait()
