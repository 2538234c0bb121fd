"""Response times of the real server on XTAG's sources, over the protocol, in wall time."""

import json
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from client import Client
from figures import Figure
from measuring import GRAMMARS, percentile

ROUNDS = 40


def after(path: Path, *pieces: str) -> dict[str, int]:
    """The position after the last piece, each found after the one before."""
    text, offset = path.read_text(encoding="utf-8"), 0
    for piece in pieces:
        offset = text.index(piece, offset) + len(piece)
    return {
        "line": text.count("\n", 0, offset),
        "character": offset - text.rfind("\n", 0, offset) - 1,
    }


def measure(name: str, target: int, action: Callable[[int], object]) -> Figure:
    """An action gets its round, and must give an answer that is not empty."""
    times, right = [], True
    for number in range(1, ROUNDS + 1):
        start = time.perf_counter()
        right &= bool(action(number))
        times.append(1000 * (time.perf_counter() - start))
    return Figure(f"{name}, 95%", percentile(times, 95), "ms wall", target, right=right)


def _session(folder: Path) -> list[Figure]:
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
    return results


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        for source in (GRAMMARS / "xtag").glob("*.*"):
            shutil.copyfile(source, Path(scratch, source.name))
        yield from _session(Path(scratch))
