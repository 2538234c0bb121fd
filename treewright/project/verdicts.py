"""The problems of a project with a large lexicon, kept on disk until one of its texts changes."""

from contextlib import suppress

from parser_core.plain_data import PROBLEM, problem_of, problem_row
from parser_core.problems import Problem, TreewrightError
from treewright.project.cache import DiskCache, sha256
from treewright.project.snapshot import Snapshot

KEPT_FROM = 20_000
"""Entries."""


class Verdict:
    def __init__(self, snapshot: Snapshot) -> None:
        self._cache = DiskCache(
            "problems", ("parser_core", "lexconverter", "metagrammar", "treewright")
        )
        self._key = _key(snapshot)

    @property
    def is_wanted(self) -> bool:
        return self._key is not None

    def load(self) -> list[Problem] | None:
        records = self._cache.get(self._key, [PROBLEM]) if self._key else None
        return None if records is None else list(map(problem_of, records))

    def keep(self, problems: list[Problem]) -> None:
        records = list(map(problem_row, problems))
        if self._key and list(map(problem_of, records)) == problems:
            self._cache.put(self._key, records)


def _key(snapshot: Snapshot) -> str | None:
    """None for text that is being edited: there the next check is for another text."""
    files = [*snapshot.files, *(file for whole in snapshot.strays for file in whole.files)]
    size = len(snapshot.lexicon.forms) + len(snapshot.lexicon.lemmas)
    if size < KEPT_FROM or snapshot.sources.has_unsaved():
        return None
    # What is said of a missing file depends on those beside it.
    digest = sha256(repr((snapshot.layout, snapshot.reading_problems(), files)))
    for file in files:
        with suppress(TreewrightError):
            digest.update(snapshot.sources.text(file).encode("utf-8", "surrogatepass"))
        digest.update(b"\0")
    return digest.hexdigest()
