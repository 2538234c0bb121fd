"""Keeps an output from replacing a source file, whether or not the command at hand reads that."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from enum import Enum
from pathlib import Path

from lexconverter.decoding import is_xml
from lexconverter.files import Kind, sniff
from metagrammar.rcg_xml import write_rcg_xml
from metagrammar.xml_roots import is_frames_xml, is_grammar_xml, is_rcg_xml, is_types_xml
from parser_core.problems import Span, TreewrightError
from parser_core.rcg.grammar import CONVERTED
from treewright.files import is_same_file
from treewright.project.layout import Overrides, find_layout, root_of
from treewright.project.metagrammars import is_metagrammar, whole_of
from treewright.project.range_grammars import is_range_text, read_range_grammar
from treewright.project.roles import has_xml_suffix
from treewright.project.settings import PROJECT_FILE
from treewright.project.sources import Sources


class Source(Enum):
    """The value names it in a refusal."""

    PROJECT = "a project file"
    METAGRAMMAR = "a metagrammar"
    GRAMMAR = "a grammar"
    LEMMAS = "a lemma lexicon"
    FORMS = "a form lexicon"
    MACROS = "a macro file"
    SUITE = "a suite"
    SNAPSHOT = "a snapshot"
    XML_GRAMMAR = "a grammar in XML"
    XML_LEXICON = "a lexicon in XML"
    TYPES = "a hierarchy of types"
    EXPORT = "an exported RCG"


COMPILED = (Source.XML_GRAMMAR, Source.XML_LEXICON, Source.TYPES)

_LEXICONS = {Kind.LEMMAS: Source.LEMMAS, Kind.FORMS: Source.FORMS, Kind.MACROS: Source.MACROS}
_SUFFIXES = {
    **dict.fromkeys((".mg", ".xmg", ".smg"), Source.METAGRAMMAR),
    ".rcg": Source.GRAMMAR,
    ".lex": Source.LEMMAS,
    ".mph": Source.FORMS,
    ".mac": Source.MACROS,
    ".suite": Source.SUITE,
    ".snap": Source.SNAPSHOT,
}


def require_no_source(target: Path, *, but: Collection[Source] = ()) -> None:
    """`but` are the kinds of file that the command makes, and so may make again."""
    sources = Sources()
    if not sources.is_file(target) or not target.stat().st_size:
        return
    for path in dict.fromkeys((target, target.resolve())):
        if (source := _source(sources, path)) and source not in but:
            message = f"the output would overwrite {source.value}; name another file"
            raise TreewrightError(message, Span.start_of(str(target)))


def require_room_for_lexicon(target: Path, text: str) -> None:
    """XML replaces only XML, and text only text that its suffix does not reserve for another."""
    if is_xml(text):
        return require_no_source(target, but=[Source.XML_LEXICON])
    own = [_LEXICONS[kind] for kind in [sniff(text)] if kind]
    is_reserved = own and target.suffix.lower() in _SUFFIXES
    return require_no_source(target, but=own if is_reserved else [Source.LEMMAS, Source.FORMS])


def _source(sources: Sources, path: Path) -> Source | None:
    evident = _evident(sources, path)
    if evident in (None, Source.EXPORT):
        named = (source for file, source in _named(sources, path) if is_same_file(file, path))
        return next(named, evident)
    return evident


def _evident(sources: Sources, path: Path) -> Source | None:
    """From its name and its content."""
    plain, head = Path(path.name.lower().removesuffix(".gz")), sources.head(path)
    if plain.name == PROJECT_FILE:
        return Source.PROJECT
    if plain.suffix == ".rcg" or is_range_text(sources, path) or is_rcg_xml(head):
        return Source.EXPORT if _is_exported(sources, path) else Source.GRAMMAR
    if is_types_xml(head):
        return Source.TYPES
    if is_grammar_xml(head) or is_frames_xml(head):
        return Source.XML_GRAMMAR
    if is_xml(head) and sniff(head):
        return Source.XML_LEXICON
    if plain.suffix in _SUFFIXES:
        return _SUFFIXES[plain.suffix]
    # A list of sentences is known by its snapshot, and a profile by the names of its files.
    if sources.is_file(path.with_name(f"{path.name.removesuffix('.gz')}.snap")):
        return Source.SUITE
    if plain.name == "relations" or (plain.name == "item" and "@" in head):
        return Source.SUITE
    kind = None if head.startswith('{"') else sniff(head)
    return _LEXICONS[kind] if kind else None


def _is_exported(sources: Sources, path: Path) -> bool:
    """The export of an RCG or a CFG has no mark, but is the very text that it would be again."""
    from parser_core.rcg.writing import write_rcg

    with suppress(TreewrightError):
        text = sources.text(path)
        write = write_rcg_xml if is_xml(text) else write_rcg
        return CONVERTED in text[:200] or text == write(read_range_grammar(sources, path))
    return False


def _named(sources: Sources, near: Path) -> Iterator[tuple[Path, Source]]:
    """A project file may give its sources any name."""
    root = root_of(sources, near)
    if not sources.is_file(root / PROJECT_FILE):
        return
    try:
        layout = find_layout(sources, root, Overrides())
    except TreewrightError:
        return
    yield from ((path, Source.SUITE) for path in layout.suites)
    yield from ((path, Source.TYPES) for path in layout.types)
    for paths, as_text, as_xml in (
        (layout.grammars, Source.GRAMMAR, Source.XML_GRAMMAR),
        (layout.frames, Source.XML_GRAMMAR, Source.XML_GRAMMAR),
        (layout.lemmas, Source.LEMMAS, Source.XML_LEXICON),
        (layout.morphs, Source.FORMS, Source.XML_LEXICON),
    ):
        for path in paths:
            if is_metagrammar(path):
                yield from ((each, Source.METAGRAMMAR) for each in whole_of(sources, path).files)
            else:
                yield path, as_xml if has_xml_suffix(path) else as_text
