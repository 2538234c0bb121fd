"""Reads a lexicon file of any kind, as text or as XML."""

from lexconverter.decoding import is_xml, normalize_lines
from lexconverter.model import BrokenEntry, Include, Kind, LexiconFile
from parser_core.lexicon import Macro
from parser_core.problems import Problem, Span

__all__ = ["Include", "Kind", "LexiconFile", "Macro", "read", "sniff"]

_HEAD = 1 << 16


def sniff(text: str) -> Kind | None:
    """The kind of lexicon that starts so, if any. The start of a file is enough."""
    from lexconverter.text.sniffing import sniff_text

    head = _tidy(text[:_HEAD])
    if is_xml(head):
        from lexconverter.xml_reader import sniff_xml

        return sniff_xml(head)
    return sniff_text(head)


def read(text: str, file: str, kind: Kind) -> LexiconFile:
    """Raises only for XML that is ill-formed or of another kind."""
    from lexconverter.text.reader import read_text

    text = _tidy(text)
    if is_xml(text):
        from lexconverter.xml_reader import read_xml

        return read_xml(text, file, kind)
    result = read_text(text, file, kind)
    if result.problems and not (result.lemmas or result.macros or any(f.cat for f in result.forms)):
        found = sniff(text)
        if found is not kind and (found or len(result.broken) > 3):
            fault = f"this is {found.noun}" if found else "no entry of one is in this file"
            message = f"expected {kind.noun}, but {fault}"
            problem = Problem("wrong-kind", "error", message, Span.start_of(file))
            return LexiconFile(file, kind, problems=[problem], broken=[BrokenEntry()])
    return result


def _tidy(text: str) -> str:
    """No line or column moves. Joined files have marks inside, and DOS files end in Ctrl-Z."""
    return normalize_lines(text.replace("\ufeff", " ").replace("\x1a", " "))
