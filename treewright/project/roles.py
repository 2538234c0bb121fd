"""What a file is for, by its suffix and its content."""

from enum import Enum
from pathlib import Path

from lexconverter.decoding import is_xml
from lexconverter.files import Kind, sniff
from treewright.project.metagrammars import Whole, is_metagrammar, outermost
from treewright.project.range_grammars import is_range_text
from treewright.project.smg import is_smg
from treewright.project.sources import Sources
from treewright.suites import SUFFIX as SUITE_SUFFIX


class Role(Enum):
    """The value is the key of the project file."""

    GRAMMAR = "grammar"
    LEMMAS = "lemmas"
    FORMS = "morphs"
    MACROS = "macros"
    SUITE = "suites"
    FRAMES = "frames"
    TYPES = "types"


KINDS = {Role.LEMMAS: Kind.LEMMAS, Role.FORMS: Kind.FORMS, Role.MACROS: Kind.MACROS}
SUFFIXES = {".lex": Role.LEMMAS, ".mph": Role.FORMS, ".mac": Role.MACROS}

_ROLES = {kind: role for role, kind in KINDS.items()}
_DIMENSIONS = {"syn": Role.GRAMMAR, "lemma": Role.LEMMAS, "morpho": Role.FORMS}
_USUAL_STEMS = {"grammar": Role.GRAMMAR, "lemma": Role.LEMMAS, "morph": Role.FORMS}


def has_xml_suffix(path: Path) -> bool:
    return path.name.lower().endswith((".xml", ".xml.gz"))


def stem(path: Path) -> str:
    return Path(path.name.removesuffix(".gz")).stem


def roles_of_metagrammar(whole: Whole) -> set[Role]:
    roles = {role for name, role in _DIMENSIONS.items() if name in whole.dimensions}
    if not roles and "frame" in whole.dimensions:
        roles = {Role.FRAMES}
    # Without any dimension, it is a grammar whose fragments are missing or not yet written.
    return set() if not whole.has_values else roles if whole.dimensions else {Role.GRAMMAR}


def is_grammar(sources: Sources, path: Path) -> bool:
    """Whether the file by itself could be the grammar of a project."""
    if not is_metagrammar(path):
        return role_of(sources, path) is Role.GRAMMAR
    wholes = [whole for whole in outermost(sources, path.parent) if whole.files[0] == path]
    return any(Role.GRAMMAR in roles_of_metagrammar(whole) for whole in wholes)


def role_of(sources: Sources, path: Path) -> Role | None:
    """Of a file that is no metagrammar of XMG."""
    suffix = path.suffix.lower()
    if suffix in (".lex", ".mph"):
        return SUFFIXES[suffix]
    if suffix == SUITE_SUFFIX:
        return Role.SUITE
    if is_smg(path) or is_range_text(sources, path):
        return Role.GRAMMAR
    if suffix in ("", ".mac") or has_xml_suffix(path):
        return sources.computed(path, "role", lambda: _by_content(path, sources.head(path)))
    return None


def _by_content(path: Path, head: str) -> Role | None:
    from metagrammar.xml_roots import is_frames_xml, is_grammar_xml, is_rcg_xml, is_types_xml

    if path.suffix.lower() == ".mac":
        return Role.TYPES if is_xml(head) else Role.MACROS
    if is_types_xml(head):
        return Role.TYPES
    if is_frames_xml(head):
        return Role.FRAMES
    if is_grammar_xml(head) or is_rcg_xml(head):
        return Role.GRAMMAR
    if kind := sniff(head):
        return _ROLES[kind]
    # An empty or ruined file should be reported, not overlooked.
    if has_xml_suffix(path) and head.count("<") < 4:
        return _USUAL_STEMS.get(stem(path).lower().removesuffix("s"))
    return None
