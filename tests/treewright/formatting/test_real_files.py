import dataclasses
from pathlib import Path

from lexconverter.files import read
from metagrammar.language.reading.tokens import scan
from parser_core.lexical.entries import Entries
from parser_core.problems import Span
from treewright.files import read_text
from treewright.formatting.texts import format_text, has_source_suffix, language_of
from treewright.project.roles import KINDS, SUFFIXES
from treewright.suites import read_suite

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


def sources(folder):
    for path in sorted(filter(has_source_suffix, folder.rglob("*"))):
        text = read_text(path)
        if language := language_of(path, text):
            yield path, text, language


def placeless(value):
    if dataclasses.is_dataclass(value):
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, list | tuple | Entries):
        return [placeless(each) for each in value if not isinstance(each, Span)]
    return value


def meaning(path, text):
    """By the readers themselves, and not by the formatter's own guard."""
    if path.suffix == ".mg":
        return [token.text for token in scan(text)]
    if path.suffix == ".suite":
        return placeless(read_suite(text, ""))
    return placeless(read(text, "", KINDS[SUFFIXES[path.suffix]]))


def test_real_grammars_keep_their_meaning_and_are_formatted_in_one_go(grammars):
    changed = set()
    for path, text, language in sources(grammars):
        new, edits, skipped = format_text(text, str(path), language)
        assert not skipped
        if edits:
            changed.add(path.suffix)
            assert meaning(path, new) == meaning(path, text), path
            assert language.lay_out(new).text == new, path
    assert changed >= {".mg", ".lex", ".mph"}


def test_the_examples_are_formatted():
    edits = {p.name: format_text(text, "", kind).edits for p, text, kind in sources(EXAMPLES)}
    assert "english.mg" in edits
    assert not any(edits.values())
