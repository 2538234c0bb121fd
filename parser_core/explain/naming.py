"""How explanations speak of words, trees and nodes."""

from parser_core.features.traced import Occurrence
from parser_core.features.values import FRAME_TYPE
from parser_core.grammar import Node, NodeType
from parser_core.tag.derivation import Use
from parser_core.tag.selection import ElementaryTree
from parser_core.tag.template import Category
from parser_core.wording import listing, quoted

SIDES = {"top": "top", "bot": "bottom"}

_ROLES = {NodeType.FOOT: "foot", NodeType.ANCHOR: "anchor", NodeType.NADJ_ANCHOR: "anchor"}


def category_name(category: Category) -> str:
    return "|".join(sorted(category)) if category else "phrase"


def with_article(category: Category) -> str:
    """Short categories are read letter by letter: an np, a vp."""
    name = category_name(category)
    vowels = "aeio" if len(name) > 2 else "aefhilmnorsx"
    return f"{'an' if name[:1].lower() in vowels else 'a'} {name}"


def feature_name(source: Occurrence[Use]) -> str:
    return "type" if source.feature.name == FRAME_TYPE else source.feature.name


def word_of(use: Use) -> str:
    """`'loves'`; the lemma, if there is no form; the name of a tree without an anchor."""
    tree = use.tree
    word = tree.form.form if tree.form else tree.lemma.lemma if tree.lemma else None
    return f"'{word}'" if word else f"the tree {tree.schema.name}"


def which_word(use: Use, *, is_repeated: bool) -> str:
    """`'with' (word 5)`, if the sentence has it more than once."""
    if is_repeated and use.token is not None:
        return f"{word_of(use)} (word {use.token + 1})"
    return word_of(use)


def tree_of(use: Use, node: Node | None = None) -> str:
    """`the tree n0V_3 of 'loves'`; with a node, the tree of the tuple that has it."""
    whole = (use.tree.head or use.tree).schema
    schema = whole.member_with(node) if node else use.tree.schema
    owner = f" of {word_of(use)}" if use.tree.lemma else ""
    return f"the {'tree' if schema is whole else 'argument tree'} {schema.name}{owner}"


def argument_name(argument: ElementaryTree) -> str:
    """`an np with case=acc (the tree n0Vn1_3_2)`."""
    graph, shape = argument.graph(), argument.shape
    parts = []
    for node in argument.schema.nodes:
        if node.type is NodeType.SUBST:
            arcs = graph.arcs(shape.template.cells.nodes[node].top)
            values = ((name, graph.atoms(cell)) for name, cell in arcs.items() if name != "cat")
            fixed = ", ".join(f"{name}={category_name(atoms)}" for name, atoms in values if atoms)
            parts.append(with_article(shape.categories[node]) + (fixed and f" with {fixed}"))
        elif words := sorted(filter(None, shape.words.get(node, ()))):
            parts.append(listing(quoted(words), "or"))
    tree = f"the tree {argument.schema.name}"
    return f"{listing(parts)} ({tree})" if parts else tree


def node_name(use: Use, node: Node) -> str:
    """`np node 'Subj'`, `s root`, `vp node 2.1`."""
    schema = (use.tree.head or use.tree).schema.member_with(node)
    category = use.tree.shape.categories.get(node)
    role = "root" if node is schema.root else _ROLES.get(node.type, "node")
    name = f"'{node.given_name}'" if node.given_name else ""
    if not name and role == "node":
        name = f"?{node.variable}" if node.variable else schema.addresses[node]
    return " ".join(filter(None, (category_name(category) if category else "", role, name)))


def half_name(use: Use, node: Node, side: str | None) -> str:
    """`the top of the np node 'Subj'`, or without a side `the np node 'Subj'`."""
    half = f"the {SIDES[side]} of " if side in SIDES else ""
    return f"{half}the {node_name(use, node)}"
