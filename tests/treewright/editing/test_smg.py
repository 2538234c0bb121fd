"""Names, completion and hover in SMG files."""

import pytest

from support.marked import Marked
from treewright.editing.classes import classes_at, used_by, users_of
from treewright.editing.colouring import stretches
from treewright.editing.completion import completions
from treewright.editing.definition import definitions
from treewright.editing.folding import folds
from treewright.editing.hover import hover
from treewright.editing.hover.markup import as_plain_text
from treewright.editing.names.references import references
from treewright.editing.names.refusals import RefusalError
from treewright.editing.names.renaming import Rename
from treewright.editing.smg import smg_name_at
from treewright.editing.symbols import search

GRAMMAR = """\
template @finite = indicative|subjunctive
path @mood = .top.mood
%% Has a head.
class phrase { P >> Head; node Head : [type: anchor]; }
class verb {
  <: phrase;
  - subject; - s::agreement;
  node(Head).@mood = @finite;
  s::A = Head; desc.ht.real = $real;
}
class nominal { + subject; node Subject : [cat: np, type: subst]; P >> Subject; }
class agreeing { + agreement; node(A).top.num = node(B).top.num; }
"""


def smg(tmp_path, text, grammar=GRAMMAR):
    return Marked(tmp_path, f"--- g.smg\n{grammar}{text}\n")


@pytest.mark.parametrize(
    "text",
    [
        "class ⟦a⟧ {} class b { <: ⟦‸a⟧; + a; a < b; } disable ⟦a⟧",
        "class a { + ⟦r‸⟧; } class b { - ⟦r⟧; - n::⟦r⟧; r < A; }",
        "template @⟦t⟧ = x path @t = .f class a { desc.@t = ‸@⟦t⟧|y; }",
        "template @t = x path @⟦t⟧ = .f path @u = .@⟦t⟧ class a { desc.@⟦‸t⟧ = @t; }",
        # Through heirs and crossings, and not in a class that it never meets.
        "class a { ⟦‸N⟧ < M; } class b { <: a; - r; } class c { + r; ⟦N⟧ => desc.f = x; }"
        " class d { N < M; }",
        "class a { ⟦N⟧ < M; } class b { father(⟦‸N⟧).f = x; } class c { <: a; <: b; }",
        "class a {} class b { <: a; ⟦‸N⟧ < M; } class c { <: a; N < M; }",
        # A namespace sets the supplier's names apart.
        "class a { - n::r; n::⟦N⟧ = N; } class b { - m::r; m::⟦N⟧ = N; }"
        " class c { + r; ⟦‸N⟧ < M; }",
        "class a { - n::r; n::N = ⟦‸N⟧; } class b { - n::r; n::N = N; } class c { + r; N < M; }",
        "class a { - n::r; - n::s; } class b { + r; ⟦‸N⟧ < M; } class c { + s; ⟦N⟧ < M; }",
        "class a { - n::r; n::m::⟦‸N⟧ = N; } class b { + r; - m::s; } class c { + s; ⟦N⟧ < M; }",
        "class a { + r; - n::r; n::n::⟦‸N⟧ < ⟦N⟧; }",
        "class a { - ⟦‸n⟧::r; ⟦n⟧::A = B; desc.f = $⟦n⟧::x; } class b { - n::r; } class c { + r; }",
        "template @t = [f: $⟦x⟧] class a { desc : @t; ‸$⟦x⟧.g = x; }",
        "class a { <: b; ⟦‸N⟧ < M; } class b { <: a; ⟦N⟧ < M; }",
    ],
)
def test_what_is_one_name(tmp_path, text):
    marked = smg(tmp_path, text, "")
    name = smg_name_at(marked.workspace, *marked.cursor)
    assert [span for span, _ in name.references()] == marked.spans
    assert [tuple(edit) for edit in name.to("fresh").edits] == [(s, "fresh") for s in marked.spans]


@pytest.mark.parametrize(
    "text",
    [
        "class a { - n::‸r; } class b { + ⟦r⟧; } class c { + ⟦r⟧; }",
        "class a { - n::⟦r⟧; } class b { + ‸r; } class c { + r; }",
        "class a { N < M; node ⟦N⟧ : [cat: n]; } class b { <: a; ‸N < O; }",
        "class a { ⟦N⟧ < M; } class b { <: a; ‸N < O; }",
        "class a { <: ‸b; } class ⟦b⟧ {}",
        "class a { <: ‸b; }",
    ],
)
def test_definitions(tmp_path, text):
    marked = smg(tmp_path, text, "")
    assert definitions(marked.workspace, *marked.cursor) == marked.spans


@pytest.mark.parametrize(
    ("text", "new", "why"),
    [
        ("class a { <: ‸verb; }", "phrase", "taken: it is a class at g.smg:4"),
        ("class a { - ‸subject; }", "agreement", "taken"),
        ("class a { <: verb; ‸X < P; }", "Subject", "taken: it is a node at g.smg:11"),
        ("class a { ‸X = Y; }", "desc", "read in another way"),
        ("class a { ‸X < Y; }", "a b", "cannot name a node"),
        ("class a { ‸X < Y; X -> Z; }", "W", "text that has an error"),
        ("class a { ‸X < Y; }", "anc", "built-in"),
    ],
)
def test_refused_renamings(tmp_path, text, new, why):
    marked = smg(tmp_path, text)
    name = smg_name_at(marked.workspace, *marked.cursor)
    with pytest.raises(RefusalError, match=why):
        name.require_renamable() or name.to(new)


PROJECT = """
    --- g.smg
    class {0}verb{1} {{ node {2}Obj{3} : [type: subst, {4}case{5}: {6}acc{7}]; }}
    class other {{ {2}Obj{3} < V; }}
    --- w.lex
    *ENTRY: see
    *CAT: v
    *FAM: {0}verb{1}
    *EQUATIONS:
    {2}Obj{3} -> {4}case{5} = {6}acc{7}
"""


@pytest.mark.parametrize("number", range(4))
@pytest.mark.parametrize("side", [str.index, str.rindex])
def test_names_that_a_lexicon_shares(tmp_path, number, side):
    text = PROJECT.format(*(mark * (n == number) for n in range(4) for mark in "⟦⟧"))
    at = side(text, "⟦") + 1
    marked = Marked(tmp_path, f"{text[:at]}‸{text[at:]}")
    if name := smg_name_at(marked.workspace, *marked.cursor):
        found = [span for span, _ in name.references()]
    else:
        found = [each.span for each in references(marked.workspace, *marked.cursor)]
        name = Rename(marked.workspace, *marked.cursor)
    assert found == marked.spans == [edit.span for edit in name.to("fresh").edits]


@pytest.mark.parametrize("text", ["[‸optional: yes]", "[rank: ‸last]", '[lex: "‸le"]'])
def test_what_the_compiler_reads_is_not_renamed(tmp_path, text):
    marked = smg(tmp_path, f"class a {{ node N : {text}; }}")
    with pytest.raises(RefusalError, match=r"built-in|fixed word"):
        Rename(marked.workspace, *marked.cursor).to("fresh")


@pytest.mark.parametrize(
    ("text", "first", "absent"),
    [
        ("cl‸", ["class", "template", "path", "disable"], "node"),
        ("disable ‸", ["phrase", "verb"], "class"),
        ("class a { <: phrase; <: ‸ }\nclass b { <: a; }", ["verb", "nominal"], "phrase a b"),
        ("class a { - n::‸", ["subject", "agreement"], "Head"),
        ("class a { <: verb;\n ‸\n}", ["node", "P", "Head"], "A"),
        ("class a { <: verb; P >> ‸; }", ["P", "Head", "Subject", "s::"], "A node"),
        ("class a { <: verb; P = Su‸; }", ["P", "Head", "Subject"], "Su"),
        ("class a { <: verb; node(s::‸", ["A", "B"], "P"),
        ("class a { <: verb; desc.f = $‸", ["real"], "P"),
        ("class a { node N : [cat: n, ‸]; }", ["cat", "top", "bot", "type"], "np"),
        ("class a { node N : [top: [‸", ["mood", "ht", "real", "cat"], "type"),
        ("class a { node N : [type: ‸", ["std", "subst"], "np"),
        ("class a { node(N).‸", ["cat", "top"], "np"),
        ("class a { node(N).cat = value(~s|‸", ["np"], "desc"),
        ("class a { N => node(N).cat = ‸", ["np", "value(…)", "node(…)"], "subst"),
        ("class a { ~ N => desc.f = x, ‸", ["node(…)", "desc"], "np"),
        ("class a { desc.@‸", ["mood"], "finite"),
        ("template @t = [f: @‸", ["finite"], "mood"),
    ],
)
def test_completion(tmp_path, text, first, absent):
    marked = smg(tmp_path, text)
    labels = [item.label for item in completions(marked.workspace, *marked.cursor).items]
    assert labels[: len(first)] == first
    assert not set(absent.split()) & set(labels)


@pytest.mark.parametrize("text", ["class a { %% <: ‸\n}", 'class a { node N : [lex: "a ‸"]; }'])
def test_nothing_is_offered_in_comments_and_strings(tmp_path, text):
    marked = smg(tmp_path, text)
    assert completions(marked.workspace, *marked.cursor) is None


def test_every_cursor_in_half_typed_text_gets_an_answer(tmp_path):
    marked = smg(tmp_path, "‸")
    path = marked.cursor[0]
    for end in range(0, len(GRAMMAR), 2):
        marked.workspace.set_text(path, GRAMMAR[:end])
        lines = GRAMMAR[:end].split("\n")
        cursor = path, len(lines), len(lines[-1]) + 1
        offered, told = (ask(marked.workspace, *cursor) for ask in (completions, hover))
        assert offered or lines[-1].startswith("%")
        assert told is None or told.span.line == len(lines)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("class a { <: ‸phrase; }", "class phrase\n\nHas a head.\n\nHeirs: verb and a."),
        (
            "class ‸a { <: verb; + x; - y; }",
            "class a\n\nParents: verb.\n\nFurther ancestors: phrase.\n\nNeeds y (from no class), "
            "subject (from nominal) and s::agreement (from agreeing).\n\nSupplies x.",
        ),
        (
            "class a { + ‸subject; }",
            "resource subject\n\nSupplied by nominal and a.\n\nNeeded by verb.",
        ),
        (
            "class a { <: phrase; ‸Head < X; }",
            "node Head\n\nphrase  node Head : [type: anchor]\n\nMentioned in phrase, verb and a.",
        ),
        ("class a { desc.f = @‸finite; }", "template @finite = indicative|subjunctive"),
        ("class a { desc.‸real = x|y; }", "real\n\nIts values: x and y."),
    ],
)
def test_hover(tmp_path, text, said):
    marked = smg(tmp_path, text)
    assert as_plain_text(hover(marked.workspace, *marked.cursor).parts) == said


def test_overviews(tmp_path):
    marked = smg(tmp_path, "%% One,\n# two.\nclass last {\n  <: ‸verb; }")
    workspace, path = marked.workspace, marked.cursor[0]
    assert [tuple(each) for each in folds(workspace, path)] == [
        (5, 9, None),
        (13, 14, "comment"),
        (15, 16, None),
    ]
    assert [each[:2] for each in search(workspace, [path], "agre")] == [
        ("agreeing", "+agreement"),
        ("agreement", "supplied by agreeing"),
    ]
    assert [each.name for each in classes_at(workspace, *marked.cursor)] == ["verb"]
    related = [
        [each.symbol.name for each in ask(workspace, path, name, use)]
        for name, use in (("verb", "import"), ("verb", "call"), ("nominal", "call"))
        for ask in (used_by, users_of)
    ]
    assert related == [["phrase"], ["last"], ["nominal", "agreeing"], [], [], ["verb"]]
    colours = [each.colour for each in stretches(workspace, path, range(8, 10))]
    assert colours[:7] == ["keyword", "node", "macro", "macro", "mutex", "node", "node"]
