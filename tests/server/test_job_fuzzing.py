"""After random edits, each job answers at any place, and each edit that it offers applies.

`FUZZ_ROUNDS=20` makes the run that many times as long.
"""

import os
import random
import re
from contextlib import suppress

import pytest

from parser_core.problems import TreewrightError
from support.desk import PROJECTS, Desk, sample_project
from support.random_edits import an_edit
from treewright_server.analysis import Analysis, ParseRequest
from treewright_server.documents import path_of
from treewright_server.jobs import (
    colouring,
    completion,
    drawing,
    examples,
    fixes,
    folding,
    formatting,
    hierarchy,
    hover,
    navigation,
    renaming,
    repairs,
    suites,
    testing,
)

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
NAMES = ["new", "Néw", "a b", "", "np", "?X", "class", "a→b", '"', "%", "\u200f", "1", "x.mg"]


def check_ranges(desk, path, answer):
    """Each must lie in its file."""
    if isinstance(answer, dict):
        path = path_of(answer["uri"]) if "uri" in answer else path
        if answer.keys() == {"start", "end"} and path in desk.texts:
            desk.offsets(path, answer)
        answer = list(answer.values())
    for each in answer if isinstance(answer, list | tuple) else ():
        check_ranges(desk, path, each)


def ask_at(desk, chance, path, at):
    request = renaming.Request(path, *at, [], [], takes_versions=True, moves_files=True)
    preview = drawing.PreviewRequest(path, at, ("", None, None), 1, 0, features=True)
    questions = [
        (completion.complete, path, *at, True),
        (hover.describe, path, *at, True),
        (navigation.definition, path, *at),
        (navigation.references, path, *at, [], True),
        (hierarchy.prepare, path, *at),
        (examples.topic, path, at),
    ]
    for question in questions:
        check_ranges(desk, path, desk.ask(*question))
    with suppress(TreewrightError):
        desk.ask(*chance.choice([(renaming.prepare, request), (drawing.preview, preview)]))


def ask_of_file(desk, path):
    check_ranges(desk, path, desk.ask(navigation.outline, path, True))
    assert min(desk.ask(colouring.tokens, path, None, colouring.TYPES)["data"], default=0) >= 0
    last = desk.position(path, len(desk.texts[path]))[0]
    for fold in desk.ask(folding.ranges, path, None, None):
        assert 0 <= fold["startLine"] < fold["endLine"] <= last
    edits = desk.ask(formatting.edits, path, None)
    assert not isinstance(edits, str)
    assert re.sub(r"\s", "", desk.applied(path, edits or [])) == re.sub(r"\s", "", desk.texts[path])


def ask_of_suite(desk, chance, path):
    line = chance.randrange(desk.position(path, len(desk.texts[path]))[0] + 1)
    check_ranges(desk, path, desk.ask(testing.tests, path))
    check_ranges(desk, path, desk.ask(repairs.of_suite_line, path, line, []))
    sentence = chance.choice(desk.texts[path].splitlines() or [""])
    with suppress(TreewrightError):
        desk.ask(drawing.parse, ParseRequest(path, sentence, None, 1, 0, features=True), True)
    if outcome := desk.ask(suites.run, path):
        for file, found in outcome.diagnostics.items():
            check_ranges(desk, file, found)


def syntax_errors(desk):
    found = [each for group in desk.diagnostics().values() for each in group]
    return sum(each["code"] == "syntax" for each in found)


def try_changes(desk, changes, title):
    """They must add no syntax error. They are undone afterwards."""
    before, old = syntax_errors(desk), {path: desk.texts[path] for path in changes}
    for path, text in changes.items():
        desk.write(path, text)
    assert syntax_errors(desk) <= before, title
    for path, text in old.items():
        desk.write(path, text)


def mend(desk, chance):
    found = [(path, each) for path, group in desk.diagnostics().items() for each in group]
    for path, diagnostic in found:
        check_ranges(desk, path, diagnostic)
    for path, diagnostic in chance.sample(found, min(3, len(found))):
        ends = (tuple(end.values()) for end in diagnostic["range"].values())
        offered = desk.ask(fixes.quick_fixes, path, *ends)
        changes = [(desk.fixed(fix), fix.title) for fix in offered if fix.code != "syntax"]
        if changes:
            try_changes(desk, *chance.choice(changes))


def session(desk, chance, steps):
    originals = dict(desk.texts)
    for step in range(steps):
        path = chance.choice(list(desk.texts))
        text = desk.texts[path] if chance.random() < 0.6 else originals[path]
        start, end, new = an_edit(chance, text)
        desk.write(path, text := text[:start] + new + text[end:])
        for offset in start, start + len(new), chance.randint(0, len(text)):
            offset -= text[offset - 1 : offset + 1] == "\r\n"
            ask_at(desk, chance, path, at := desk.position(path, offset))
        ask_of_file(desk, path)
        if path.suffix == ".suite":
            ask_of_suite(desk, chance, path)
        with suppress(TreewrightError):
            name = chance.choice(NAMES)
            try_changes(desk, desk.renamed(path, at, name), f"{path.name} {at} to {name!r}")
        if step % 3 == 0:
            desk.ask(Analysis.check_early, list(desk.texts))
            mend(desk, chance)
        if path.suffix in (".toml", ".xml"):  # Or little else would be tried.
            desk.write(path, originals[path])


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("name", PROJECTS)
def test_any_session(tmp_path, name, seed):
    desk, fresh = Desk(sample_project(name, tmp_path / name)), Desk()
    session(desk, random.Random(f"{name} {seed}"), 4 if ROUNDS == 1 else 20)
    for path, text in desk.texts.items():
        fresh.write(path, text)
    assert desk.diagnostics() == fresh.diagnostics()
