"""Merges the diagnostics of several producers, so that none erases those of another."""

import json
from collections.abc import Callable, Collection, Hashable
from pathlib import Path

from treewright_server.documents import Documents, is_untitled
from treewright_server.translation import Diagnostics, Json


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
        before = self._produced.pop(producer, {})
        if diagnostics:
            self._produced[producer] = diagnostics
        for path in dict.fromkeys([*edited, *before, *diagnostics]):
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
