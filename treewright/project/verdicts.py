"""The problems of a project with a large lexicon, kept on disk until one of its texts changes."""

import hashlib
from contextlib import suppress

from parser_core.plain_data import PROBLEM, problem_of, problem_row
from parser_core.problems import Problem, TreewrightError
from treewright.project.cache import DiskCache
from treewright.project.snapshot import Snapshot
from treewright.project.sources import Sources

KEPT_FROM = 20_000
"""Entries."""


class Verdict:
    def __init__(self, sources: Sources, snapshot: Snapshot) -> None:
        self._cache = DiskCache(
            "problems", ("parser_core", "lexconverter", "metagrammar", "treewright")
        )
        self._key = _key(sources, snapshot)
        self.is_wanted = self._key is not None

    def load(self) -> list[Problem] | None:
        records = self._cache.get(self._key, [PROBLEM]) if self._key else None
        return None if records is None else list(map(problem_of, records))

    def keep(self, problems: list[Problem]) -> None:
        records = list(map(problem_row, problems))
        if self._key and list(map(problem_of, records)) == problems:
            self._cache.put(self._key, records)


def _key(sources: Sources, snapshot: Snapshot) -> str | None:
    """None for text that is being edited: there the next check is for another text."""
    files = [*snapshot.files, *(file for whole in snapshot.strays for file in whole.files)]
    size = len(snapshot.lexicon.forms) + len(snapshot.lexicon.lemmas)
    if size < KEPT_FROM or sources.has_unsaved():
        return None
    # What is said of a missing file depends on those beside it.
    digest = hashlib.sha256(repr((snapshot.layout, snapshot.reading_problems(), files)).encode())
    for file in files:
        with suppress(TreewrightError):
            digest.update(sources.text(file).encode("utf-8", "surrogatepass"))
        digest.update(b"\0")
    return digest.hexdigest()
