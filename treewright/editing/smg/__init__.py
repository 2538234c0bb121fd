"""Editor answers for SMG metagrammars. Most come from the syntax tree, and compile nothing."""

from pathlib import Path
from typing import TYPE_CHECKING

from parser_core.problems import TreewrightError
from treewright.project.metagrammars import is_metagrammar
from treewright.project.smg import is_smg
from treewright.project.workspace import Workspace

if TYPE_CHECKING:
    from treewright.editing.smg.navigating import Name


def has_smg(workspace: Workspace, path: Path) -> bool:
    """Whether the file is an SMG file, or a lexicon or suite whose grammar is."""
    if is_smg(path) or is_metagrammar(path):
        return is_smg(path)
    try:
        return is_smg(workspace.layout(path).the_grammar())
    except TreewrightError:
        return False


def smg_name_at(workspace: Workspace, path: Path, line: int, column: int) -> "Name | None":
    """Any but a feature or a value; in a lexicon, a family or a node."""
    if not has_smg(workspace, path):
        return None
    from treewright.editing.smg.navigating import name_at

    return name_at(workspace, path, line, column)
