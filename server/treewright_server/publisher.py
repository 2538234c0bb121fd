"""Merges the diagnostics of several producers, so that none erases those of another."""

import json
from collections.abc import Callable, Collection, Hashable
from pathlib import Path
from typing import NamedTuple

from treewright_server.documents import Documents, is_untitled
from treewright_server.edits import Edit
from treewright_server.translation import Diagnostics, Json


class _Early(NamedTuple):
    """Stands for the part of a producer's diagnostics that it can find quickly."""

    producer: Hashable


class Publisher:
    def __init__(self, documents: Documents, send: Callable[[Json], None]) -> None:
        self._documents = documents
        self._send = send
        self._produced: dict[Hashable, Diagnostics] = {}
        self._shown: dict[Path, tuple[str, list[Json]]] = {}

    def update(
        self, producer: Hashable, diagnostics: Diagnostics, edited: Collection[Path] = ()
    ) -> None:
        """Replace a producer's diagnostics, and publish the files for which that is a change.

        `edited` files are published in any case: the editor has moved or dropped their marks.
        """
        early: Diagnostics = {}
        late = dict(diagnostics)
        for path, group in self._produced.get(_Early(producer), {}).items():
            known, found = set(map(json.dumps, group)), diagnostics.get(path, [])
            early[path] = [each for each in found if json.dumps(each) in known]
            late[path] = [each for each in found if json.dumps(each) not in known]
        self._replace({_Early(producer): early, producer: late}, edited)

    def update_early(
        self, producer: Hashable, diagnostics: Diagnostics, edited: Collection[Path]
    ) -> None:
        """Replace only those that came early the last time. The rest stay until `update`."""
        self._replace({_Early(producer): diagnostics}, edited)

    def follow(self, path: Path, edit: Edit) -> None:
        """Move what is held as the editor moves its marks, since it may be published again."""
        uri = self._documents.open[path].uri
        for diagnostics in self._produced.values():
            for file, group in diagnostics.items():
                moved = (edit.moved(each, uri, file == path) for each in group)
                diagnostics[file] = list(filter(None, moved))

    def _replace(self, produced: dict[Hashable, Diagnostics], edited: Collection[Path]) -> None:
        paths = list(edited)
        for producer, diagnostics in produced.items():
            paths += [*self._produced.pop(producer, {}), *diagnostics]
            if kept := {path: group for path, group in diagnostics.items() if group}:
                self._produced[producer] = kept
        for path in dict.fromkeys(paths):
            self._publish(path, path in edited)

    def _publish(self, path: Path, edited: bool) -> None:
        groups = [each[path] for each in self._produced.values() if path in each]
        merged = [diagnostic for group in groups for diagnostic in group]
        if len(groups) > 1:  # Two projects that share a file find the same faults in it.
            merged = list({json.dumps(each): each for each in merged}.values())
        document = self._documents.open.get(path)
        old_uri, old = self._shown.pop(path, (None, []))
        if not (document or old_uri) and is_untitled(path):
            return
        uri = document.uri if document else old_uri or path.as_uri()
        if merged:
            self._shown[path] = (uri, merged)
        if old_uri and old_uri != uri:
            self._send({"uri": old_uri, "diagnostics": []})
            old = []
        if edited and document:
            self._send({"uri": uri, "version": document.version, "diagnostics": merged})
        elif merged != old:
            self._send({"uri": uri, "diagnostics": merged})
