"""How explanations speak of words, trees and nodes."""

from parser_core.grammar import Node, NodeType
from parser_core.tag.derivation import Use
from parser_core.tag.template import Category

SIDES = {"top": "top", "bot": "bottom"}

_ROLES = {NodeType.FOOT: "foot", NodeType.ANCHOR: "anchor", NodeType.NADJ_ANCHOR: "anchor"}


def category_name(category: Category) -> str:
    return "|".join(sorted(category)) if category else "phrase"


def with_article(category: Category) -> str:
    """Short categories are read letter by letter: an np, a vp."""
    name = category_name(category)
    vowels = "aeio" if len(name) > 2 else "aefhilmnorsx"
    return f"{'an' if name[:1].lower() in vowels else 'a'} {name}"


def word_of(use: Use) -> str:
    """`'loves'`; the lemma, if there is no form; the name of a tree without an anchor."""
    tree = use.tree
    word = tree.word or (tree.lemma.lemma if tree.lemma else None)
    return f"'{word}'" if word else f"the tree {tree.schema.name}"


def tree_of(use: Use) -> str:
    """`the tree n0V_3 of 'loves'`."""
    owner = f" of {word_of(use)}" if use.tree.lemma else ""
    return f"the tree {use.tree.schema.name}{owner}"


def node_name(use: Use, node: Node) -> str:
    """`np node 'Subj'`, `s root`, `vp node 2.1`."""
    schema = use.tree.schema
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
