"""Reads the grammar of a project, whatever its format."""

from pathlib import Path

from metagrammar.xml_reader import read_grammar
from parser_core.problems import Span, TreewrightError
from parser_core.tag.selection import Templates
from treewright.project.sources import Sources

_UNREAD_FORMATS = (".mg", ".smg", ".rcg", ".cfg")


def load_grammar(sources: Sources, path: Path) -> Templates:
    """The same object for as long as the grammar stays the same."""
    if path.suffix.lower() in _UNREAD_FORMATS:
        message = f"{path.suffix} grammars are not supported; give a grammar in XMG's XML"
        raise TreewrightError(message, Span.start_of(str(path)), "unsupported")
    return sources.computed(
        path, "grammar", lambda: Templates(read_grammar(sources.text(path), str(path)))
    )
