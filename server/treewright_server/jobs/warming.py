"""Loads what the first answer about a file would otherwise wait for."""

import importlib
import pkgutil
from contextlib import suppress
from pathlib import Path

from parser_core.problems import TreewrightError
from treewright.editing.completion import completions
from treewright.editing.hover import hover
from treewright.editing.metagrammars import program_around, used_metagrammars
from treewright.editing.names.references import references
from treewright.editing.outline import outline
from treewright.project.metagrammars import is_metagrammar
from treewright_server import jobs
from treewright_server.analysis import Analysis

_MOST_ENTRIES = 5000
"""With more, building an index that nobody has asked for would hold up typing."""


def load(analysis: Analysis, path: Path) -> bool:
    """Whether the project is small enough to `rehearse`."""
    for module in pkgutil.iter_modules(jobs.__path__):
        importlib.import_module(f"{jobs.__name__}.{module.name}")
    workspace = analysis.workspace
    with suppress(TreewrightError):
        if is_metagrammar(path):
            program_around(workspace, path)
        for whole in used_metagrammars(workspace, path):
            workspace.compilation(whole.files[0])
        layout = workspace.layout(path)
        files = filter(None, map(workspace.lexicon_file, (*layout.lemmas, *layout.morphs)))
        return sum(len(file.lemmas) + len(file.forms) for file in files) <= _MOST_ENTRIES
    return False


def rehearse(analysis: Analysis, path: Path) -> None:
    """Ask about the file's last entry, which fills the indexes behind each kind of answer."""
    with suppress(TreewrightError):
        for symbol in outline(analysis.workspace, path)[-1:]:
            for ask in (hover, completions, references):
                ask(analysis.workspace, path, symbol.name_span.line, symbol.name_span.column)
