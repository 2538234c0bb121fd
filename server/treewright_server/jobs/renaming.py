"""Renaming. A refusal is raised, and so becomes the request's error."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from treewright.editing.names import name_at
from treewright.editing.names.refusals import RefusalError
from treewright.editing.names.renaming import Rename
from treewright.editing.ranges.renaming import RangeRename
from treewright.editing.ranges.scope import scope_of
from treewright.editing.smg import smg_name_at
from treewright.project.settings import PROJECT_FILE
from treewright_server.analysis import Analysis, Encoded, encoded
from treewright_server.bounds import is_within
from treewright_server.jobs.file_edits import text_edits, why_not_editable
from treewright_server.translation import Json

if TYPE_CHECKING:
    from treewright.editing.smg.navigating import Name


class Request(NamedTuple):
    path: Path
    line: int
    character: int
    others: Sequence[Path]
    """The paths in use, whose projects may share files with this one."""
    folders: Sequence[Path]
    takes_versions: bool
    moves_files: bool


def prepare(analysis: Analysis, request: Request) -> Encoded | None:
    cursor = analysis.translator.cursor(*request[:3])
    scope = scope_of(analysis.workspace, request.path)
    named = (find(analysis.workspace, request.path, *cursor) for find in (smg_name_at, name_at))
    if not ((scope and scope.at(*cursor)) or any(named)):
        return None
    mention = _start(analysis, request).mention
    return encoded({"range": analysis.translator.range(mention.span), "placeholder": mention.text})


def rename(analysis: Analysis, request: Request, name: str) -> Encoded:
    uri = analysis.translator.uri
    edits, move = _start(analysis, request).to(name)
    in_use = [request.path, *request.others, *request.folders]
    if move and not is_within(move[0].parent, map(analysis.workspace.root_of, in_use)):
        raise RefusalError(f"{move[0]} lies outside the project and the editor's folders")
    by_file: dict[Path, list[Json]] = {}
    for file, group in groupby(edits, lambda edit: Path(edit.span.file)):
        if reason := why_not_editable(analysis, file, in_use):
            raise RefusalError(reason)
        by_file[file] = text_edits(analysis, file, group)
    if not request.takes_versions:
        return encoded({"changes": {uri(file): each for file, each in by_file.items()}})
    changes: list[Json] = []
    for file, each in by_file.items():
        version = analysis.documents[file].version if file in analysis.documents else None
        changes.append({"textDocument": {"uri": uri(file), "version": version}, "edits": each})
    if move:
        changes.append({"kind": "rename", "oldUri": uri(move[0]), "newUri": move[1].as_uri()})
    return encoded({"documentChanges": changes})


def _start(analysis: Analysis, request: Request) -> "Rename | RangeRename | Name":
    cursor = analysis.translator.cursor(*request[:3])
    scope = scope_of(analysis.workspace, request.path)
    # The project file also names files, which are renamed as in any project.
    if scope and (request.path.name != PROJECT_FILE or scope.at(*cursor)):
        return RangeRename(scope, *cursor)
    if name := smg_name_at(analysis.workspace, request.path, *cursor):
        name.require_renamable()
        return name
    started = Rename(analysis.workspace, request.path, *cursor, request.others)
    if started.mention.kind == "include" and not request.moves_files:
        raise RefusalError("this editor cannot rename files for the server")
    return started
