"""A generated lexicon of 500,000 forms and 50,000 lemmas, with the trees of XTAG."""

import json
import random
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import generated_lexicon
from client import Client
from figures import Figure
from measuring import GRAMMARS, Run, percentile, run

LEMMAS = 50_000
EDITS = 40


def _project(folder: Path, lemmas: int) -> Path:
    folder.mkdir()
    for source in (GRAMMARS / "xtag").glob("*.mg"):
        shutil.copyfile(source, folder / source.name)
    generated_lexicon.write(folder, lemmas)
    with (folder / "large.mph").open("a", encoding="utf-8") as forms:
        forms.write("strays stray [pos = n;]\n")
    return folder


def _check(folder: Path, name: str, seconds: float | None) -> tuple[Figure, Run]:
    done = run(["check", "-p", folder, "--format", "json"], cache=folder / "cache")
    found = [each["code"] for each in json.loads(done.output) if "large." in each["file"]]
    return Figure(name, done.seconds, "s", seconds, right=found == ["unknown-lemma"]), done


def _parse(folder: Path) -> Figure:
    verb, noun = generated_lexicon.lemmas(LEMMAS)[-10:-8]
    done = run(["parse", "-p", folder, f"{noun}sn3 {verb}s"], cache=folder / "cache")
    return Figure("  next start, to parse", done.seconds, "s", 1, right=": 2 parses" in done.output)


def _editing(folder: Path) -> Iterator[Figure]:
    """Each edit is somewhere else, adds a line, and makes a fault that must be reported."""
    forms, lemmas = folder / "large.mph", folder / "large.lex"
    client, chance = Client(folder), random.Random(0)
    client.open(forms)
    client.open(lemmas)
    client.await_diagnostic(forms, "'stray'")
    time.sleep(3)  # Until the other workers have loaded the project.
    for path, entry in (
        (forms, "a {} [pos = n;]\n"),
        (lemmas, "*ENTRY: {}\n*CAT: n\n*FAM: noun\n"),
    ):
        times = []
        for number, row in enumerate(sorted(chance.sample(range(LEMMAS), EDITS), reverse=True)):
            name, start = f"{path.suffix[1:] * 3}{number}", time.perf_counter()
            client.insert(path, {"line": 10 * row, "character": 0}, entry.format(name))
            client.await_diagnostic(path, f"'{name}'")
            times.append(1000 * (time.perf_counter() - start))
        work = f"  diagnostics after an edit of its {path.suffix} file, 95%"
        yield Figure(work, percentile(times, 95), "ms wall", 150)
    yield Figure("  memory of the server's largest process", max(client.megabytes()), "MB", 600)
    yield Figure("  memory of all its processes", sum(client.megabytes()), "MB")
    client.stop()


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        large = _project(Path(scratch, "large"), LEMMAS)
        figure, first = _check(large, "500,000 forms: first check, with compiling XTAG", 10)
        yield figure
        yield Figure("  its memory", first.megabytes, "MB", 600)
        yield _check(large, "  next start, to check", 1)[0]
        yield _parse(large)
        yield from _editing(large)
        yield from _growth(large, _project(Path(scratch, "small"), LEMMAS // 10))


def _growth(large: Path, small: Path) -> Iterator[Figure]:
    """With the grammar compiled, which would hide the lexicon's share."""
    runs = []
    _check(small, "", None)
    for folder, forms in ((small, "50,000"), (large, "500,000")):
        for kept in ("lexicons", "problems"):
            shutil.rmtree(folder / "cache" / kept)
        figure, done = _check(folder, f"{forms} forms: first check, XTAG compiled before", None)
        runs.append(done)
        yield figure
    yield Figure("Ten times the lexicon: time", runs[1].seconds / runs[0].seconds, "times", 10)
    yield Figure("  memory", runs[1].megabytes / runs[0].megabytes, "times", 10)
