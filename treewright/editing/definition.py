"""From a name to where it is defined: word to form, form to lemma, lemma to family, and so on."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from metagrammar.compiler.reach import reached
from parser_core.grammar import COANCHORS, TreeSchema
from parser_core.hypertags import family_of
from parser_core.lexicon import LemmaEntry
from parser_core.problems import Span, TreewrightError
from treewright.editing.classes import family_definition
from treewright.editing.names.index import Index, mention_at
from treewright.editing.names.mentions import CATEGORY, NODE_NAME, Mention
from treewright.editing.names.references import class_around, definitions_of, field_values
from treewright.editing.ranges.scope import scope_of
from treewright.editing.smg import smg_name_at
from treewright.project.metagrammars import is_metagrammar
from treewright.project.workspace import Workspace


def definitions(workspace: Workspace, path: Path, line: int, column: int) -> list[Span]:
    """The definitions of the name at a cursor; none where the project cannot be read."""
    try:
        scope = scope_of(workspace, path)
        if scope and (spans := scope.definitions(line, column)):
            return spans
        if name := smg_name_at(workspace, path, line, column):
            return name.definitions()
        found = mention_at(workspace, path, line, column)
        return list(dict.fromkeys(_targets(*found))) if found else []
    except TreewrightError:
        return []


def _targets(index: Index, mention: Mention) -> Iterable[Span]:
    workspace, path, kinds = index.workspace, index.path, index.kinds(mention)
    if mention.kind == "include":
        target = index.target(mention)
        return [Span.start_of(str(target))] if workspace.sources.is_file(target) else []
    if "family" in kinds:
        return family_definition(workspace, path, mention.text)
    if not mention.program and (found := _from_entry(index, mention)) is not None:
        return found
    if "node" in kinds and (families := field_values(mention, "fam")):
        return _nodes_of_families(index, mention, families)
    return _spans(definitions_of(index, mention))


def _spans(mentions: Iterable[Mention]) -> list[Span]:
    return [each.span for each in mentions]


def _from_entry(index: Index, mention: Mention) -> list[Span] | None:
    """Where the rest of a lexicon's entry says more than the name does."""
    workspace, path = index.workspace, index.path
    # The lemma's own name leads on, since that is where a jump from a form lands.
    if mention.kind == "lemma" and mention.defines:
        family = index.beside(mention, "family")
        return family_definition(workspace, path, family.text) if family else []
    if mention.kind == "macro" and not mention.defines:
        return _included_macro(workspace, path, mention.text) or None
    if mention.slot == NODE_NAME:
        return _nodes(index, mention)
    form = index.beside(mention, "form")
    lemma = index.beside(mention, "lemma") if form and form.defines else None
    if lemma and (
        mention == form or (mention.slot == CATEGORY and not definitions_of(index, mention))
    ):
        return _spans(definitions_of(index, lemma))
    return None


def _nodes(index: Index, mention: Mention) -> list[Span] | None:
    """None for an entry that is being typed."""
    file = index.workspace.lexicon_file(index.path)
    for lemma in file.lemmas.on_lines(mention.span) if file else ():
        if any(equation.node_span == mention.span for equation in lemma.equations):
            trees = _trees_of(index, lemma)
            return [node.span for tree in trees for node in tree.equation_targets(mention.text)]
        if any(coanchor.node_span == mention.span for coanchor in lemma.coanchors):
            nodes = [n for tree in _trees_of(index, lemma) for n in tree.tuple_nodes_of(*COANCHORS)]
            return [node.span for node in nodes if node.name == mention.text]
    return None


def _trees_of(index: Index, lemma: LemmaEntry) -> Sequence[TreeSchema]:
    if lemma.family:
        return _trees(index, lemma.family)
    grammar = index.workspace.snapshot(index.path).grammar
    family = grammar and family_of(grammar, lemma)
    return family.trees if family else ()


def _trees(index: Index, name: str) -> Sequence[TreeSchema]:
    path = index.workspace.layout(index.path).the_grammar()
    if is_metagrammar(path):
        family = index.workspace.compilation(path).grammar.families.get(name)
    else:
        grammar = index.workspace.snapshot(index.path).grammar
        family = grammar.families.get(name) if grammar else None
    return family.trees if family else ()


def _nodes_of_families(index: Index, mention: Mention, families: list[str]) -> list[Span]:
    """From a lemma that is written as a class."""
    if not all(map(is_metagrammar, index.grammars)):
        trees = (tree for family in families for tree in _trees(index, family))
        return [node.span for tree in trees for node in tree.equation_targets(mention.text)]
    return [
        each.span
        for each in definitions_of(index, mention)
        if each.program and class_around(each) in reached(each.program.classes, families)
    ]


def _included_macro(workspace: Workspace, path: Path, name: str) -> list[Span]:
    """The last definition in the included files, which is the one that counts."""
    file = workspace.lexicon_file(path)
    paths = [workspace.included_path(path, each) for each in file.includes] if file else []
    files = filter(None, map(workspace.lexicon_file, paths))
    return [macro.name_span for each in files for macro in each.macros if macro.name == name][-1:]
