"""Why a name cannot be changed, or cannot be changed to another. Each check raises its reason."""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from lexconverter.files import Kind as FileKind
from metagrammar.language.signature import BUILT_IN_TYPES
from metagrammar.solver.description import COLOURS
from parser_core.features.values import Atoms, Variable
from parser_core.grammar import ANCHOR_ALIAS, GENERATED_NAME_PREFIX, Node, NodeType
from parser_core.lexicon import VOID_FAMILY
from parser_core.problems import Span, TreewrightError
from parser_core.tag.template import Template
from parser_core.tokens import nfc
from treewright.editing.names.index import Index
from treewright.editing.names.mentions import CATEGORY, FRAME, MARK, WORD_MARKS, Kind, Mention, Slot
from treewright.editing.names.programs import bound_classes, called
from treewright.editing.names.references import fixed_words
from treewright.project.layout import DEFAULT_AXIOM
from treewright.project.metagrammars import is_metagrammar
from treewright.project.settings import PROJECT_FILE
from treewright.project.smg import is_smg

_BUILT_IN_FEATURES = {
    "cat": "the category of a node",
    "top": "the upper half of a node",
    "bot": "the lower half of a node",
    "mark": "the kind of a node",
    "name": "what a lexicon calls a node",
    "color": "what the colour principle reads",
    "rank": "what the rank principle reads",
    "phon": "the spelling of a fixed word",
    "lex": "the spelling of a fixed word",
}
_MARKS = {*WORD_MARKS, *(each.value for each in NodeType)}
_WORD_SLOTS = (Slot("feature", "lex"), Slot("feature", "phon"))
_SPELT_BY = ("top", "bot", "lex", "phon", "name", "cat")
_QUOTED = r"""\s*=\s*(?:"([^"]*)"|'([^']*)')"""
_IN_XML: dict[Kind, str] = {
    "family": r"<family\s*>([^<]*)",
    "feature": rf"<f\s[^>]*?\bname{_QUOTED}",
    "node": rf"<node\s[^>]*?\bname{_QUOTED}",
    "value": rf"<sym\s[^>]*?\bvalue{_QUOTED}",
}


class RefusalError(TreewrightError):
    def __init__(self, message: str) -> None:
        super().__init__(message, code="cannot-rename")


def noun(kind: Kind) -> str:
    nouns = {"node": "a node name", "mutex": "a mutex set", "include": "an include"}
    return nouns.get(kind, "unreadable text" if kind == "unread" else f"a {kind}")


def where(span: Span) -> str:
    return f"{Path(span.file).name}:{span.line}"


def check_one_kind(index: Index, group: Sequence[Mention]) -> None:
    for mention in group:
        if len(kinds := index.kinds(mention)) > 1:
            raise RefusalError(
                f"'{mention.text}' at {where(mention.span)} serves as {noun(kinds[0])} and as "
                f"{noun(kinds[1])}, through a variable; write the two apart first"
            )


def check_built_in(index: Index, group: Sequence[Mention], name: str) -> None:
    """For the old name and for the new one."""
    kinds = {kind for mention in group for kind in index.kinds(mention)}
    if meaning := _built_in_meaning(index, group, kinds, name):
        raise RefusalError(f"'{name}' has a built-in meaning: it is {meaning}")


def _built_in_meaning(index: Index, group: Sequence[Mention], kinds: set[Kind], name: str) -> str:
    if any(map(is_smg, index.grammars)) and (meaning := _meaning_in_smg(group, kinds, name)):
        return meaning
    if "feature" in kinds:
        return _BUILT_IN_FEATURES.get(name, "")
    if "type" in kinds and group[0].slot != FRAME and name in BUILT_IN_TYPES:
        return "a type that needs no declaration"
    if name == VOID_FAMILY and ("family" in kinds or any(m.slot.sort == "value" for m in group)):
        return "the family of a word that anchors nothing"
    is_macro = "macro" in kinds or any(
        m.slot.sort == "semantics" for m in group if m.kind == "class"
    )
    if is_macro and name in ("semantics", "interface"):
        return "a keyword of macro files"
    if "node" in kinds and name == ANCHOR_ALIAS:
        return "what an equation calls the anchor"
    if "node" in kinds and name.startswith(GENERATED_NAME_PREFIX):
        return "a name that the compiler makes up"
    if "value" not in kinds:
        return ""
    if name in ("+", "-") or name.isdecimal():
        return "a number" if name.isdecimal() else "a truth value"
    if name in _MARKS and _given_to(index, group, MARK):
        return "a mark that the parser acts on"
    if name in COLOURS and _given_to(index, group, Slot("feature", "color")):
        return "a colour of the colour principle"
    if name == "e" and _given_to(index, group, Slot("feature", "phon")):
        return "the empty word"
    if name == DEFAULT_AXIOM and _given_to(index, group, CATEGORY) and _has_default_axiom(index):
        return f'the axiom, unless {PROJECT_FILE} has a line such as axiom = "{DEFAULT_AXIOM}"'
    return ""


def _meaning_in_smg(group: Sequence[Mention], kinds: set[Kind], name: str) -> str:
    from treewright.editing.smg.completing import BUILT_IN

    if "feature" in kinds:
        return BUILT_IN[name][0] if name in BUILT_IN else ""
    given = {each.slot.name for each in group if each.slot.sort == "feature"}
    for feature, (_, values) in BUILT_IN.items():
        if "value" in kinds and name in values and given & {feature, ""}:
            return f"a value of '{feature}' that the compiler acts on"
    return ""


def _given_to(index: Index, group: Sequence[Mention], *slots: Slot) -> bool:
    own = {mention.slot for mention in group}
    return any(index.flow.meets(first, second) for first in own for second in slots)


def _has_default_axiom(index: Index) -> bool:
    layouts = [part.layout for part in index.parts if part.layout]
    return not layouts or not all(
        layout.project_file
        and any(each.slot == CATEGORY for each in index.mentions_in(layout.project_file))
        for layout in layouts
    )


def check_compiled(index: Index, group: Sequence[Mention], name: str, *, is_new: bool) -> None:
    kinds = {kind for mention in group for kind in index.kinds(mention)}
    files = [] if is_new else [Path(m.span.file) for m in group if m.spelling == "xml"]
    for path in index.grammars:
        if not is_metagrammar(path):
            files += [path for kind in kinds & _IN_XML.keys() if name in _in_xml(index, path, kind)]
    if files and is_new:
        raise RefusalError(f"the name '{name}' is taken in {files[0].name}")
    if files:
        raise RefusalError(
            f"'{name}' is also in {files[0].name}, which is compiled XML; "
            "rename it in a project that has the source of that file"
        )


def _in_xml(index: Index, path: Path, kind: Kind) -> set[str]:
    """Far quicker than reading the trees."""

    def find() -> set[str]:
        text = index.workspace.text(path)
        found = {match[match.lastindex or 0] for match in re.finditer(_IN_XML[kind], text)}
        return {nfc(html.unescape(each).strip()) for each in found}

    return index.workspace.sources.computed(path, ("xml names", kind), find)


def check_fixed_word(index: Index, group: Sequence[Mention], name: str, *, compiling: bool) -> None:
    """A word that a tree spells out is no form, and its category is no mere label."""
    kinds = {kind for mention in group for kind in index.kinds(mention)}
    if "form" in kinds:
        values = [each for each in index.spelt(name) if each.kind == "value" and not each.defines]
        is_word = _given_to(index, values, *_WORD_SLOTS)
    elif "value" in kinds and _given_to(
        index, group, *_WORD_SLOTS, CATEGORY, Slot("feature", "name")
    ):
        is_word = _given_to(index, group, *_WORD_SLOTS)
    else:
        return
    marks = [m for mark in WORD_MARKS for m in index.spelt(mark) if not m.defines]
    marks = [m for m in marks if m.kind == "value" and index.flow.meets(m.slot, MARK)]
    plain = {b.mention(w) for b in index.grammar_blocks(index.parts) for w in b.item.spelt_marks}
    is_compiled = not all(map(is_metagrammar, index.grammars))
    words = fixed_words(index, name)
    if (
        words
        or (is_word and (marks or is_compiled))
        or (compiling and (is_compiled or not plain.issuperset(marks)) and _in_trees(index, name))
    ):
        place = f" ({where(words[0].span)})" if words else ""
        raise RefusalError(
            f"'{name}' is a fixed word of a tree{place}, so other sentences would be accepted"
        )


def _in_trees(index: Index, word: str) -> bool:
    """Compiles the families that mention the word."""
    roots = [part.layout.root for part in index.parts if part.layout and part.grammars]
    grammars = [index.workspace.snapshot(root).grammar for root in roots]
    programs = [
        p for p in index.programs if Path(p.file) not in index.grammars and "syn" in p.dimensions
    ]
    grammars += [index.workspace.compilation(Path(each.file)).grammar for each in programs]
    families = (
        f for each in grammars if each for f in each.families.values() if f.may_mention(word)
    )
    return any(
        word in words
        for family in families
        for tree in family.trees
        if any(_may_spell(node, word) for node in tree.tuple_nodes_of(NodeType.LEX))
        and not tree.defect
        for words in Template(tree, 0).fixed_words.values()
    )


def _may_spell(node: Node, word: str) -> bool:
    """It has the word, or shares what spells it. This spares unifying most trees."""
    values = [each.value for each in node.features.walk() if each.name in _SPELT_BY]
    return any(
        isinstance(each, Variable)
        or each.label
        or (isinstance(each, Atoms) and word in each.members)
        for each in (node.features, *values)
    )


def check_dots(index: Index, group: Sequence[Mention]) -> None:
    name, spans = group[0].text, {each.span[:2] for each in group}
    if group[0].kind not in ("feature", "variable"):
        return
    for program in index.programs:
        if not any(name in each.scope.exports for each in bound_classes(program)):
            continue
        for owner in program.classes.values():
            for dot in owner.outline.dots:
                span = owner.span(dot.name.place)
                if dot.name.text != name or called(program, owner, dot.base):
                    continue
                if group[0].kind == "feature" or (
                    span[:2] in spans and any(m.kind == "feature" for m in index.spelt(name))
                ):
                    raise RefusalError(
                        f"'.{name}' at {where(span)} may be a feature or an exported variable"
                    )


def check_complete(index: Index, *, only_metagrammars: bool) -> None:
    """A file that is not read may have mentions."""
    for part in index.parts:
        if part.fault:
            raise RefusalError(f"{PROJECT_FILE} must be mended first: {part.fault.problem.message}")
    for include in index.includes():
        target = index.target(include)
        matters = include.program or (
            not only_metagrammars
            and any(p.lexicons.get(target) is FileKind.FORMS for p in index.parts)
        )
        if matters and not index.workspace.sources.is_file(target):
            raise RefusalError(
                f"the file '{include.text}' at {where(include.span)} is missing, "
                "and may mention the name"
            )
    for path in index.files:
        if index.workspace.sources.is_file(path) and is_metagrammar(path) >= only_metagrammars:
            try:
                index.workspace.text(path)
                error = index.unreadable.get(path)
            except TreewrightError as failure:
                error = failure
            if error and error.problem.code != "empty-file":
                raise RefusalError(f"{path.name} may mention the name: {error.problem.message}")
