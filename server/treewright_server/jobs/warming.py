"""Loads what the first answer about a file would otherwise wait for."""

import importlib
import pkgutil
from contextlib import suppress
from pathlib import Path

from parser_core.problems import TreewrightError
from treewright.editing.metagrammars import program_around, used_metagrammars
from treewright.project.metagrammars import is_metagrammar
from treewright_server import jobs
from treewright_server.analysis import Analysis


def warm(analysis: Analysis, path: Path) -> None:
    for module in pkgutil.iter_modules(jobs.__path__):
        importlib.import_module(f"{jobs.__name__}.{module.name}")
    workspace = analysis.workspace
    with suppress(TreewrightError):
        if is_metagrammar(path):
            program_around(workspace, path)
        for whole in used_metagrammars(workspace, path):
            workspace.compilation(whole.files[0])
        layout = workspace.layout(path)
        for file in (*layout.lemmas, *layout.morphs):
            workspace.lexicon_file(file)
