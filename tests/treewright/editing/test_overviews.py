"""The class hierarchy, workspace symbols and colouring."""

import pytest

from support.marked import Marked
from treewright.editing.classes import classes_at, used_by, users_of
from treewright.editing.colouring import stretches
from treewright.editing.symbols import search

CLASSES = """
    --- g.mg
    include base.mg
    class Verb import Base[] Lost[] { ⟦Part⟧[] | ⟦Part⟧[] }
    class Part import Base[] { <syn>{ node } }
    class Typing { Part[] ; <syn>{
    value Verb
    --- base.mg
    class Base
    --- a.lex
    *ENTRY: go *CAT: v *FAM: ‸Verb
"""


def test_imports_and_calls_are_two_hierarchies(tmp_path):
    project = Marked(tmp_path, CLASSES)

    def names(relatives, file, name, use):
        return [
            each.symbol.name for each in relatives(project.workspace, tmp_path / file, name, use)
        ]

    assert names(used_by, "g.mg", "Verb", "import") == ["Base"]
    assert names(users_of, "base.mg", "Base", "import") == ["Verb", "Part"]
    assert names(users_of, "g.mg", "Part", "call") == ["Verb", "Typing"]
    assert names(users_of, "g.mg", "Part", "import") == []
    [callee] = used_by(project.workspace, tmp_path / "g.mg", "Verb", "call")
    assert (callee.symbol.name, callee.places) == ("Part", project.spans)


@pytest.mark.parametrize(
    ("cursor", "expected"),
    [
        (("a.lex", 1, 26), ["Verb"]),
        (("g.mg", 2, 19), ["Base"]),
        (("g.mg", 2, 26), []),
        (("g.mg", 3, 35), ["Part"]),
        (("g.mg", 1, 1), []),
    ],
)
def test_a_hierarchy_starts_at_the_class_that_is_named_or_around(tmp_path, cursor, expected):
    workspace = Marked(tmp_path, CLASSES).workspace
    found = classes_at(workspace, tmp_path / cursor[0], *cursor[1:])
    assert [each.name for each in found] == expected


def test_symbols_come_from_every_project_in_use_the_closest_first(tmp_path):
    project = Marked(
        tmp_path,
        """
        --- one/g.mg
        class aVeryBigOne { <syn>{ node } } class adverb class Noun value adverb
        --- one/a.suite
        verb
        --- two/a.mph
        verbs verb [pos=n]
        --- unused/a.mph
        verb verb [pos=n]
        """,
    )
    found = search(project.workspace, [tmp_path / "one/a.suite", tmp_path / "two"], "VERB")
    assert [(each.name, each.kind) for each in found] == [
        ("verbs", "form"),
        ("adverb", "class"),
        ("aVeryBigOne", "class"),
    ]
    assert search(project.workspace, [tmp_path / "one"], "]^\\") == []


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        (
            "g.mg",
            'include x.mg % a "b\nclass A declare ?X { <syn>{node X (name=s) [f=Y, g=3, h="%"]} }',
            'keyword:include include:x.mg comment:% a "b keyword:class class!:A keyword:declare '
            "variable!:?X keyword:<syn> keyword:node variable:X feature:name node!:s feature:f "
            "value:Y feature:g number:3 feature:h string:%",
        ),
        (
            "g.mg",
            "class A declare X { B[] ; [f=X",
            "keyword:class class!:A keyword:declare variable!:X class:B feature:f variable:X",
        ),
        (
            "a.lex",
            "include m.mac\n*ENTRY: go /* a\nb */ *SEM: m *FAM: F *EQUATIONS: s -> n=?N",
            "keyword:include include:m.mac keyword:*ENTRY lemma!:go comment:/* a comment:b */ "
            "keyword:*SEM macro:m keyword:*FAM family:F keyword:*EQUATIONS node:s feature:n "
            "variable!:?N",
        ),
        ("a.mph", "goes go [pos=v]", "form!:goes lemma:go keyword:pos value:v"),
        (
            "m.mac",
            "m[] semantics: [p(x)] interface: []",
            "macro!:m keyword:semantics value:p value:x keyword:interface",
        ),
        (
            "a.suite",
            "@axiom s\n* We, wee => 0 % we",
            "keyword:@axiom value:s keyword:* form:We keyword:=> number:0 comment:% we",
        ),
    ],
)
def test_colouring(tmp_path, name, text, expected):
    project = Marked(tmp_path, f"--- we.mph\nwe we [pos=n]\n--- {name}\n{text}")
    lines, found = text.split("\n"), stretches(project.workspace, tmp_path / name)
    shown = [
        f"{colour}{'!' * defines}:{lines[span.line - 1][span.column - 1 : span.end_column - 1]}"
        for span, colour, defines in found
    ]
    assert " ".join(shown) == expected
    second = stretches(project.workspace, tmp_path / name, range(2, 3))
    assert second == [each for each in found if each.span.line == 2]
