"""From a name to where it is defined: word to form, form to lemma, lemma to family, and so on."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from lexconverter.files import LexiconFile
from metagrammar.compiler.reach import reached
from parser_core.grammar import COANCHORS, TreeSchema
from parser_core.lexicon import LemmaEntry
from parser_core.problems import Span, TreewrightError
from treewright.editing.classes import family_definition
from treewright.editing.names.index import Index, mention_at
from treewright.editing.names.mentions import Mention
from treewright.editing.names.references import class_around, definitions_of, field_values
from treewright.project.metagrammars import is_metagrammar
from treewright.project.workspace import Workspace


def definitions(workspace: Workspace, path: Path, line: int, column: int) -> list[Span]:
    """The definitions of the name at a cursor; none where the project cannot be read."""
    try:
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
    if mention.spelling == "xml" or mention.kind not in ("feature", "variable"):
        file = workspace.lexicon_file(path)
        if file and (found := _from_entry(index, file, mention)) is not None:
            return found
    if "node" in kinds and (families := field_values(mention, "fam")):
        return _nodes_of_families(index, mention, families)
    return _spans(definitions_of(index, mention))


def _spans(mentions: Iterable[Mention]) -> list[Span]:
    return [each.span for each in mentions]


def _from_entry(index: Index, file: LexiconFile, mention: Mention) -> list[Span] | None:
    """Where the rest of the entry says more than the name does."""
    line, column = mention.span[1:3]
    for form in file.forms:
        if form.form_span == mention.span or (
            form.cat_span == mention.span and not definitions_of(index, mention)
        ):
            own = (each for each in index.spelt(form.lemma, [index.path]) if each.kind == "lemma")
            lemma = next((each for each in own if each.span == form.lemma_span), None)
            return _spans(definitions_of(index, lemma)) if lemma else []
    for entry in file.lemmas:
        if entry.span.contains(line, column):
            return _from_lemma(index, file, entry, mention)
    return None


def _from_lemma(
    index: Index, file: LexiconFile, lemma: LemmaEntry, mention: Mention
) -> list[Span] | None:
    workspace, path = index.workspace, index.path
    if mention.kind == "macro":
        return _included_macro(workspace, path, file, mention.text) or None
    if any(equation.node_span == mention.span for equation in lemma.equations):
        trees = _trees(index, lemma.family)
        return [node.span for tree in trees for node in tree.equation_targets(mention.text)]
    if any(coanchor.node_span == mention.span for coanchor in lemma.coanchors):
        nodes = [node for tree in _trees(index, lemma.family) for node in tree.nodes_of(*COANCHORS)]
        return [node.span for node in nodes if node.name == mention.text]
    # The lemma's own name counts, since that is where a jump from a form lands.
    return family_definition(workspace, path, lemma.family) if mention.kind == "lemma" else None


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


def _included_macro(workspace: Workspace, path: Path, file: LexiconFile, name: str) -> list[Span]:
    """The last definition in the included files, which is the one that counts."""
    paths = (workspace.included_path(path, include) for include in file.includes)
    files = filter(None, map(workspace.lexicon_file, paths))
    return [macro.name_span for each in files for macro in each.macros if macro.name == name][-1:]
