"""Formats files on disk, and finds those of a project."""

import os
from contextlib import suppress
from pathlib import Path

from lexconverter.decoding import decode, escaped, is_xml, normalize_lines
from parser_core.problems import Span, TreewrightError
from treewright.edits import edited
from treewright.files import Draft, read_bytes
from treewright.formatting.texts import (
    Formatting,
    format_text,
    has_source_suffix,
    language_of,
    refusal,
)
from treewright.project.roles import has_xml_suffix
from treewright.project.workspace import Workspace

_WIDE_ENCODINGS = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")


def source_files(workspace: Workspace, folder: Path, *, unused: bool = True) -> list[Path]:
    """Those of the folder's project, and those that lie `unused` in it. Compiles nothing."""
    layout, sources = workspace.layout(folder), workspace.sources
    named = [*layout.grammars, *layout.lemmas, *layout.morphs, *layout.suites]
    named += [*layout.frames, *layout.types]
    if unused:
        named += filter(has_source_suffix, sources.files_in(folder))
    found = list(dict.fromkeys(file for path in named for file in workspace.files_of(path)))
    for path in found:  # It grows.
        if not has_xml_suffix(path) and (lexicon := workspace.lexicon_file(path)):
            included = (workspace.included_path(path, each) for each in lexicon.includes)
            found += [each for each in dict.fromkeys(included) if each not in found]

    def is_source(path: Path) -> bool:
        if has_xml_suffix(path) or not sources.is_file(path):
            return False
        head = sources.head(path)
        return bool(language_of(path, head)) and not (path.suffix == ".gz" or is_xml(head))

    whole = folder == layout.root
    return sorted(p for p in found if (whole or p.is_relative_to(folder)) and is_source(p))


def format_file(path: Path, *, write: bool) -> Formatting:
    """Every byte but those of the changed white space stays, whatever the encoding."""
    file, whole = str(path), Span.start_of(str(path))
    if path.exists() and not path.is_file():
        raise TreewrightError("this is not a regular file", whole)
    data = read_bytes(path)
    text = decode(data, file)
    language = language_of(path, text)
    if language is None:
        message = "only metagrammars, text lexicons and suites can be formatted"
        raise TreewrightError(message, whole)
    formatting = format_text(text, file, language)
    if formatting.edits and write:
        if path.read_bytes() != data:
            raise TreewrightError("the file is gzipped, or has just been changed", whole)
        if not os.access(path, os.W_OK):
            raise TreewrightError("the file cannot be written: it is read-only", whole)
        if wide := _wide_encoding(data, text):
            new = edited(data.decode(wide), formatting.edits).encode(wide)
        else:
            new = edited(escaped(data), formatting.edits).encode("utf-8", "surrogateescape")
        if decode(new, file) != formatting.text:
            raise refusal(file)
        with Draft(path) as draft:
            draft.write_bytes(new)
            draft.publish()
    return formatting


def _wide_encoding(data: bytes, text: str) -> str | None:
    for encoding in _WIDE_ENCODINGS:
        with suppress(UnicodeDecodeError):
            if normalize_lines(data.decode(encoding)) == text:
                return encoding
    return None
