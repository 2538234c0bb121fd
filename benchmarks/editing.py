"""Response times of the real server on XTAG's sources, over the protocol, in wall time."""

import json
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measuring import GRAMMARS

ROUNDS = 40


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

    def stop(self) -> None:
        self.request("shutdown")
        self._send("exit", None)
        self._server.wait()


def after(path: Path, *pieces: str) -> dict[str, int]:
    """The position after the last piece, each found after the one before."""
    text, offset = path.read_text(encoding="utf-8"), 0
    for piece in pieces:
        offset = text.index(piece, offset) + len(piece)
    return {
        "line": text.count("\n", 0, offset),
        "character": offset - text.rfind("\n", 0, offset) - 1,
    }


def measure(name: str, target: int, action: Callable[[int], object]) -> bool:
    """An action gets its round, and must give an answer that is not empty."""
    times, right = [], True
    for number in range(1, ROUNDS + 1):
        start = time.perf_counter()
        right &= bool(action(number))
        times.append(1000 * (time.perf_counter() - start))
    median, tail = statistics.median(times), sorted(times)[math.ceil(0.95 * ROUNDS) - 1]
    verdict = "NO ANSWER" if not right else "ok" if tail <= target else "TARGET MISSED"
    print(
        f"{name:<44}median {median:4.0f} ms   95% {tail:4.0f} ms   target: {target} ms  {verdict}"
    )
    return verdict == "ok"


def run(folder: Path) -> bool:
    lemmas, forms = folder / "lexicon.lex", folder / "morph.mph"
    fragments, families = folder / "TreeFragments.mg", folder / "VerbFamilies.mg"
    client = Client(folder)
    for path in (lemmas, forms, fragments, families):
        client.open(path)
    client.await_diagnostic(fragments, "'WhObject' is in no tree")

    def ask(method: str, path: Path, *pieces: str) -> Callable[[int], object]:
        params = {"textDocument": {"uri": path.as_uri()}, "position": after(path, *pieces)}
        return lambda _: client.request(f"textDocument/{method}", params)

    def mistype(path: Path, word: str, *pieces: str) -> Callable[[int], object]:
        position = after(path, *pieces, word)

        def edit(number: int) -> bool:
            client.insert(path, position, "x")
            return client.await_diagnostic(path, f"'{word}{'x' * number}'")

        return edit

    inside, family = after(fragments, "class  active", "<syn>"), after(families, " n0Vn1")

    def preview(_: int) -> object:
        client.insert(fragments, inside, " ")  # A text that no cache has seen.
        answer = client.request(
            "treewright/preview", {"uri": families.as_uri(), "position": family}
        )
        return "n0Vn1_0" in json.dumps(answer)

    def typing(number: int) -> object:
        client.insert(fragments, after(fragments, "class  passive", "<syn>"), " ")
        return complete_variable(number)

    complete_variable = ask("completion", fragments, "class  active", "?")
    results = [
        measure("completion of a family", 50, ask("completion", lemmas, "*FAM: n")),
        measure("completion of a value", 50, ask("completion", forms, "num=s")),
        measure("completion of a variable", 50, complete_variable),
        measure("hover on a form", 50, ask("hover", forms, "\nsleeps")),
        measure("hover on a family", 50, ask("hover", lemmas, "*FAM: n")),
        measure("definition of a family", 50, ask("definition", lemmas, "*FAM: n")),
        measure("definition of a variable", 50, ask("definition", fragments, "class  active", "?")),
        measure("diagnostics after an edit of the forms", 100, mistype(forms, "sleep", "\nsleeps")),
        measure("diagnostics after an edit of the lemmas", 100, mistype(lemmas, "n0Vn1", "*FAM")),
        measure("completion right after an edit of a class", 50, typing),
        measure("preview of n0Vn1 after an edit of a class", 500, preview),
    ]
    client.stop()
    return all(results)


if __name__ == "__main__":
    if not GRAMMARS.is_dir():
        sys.exit("the reference grammars are not at ../shared/grammars")
    with tempfile.TemporaryDirectory() as scratch:
        for source in (GRAMMARS / "xtag").glob("*.*"):
            shutil.copyfile(source, Path(scratch, source.name))
        sys.exit(not run(Path(scratch)))
