"""Figures for the tests of drawing."""

from hypothesis import strategies as st

from treewright.drawing.figures import Figure, Matrix, Row

WORDS = st.sampled_from(
    ["s", "np", "telescope", "WWW", "사람", "猫", "e\u0301te\u0301", "<&>", "كتب"]
)


def figures(words=WORDS):
    optional = st.just("") | words
    rows = st.builds(Row, words, optional, st.none() | st.integers(1, 120))
    matrices = st.builds(Matrix, st.lists(rows, max_size=3).map(tuple), optional)

    def node(children):
        plain = st.builds(Figure, words, children)
        return plain | st.builds(
            Figure,
            optional,
            children,
            is_word=st.booleans(),
            subscript=optional,
            mark=st.sampled_from(["", "↓", "*", "◇"]),
            note=optional,
            matrices=st.lists(matrices, max_size=2).map(tuple),
            edge=optional,
            dashed=st.booleans(),
        )

    return st.recursive(
        node(st.just(())),
        lambda parts: node(st.lists(parts, min_size=1, max_size=4).map(tuple)),
        max_leaves=12,
    )


def chain(depth):
    figure = Figure("end", is_word=True)
    for _ in range(depth):
        figure = Figure("s", (figure,))
    return figure


def leaves(node):
    return [leaf for child in node.children for leaf in leaves(child)] if node.children else [node]
