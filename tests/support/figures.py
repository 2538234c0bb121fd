"""Figures for the tests of drawing."""

from hypothesis import strategies as st

from treewright.drawing.figures import Figure, Matrix, Row

WORDS = st.sampled_from(
    ["s", "np", "telescope", "WWW", "사람", "猫", "e\u0301te\u0301", "<&>", "كتب"]
)


def figures(words=WORDS):
    optional = st.just("") | words
    tags = st.none() | st.integers(1, 120) | st.just("x1")

    def matrix(rows, is_relation=False):
        rows = st.lists(rows, max_size=3).map(tuple)
        return st.builds(Matrix, rows, optional, tags, st.just(is_relation))

    flat = matrix(st.builds(Row, words, optional, tags))
    nested = matrix(st.builds(Row, words, st.just(""), tags, inner=flat))
    matrices = flat | nested | matrix(st.builds(Row, st.just(""), words, tags), is_relation=True)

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
            is_operator=st.booleans(),
            repeat=st.sampled_from(["", "?", "*"]),
            is_guarded=st.booleans(),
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
