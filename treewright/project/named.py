"""A workspace for files that the user has named, which unlike those of a project may be pipes."""

from pathlib import Path

from treewright.files import is_stream, read_text
from treewright.project.layout import Overrides
from treewright.project.workspace import Workspace


def workspace_for(named: Overrides, start: Path) -> Workspace:
    workspace = Workspace(named)
    read_pipes(workspace, named, start)
    return workspace


def read_pipes(workspace: Workspace, named: Overrides, start: Path) -> None:
    """A pipe gives its text only once, so the workspace keeps that."""
    paths = named.grammar, *named.lemmas, *named.morphs, *named.frames, *named.types, start
    for path in dict.fromkeys(paths):
        if path and is_stream(path):
            workspace.adopt_limits(start)
            workspace.set_text(path, read_text(path, streams=True))
