"""Reads a lexicon file of any kind, as text or as XML."""

from lexconverter.decoding import is_xml, normalize_lines
from lexconverter.model import BrokenEntry, Include, Kind, LexiconFile, Store
from parser_core.lexicon import Macro
from parser_core.problems import Problem, Span

__all__ = ["Include", "Kind", "LexiconFile", "Macro", "read", "sniff"]

_HEAD = 1 << 16


def sniff(text: str) -> Kind | None:
    """The kind of lexicon that starts so, if any. The start of a file is enough."""
    from lexconverter.text.sniffing import sniff_text

    head = tidy(text[:_HEAD])
    if is_xml(head):
        from lexconverter.xml_reader import sniff_xml

        return sniff_xml(head)
    return sniff_text(head)


def read(text: str, file: str, kind: Kind, store: Store | None = None) -> LexiconFile:
    """Raises only for XML that is ill-formed or of another kind. `store` keeps large indexes."""
    from lexconverter.text.reader import read_text

    text = tidy(text)
    if is_xml(text):
        from lexconverter.xml_reader import read_xml

        return read_xml(text, file, kind)
    result = read_text(text, file, kind, store)
    has_forms = any(form.cat for form in result.forms.models)
    if result.problems and not (result.lemmas or result.macros or has_forms):
        found = sniff(text)
        if found is not kind and (found or len(result.broken) > 3):
            fault = f"this is {found.noun}" if found else "no entry of one is in this file"
            message = f"expected {kind.noun}, but {fault}"
            problem = Problem("wrong-kind", "error", message, Span.start_of(file))
            return LexiconFile(file, kind, problems=[problem], broken=[BrokenEntry()])
    return result


def tidy(text: str) -> str:
    """No line or column moves."""
    from lexconverter.text.syntax import plain

    return normalize_lines(text if is_xml(text) else plain(text))
