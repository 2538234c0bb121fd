"""A workbench for tree-adjoining grammars. Only what this module exports is public."""

from parser_core.problems import Problem, Span, TreewrightError
from treewright.api import Project, convert, load
from treewright.parses import Parse
from treewright.results import Result
from treewright.version import __version__

__all__ = [
    "Parse",
    "Problem",
    "Project",
    "Result",
    "Span",
    "TreewrightError",
    "__version__",
    "convert",
    "load",
]
