"""Whose example sentences to show for a cursor, and where a suite of them would be saved."""

import os
import re
from itertools import count
from pathlib import Path
from typing import Literal, NamedTuple

from parser_core.lexicon import VOID_FAMILY
from parser_core.problems import Span
from treewright.editing.metagrammars import program_around
from treewright.editing.names import name_at
from treewright.editing.outline import outline
from treewright.project.metagrammars import is_metagrammar
from treewright.project.workspace import Workspace
from treewright.suites import SUFFIX

_LONGEST_NAME = 50
_DEVICE = re.compile(r"aux|con|nul|prn|(?:com|lpt)\d", re.IGNORECASE)
"""On Windows, no file can have such a name, whatever its suffix."""


class Topic(NamedTuple):
    name: str
    kind: Literal["family", "lemma"] | None
    """None for a family if there is one of that name, else a lemma."""


def topic_at(workspace: Workspace, path: Path, line: int, column: int) -> Topic | None:
    """The family or lemma named there, else that of the entry, class or `value` line around.

    Nothing is compiled for this.
    """
    if is_metagrammar(path):
        return _in_metagrammar(workspace, path, line, column)
    file = workspace.lexicon_file(path)
    place = Span.of_line(str(path), line)
    for lemma in file.lemmas.on_lines(place) if file else ():
        if lemma.family != VOID_FAMILY:
            if (
                lemma.family
                and line == lemma.family_span.line
                and (line != lemma.lemma_span.line or lemma.family_span.contains(line, column))
            ):
                return Topic(lemma.family, "family")
            return Topic(lemma.lemma, "lemma")
    forms = list(file.forms.on_lines(place)) if file else []
    forms.sort(key=lambda form: not form.span.contains(line, column))
    return Topic(forms[0].lemma, "lemma") if forms else None


def _in_metagrammar(workspace: Workspace, path: Path, line: int, column: int) -> Topic | None:
    name = name_at(workspace, path, line, column)
    if name and name.kind == "lemma":
        return Topic(name.text, "lemma")
    if name and name.kind == "family":
        return Topic(name.text, "family")
    program = program_around(workspace, path)
    families = {value.name for value in program.values} if program.describes_trees else set()
    named = [name.text] if name and name.kind == "class" else []
    named += [
        symbol.name
        for symbol in outline(workspace, path)
        if symbol.kind in ("class", "value") and symbol.span.line <= line <= symbol.span.end_line
    ]
    return next((Topic(each, "family") for each in named if each in families), None)


def free_suite_path(workspace: Workspace, root: Path, name: str) -> Path:
    """Neither a file nor an unsaved document has it."""
    stem = re.sub(r"[^\w-]+", "_", name)[:_LONGEST_NAME]
    stem += "_" if _DEVICE.fullmatch(stem) else ""
    paths = (root / f"{stem}{f'-{n}' * (n > 1)}{SUFFIX}" for n in count(1))
    return next(
        path for path in paths if not (workspace.sources.is_file(path) or os.path.lexists(path))
    )
