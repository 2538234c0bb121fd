"""Renaming and completion in RCG and CFG files, and which files are such."""

import pytest

from support.marked import Marked
from treewright.editing.completion import completions
from treewright.editing.names.refusals import RefusalError
from treewright.editing.ranges.renaming import RangeRename
from treewright.editing.ranges.scope import scope_of
from treewright.edits import edited


def renamed(folder, text, name):
    marked = Marked(folder, text)
    path, *cursor = marked.cursor
    edits = RangeRename(scope_of(marked.workspace, path), *cursor).to(name).edits
    return "".join(
        edited(file.read_text("utf-8"), [each for each in edits if each.span.file == str(file)])
        for file in sorted(folder.iterdir())
    )


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("g.rcg\nS([_‸X]) -> S(a X)\nS(X) ->", "Y", "S([_Y]) -> S(a Y)\nS(X) ->"),
        ("g.rcg\nS([_‸X]) -> S(a X)", "_y", "S([_y]) -> S(a _y)"),
        ("g.rcg\n‸S(S) -> S([S]) % S", "T", "# start T\nT(S) -> T([S]) % S"),
        ("g.rcg\nS(X) -> ‸A(X)\nA(a -> A", "B", "S(X) -> B(X)\nB(a -> B"),
        ('g.cfg\n# nonterm T\nT -> ‸T "T"', "U", '# nonterm U\nU -> U "T"'),
        ("g.cfg\n<s> -> ‸<n>\n<n> -> a", "<m>", "<s> -> <m>\n<m> -> a"),
        ("g.cfg\nT -> ‸U\nU -> u", "S", "# start T\nT -> S\nS -> u"),
        (
            'a.suite\n@axiom ‸T\nT\n--- g.cfg\n# start T\nT -> t\n--- treewright.toml\naxiom = "T"',
            "U",
            '@axiom U\nT\n# start U\nU -> t\naxiom = "U"',
        ),
    ],
)
def test_renaming(tmp_path, text, name, expected):
    assert renamed(tmp_path, f"--- {text}", name) == expected


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [
        ("g.rcg\nS(‸X Y) ->", "Y", "a variable already"),
        ("g.rcg\nS(‸X) ->", "x", "would be a terminal"),
        ("g.rcg\nS(‸X) ->", "Eps", "the empty string"),
        ("g.rcg\nS(aX) -> S(‸X)", "Y", "cannot be read"),
        ("g.rcg\nS(‸X aY) -> S(Z) \nS(b) ->", "Z", "a variable already"),
        ("g.rcg\n‸S(X) -> A(X)", "A", "a predicate already"),
        ("g.rcg\n‸S(X) ->", "a b", "cannot be the name"),
        ("g.rcg\nS(‸a) ->", "b", "only a predicate"),
        ("g.cfg\n‸S -> a", "a", "a terminal already"),
        ("g.cfg\n‸S -> a", "eps", "cannot be the name"),
    ],
)
def test_refusals(tmp_path, text, name, reason):
    with pytest.raises(RefusalError, match=reason):
        renamed(tmp_path, f"--- {text}", name)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("g.rcg\nAb(a, b) ->\nS(X) -> A‸", ["Ab(, )"]),
        ("g.rcg\nS(X a) -> S(‸)", ["X", "a", "eps"]),
        ("g.rcg\nS([_X][a]) -> S([‸", ["_X", "a", "Eps"]),
        ("g.rcg\nA(a, b) ->\nT(a) ->\n# start ‸", ["T"]),
        ("g.cfg\n#‸\nS -> a", ["# start", "# nonterm"]),
        ("g.cfg\nS -> a\nS -> b‸", ["S", "a"]),
        ("g.cfg\nS -> a\n--- a.suite\n@axiom ‸", ["S"]),
        ("g.cfg\nS -> a b\n--- a.suite\na ‸", ["a", "b"]),
    ],
)
def test_completion(tmp_path, text, expected):
    marked = Marked(tmp_path, f"--- {text}")
    offered = completions(marked.workspace, *marked.cursor).items
    assert [each.plain_text for each in offered] == expected


def test_settings_are_no_grammar_and_text_wins_over_xml(tmp_path):
    marked = Marked(
        tmp_path,
        """
        --- setup.cfg
        [metadata]
        summary = text -> trees
        --- pyvenv.cfg
        home = /usr/bin
        --- g.cfg
        S -> a
        --- g.xml
        <rcg start="S"></rcg>
        """,
    )
    workspace = marked.workspace
    assert workspace.layout(tmp_path).grammars == (tmp_path / "g.cfg",)
    assert workspace.check(tmp_path, [tmp_path / "setup.cfg"]) == []
    (tmp_path / "g.cfg").unlink()
    assert workspace.layout(tmp_path).grammars == (tmp_path / "g.xml",)
