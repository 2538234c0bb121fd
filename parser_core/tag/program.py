"""The yield of a tree as a postfix program, which joins two parts at a time."""

from enum import Enum, auto
from typing import NamedTuple

from parser_core.grammar import ADJOINABLE, ANCHORS, COANCHORS, Node, NodeType
from parser_core.walks import fold


class Op(Enum):
    ANCHOR = auto()
    WORD = auto()
    """A coanchor or a fixed word."""
    EMPTY = auto()
    FOOT = auto()
    SUBSTITUTE = auto()
    ADJOIN = auto()
    """At the node just built, if anything does."""
    APPEND = auto()
    PREPEND = auto()
    """A sister, to the right or the left of what was built before her."""

    __hash__ = object.__hash__  # That of Enum is slow.


class Instruction(NamedTuple):
    op: Op
    node: Node


def binarise(root: Node) -> list[Instruction]:
    """Sisters join their head one by one, so that most items of the chart hold the anchor."""

    def build(node: Node, parts: list[list[Instruction]]) -> list[Instruction]:
        if parts:
            head = max(range(len(parts)), key=lambda number: _headedness(parts[number]))
            program = parts[head]
            for part in parts[head + 1 :]:
                program += [*part, Instruction(Op.APPEND, node)]
            for part in reversed(parts[:head]):
                program += [*part, Instruction(Op.PREPEND, node)]
        else:
            program = [Instruction(leaf_op(node.type), node)]
        if node.type in ADJOINABLE:
            program.append(Instruction(Op.ADJOIN, node))
        return program

    return fold(root, lambda node: node.children, build)


def _headedness(program: list[Instruction]) -> tuple[bool, bool]:
    return program[0].op is Op.ANCHOR, program[0].op is Op.WORD


_LEAF_OPS = {
    **dict.fromkeys(ANCHORS, Op.ANCHOR),
    **dict.fromkeys((*COANCHORS, NodeType.LEX), Op.WORD),
    NodeType.FOOT: Op.FOOT,
    NodeType.SUBST: Op.SUBSTITUTE,
}


def leaf_op(kind: NodeType) -> Op:
    return _LEAF_OPS.get(kind, Op.EMPTY)
