"""A workbench for tree-adjoining grammars. Only what this module exports is public."""

from treewright.version import __version__

# Not from `typing`: under `python -m`, a file in the working directory could stand for that.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from parser_core.problems import Problem, Span, TreewrightError
    from treewright.api import Project, convert, load
    from treewright.parses import Parse
    from treewright.results import Result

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

# They are imported on first use, so that a command or a worker loads only what it needs.
_HOMES = {
    "Parse": "treewright.parses",
    "Result": "treewright.results",
    **dict.fromkeys(("Problem", "Span", "TreewrightError"), "parser_core.problems"),
    **dict.fromkeys(("Project", "convert", "load"), "treewright.api"),
}

if not TYPE_CHECKING:  # A type checker would take it to allow any name.

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        globals()[name] = found = getattr(import_module(_HOMES[name]), name)
        return found


def __dir__() -> list[str]:
    return sorted({*__all__, *(name for name in globals() if name.startswith("__"))})
