"""Names for trees that outlive recompiling: the word, the family and the shape."""

import re
from functools import lru_cache
from typing import NamedTuple

from parser_core.grammar import ANCHORS, COANCHORS, Node, NodeType
from parser_core.tag.derivation import Use
from parser_core.tag.selection import ElementaryTree, Shape
from parser_core.walks import fold

MARKS = {
    NodeType.SUBST: "↓",
    NodeType.FOOT: "*",
    **dict.fromkeys(ANCHORS, "◇"),
    **dict.fromkeys(COANCHORS, "◆"),
}
_LINE = re.compile(r"((?:  )*)(?:(?:subst|adj|furc) ([\d.]+): )?(for )?(?:(\d{1,9})=)?(.+)")
_WORD = re.compile(r"'(.+?)' ")


class Line(NamedTuple):
    """Of an outline: `subst 1: 0='John' propername[john] (np n◇)`."""

    depth: int
    address: str | None
    is_argument: bool
    token: int | None
    """For an argument tree, that of its head."""
    name: str

    @property
    def word(self) -> str | None:
        match = _WORD.match(self.name)
        return match[1] if match else None


def read_line(text: str) -> Line:
    match = _LINE.fullmatch(text)
    if match is None:
        return Line(0, None, False, None, text)
    token = None if match[4] is None else int(match[4])
    return Line(len(match[1]) // 2, match[2], bool(match[3]), token, match[5])


def outline_of(root: Use) -> list[str]:
    lines, stack = [], [(root, 0, "")]
    while stack:
        use, depth, site = stack.pop()
        name = placed_name(use.tree, (use.head or use).main_token)
        lines.append("  " * depth + site + name)
        for node, child in reversed(use.dependents()):
            operation = child.operation_at(node)
            stack.append((child, depth + 1, f"{operation} {use.tree.schema.addresses[node]}: "))
    return lines


def placed_name(tree: ElementaryTree, token: int | None) -> str:
    return "for " * bool(tree.head) + ("" if token is None else f"{token}=") + tree_name(tree)


def tree_name(tree: ElementaryTree) -> str:
    """Features are left out: a change of one matters only where it changes the parses."""
    word = f"'{tree.form.form}' " if tree.form else ""
    lemma = f"[{tree.lemma.lemma}]" if tree.lemma else ""
    return f"{word}{tree.schema.family}{lemma} {shape_text(tree.shape)}"


@lru_cache(maxsize=4096)
def shape_text(shape: Shape) -> str:
    """`(s np↓ (vp v◇ np↓))`. A factorised tree is `(s …)`, so that a new branch changes no name."""
    if shape.template.expression:
        return f"({'|'.join(sorted(shape.category or '_'))} …)"

    def spell(node: Node, parts: list[str]) -> str:
        if node.type is NodeType.LEX:
            return "|".join(f'"{word}"' if word else "ε" for word in sorted(shape.words[node]))
        label = "|".join(sorted(shape.categories[node] or "_")) + MARKS.get(node.type, "")
        return f"({' '.join([label, *parts])})" if parts else label

    schema = shape.template.schema
    text = fold(schema.root, lambda node: node.children, spell)
    if schema.branch:  # It is written without a foot.
        label = "|".join(sorted(shape.category or "_"))
        return f"({schema.starred(label)}" + text[1 + len(label) :].replace(f" {label}*", "")
    return text
