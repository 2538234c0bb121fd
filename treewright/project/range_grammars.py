"""RCG and CFG files: which they are, what they say, and what is wrong with them."""

import re
from collections.abc import Collection
from pathlib import Path

from lexconverter.decoding import is_xml
from parser_core.problems import Problem, Span, TreewrightError, in_file_order
from parser_core.rcg.grammar import CONVERTED, RangeGrammar
from parser_core.typography import visible
from treewright.project.sources import Sources

RANGE_SUFFIXES = (".rcg", ".cfg")

_RULE = re.compile(r"\s*(?:#\s*nonterm\s|[^\s#;%=][^\s=]*?\s*(?:--?>|[→⟶]))")
_SECTION = re.compile(r"\[[^\]]+\]\s*(?:[#;].*)?")


def is_range_text(sources: Sources, path: Path) -> bool:
    """Many programs keep their settings in a `.cfg` file, so that must have rules."""
    suffix = path.suffix.lower()
    if suffix == ".cfg":
        return sources.computed(path, "has rules", lambda: _has_rules(sources.head(path)))
    return suffix == ".rcg"


def _has_rules(head: str) -> bool:
    lines = [line for line in visible(head).split("\n") if line.strip()]
    rules = sum(bool(_RULE.match(line)) for line in lines)
    others = [line for line in lines if line.lstrip()[0] not in "#%;" and not _RULE.match(line)]
    if others and _SECTION.fullmatch(others[0].strip()):
        return rules > len(others)
    return rules > 0 and 3 * rules >= len(others)


def is_range_grammar(sources: Sources, path: Path) -> bool:
    """Of a file that is to be used as a grammar; `roles` tells whether a `.cfg` file is one."""
    if path.suffix.lower() in RANGE_SUFFIXES:
        return True
    return path.suffix.lower() not in (".mg", ".smg") and sources.computed(
        path, "is rcg xml", lambda: _is_rcg_xml(sources.head(path))
    )


def _is_rcg_xml(head: str) -> bool:
    if not is_xml(head):
        return False  # Before the import, which loads lxml.
    from metagrammar.xml_roots import is_rcg_xml

    return is_rcg_xml(head)


def is_export(sources: Sources, path: Path) -> bool:
    """Also an empty file, which is what `parse --rcg > FILE` finds there when it starts."""
    if not is_range_grammar(sources, path):
        return False
    head = sources.head(path)
    return not head.strip() or CONVERTED in head[:200]


def read_range_grammar(sources: Sources, path: Path) -> RangeGrammar:
    """Raises if the file cannot be read at all."""
    return sources.computed(path, "range grammar", lambda: _read(sources.text(path), path))


def _read(text: str, path: Path) -> RangeGrammar:
    from parser_core.rcg.reading import read_cfg, read_rcg

    if not text.strip():
        raise TreewrightError("the file is empty", Span.start_of(str(path)), "empty-file")
    if _is_rcg_xml(text):
        from metagrammar.rcg_xml import read_rcg_xml

        return read_rcg_xml(text, str(path))
    return (read_cfg if path.suffix.lower() == ".cfg" else read_rcg)(text, str(path))


def range_grammar_problems(
    sources: Sources, path: Path, axioms: Collection[str] = ()
) -> list[Problem]:
    """`axioms` are those of the project and its suites: what they reach is not unreachable."""
    from parser_core.rcg.checks import check_range_grammar

    try:
        grammar = read_range_grammar(sources, path)
    except TreewrightError as error:
        return [error.problem]
    return in_file_order([*grammar.problems, *check_range_grammar(grammar, str(path), axioms)])
