import pytest

from metagrammar.compiler.checks import check_compilation
from support.compiling import compiled

COLOURS = "use color with () dims (syn)"


def problems(text):
    return check_compilation(compiled(text))


@pytest.mark.parametrize(
    ("principle", "lines", "said"),
    [
        ("", "node ?A [n=sg]; node ?B; node ?A [n=pl]", "n=sg (line 3) clashes with n=pl (line 5)"),
        (
            "",
            "node ?A; node ?B; node ?C; ?A ->+ ?B; ?A -> ?C; ?B ->* ?A",
            "?A ->+ ?B (line 6) and ?B ->* ?A (line 8) cannot hold together",
        ),
        ("", "node ?A; node ?B; ?A >> ?B", "no node is there to stand above them"),
        ("", "node ?A; ?A -> ?B", "?A -> ?B (line 4) names ?B, for which there is no node"),
        (
            "",
            "node ?A [cat=a]; node ?B [cat=b]; node ?C; ?A -> ?C; ?B -> ?C",
            "cat=b (line 4) clashes with cat=a (line 3)",
        ),
        (
            COLOURS,
            "node (color=black) [cat=s]; node (color=black) [cat=a, n=sg]; "
            "node ?C (color=white) [cat=a, n=pl]",
            "the white node ?C (line 5) finds no black node to merge with; "
            "at node[cat=a] (line 4), n=pl",
        ),
        (
            COLOURS,
            "node (color=black); node ?B (color=white) [cat=a]; node ?C (color=white) [cat=b]",
            "once the others have merged; at node (line 3), cat=b (line 5) clashes with cat=a",
        ),
        (
            COLOURS,
            "node ?A (color=red); node ?B (color=red); node ?C (color=red); ?A -> ?C; ?B -> ?C",
            "cannot hold together, given the colours",
        ),
        (
            COLOURS,
            "node (color=black) [cat=s]; node ?B (color=red) [cat=a]; node (color=white) [cat=a]",
            "?B (line 4) would fit, but is red",
        ),
        (
            "use rank with () dims (syn)",
            "node ?C {node ?A node ?B}; node ?A (rank=2); node ?B (rank=1)",
            "rank=2 on ?A (line 4) and rank=1 on ?B (line 5) cannot hold together",
        ),
        ("use requires with (a=x, b=y) dims (syn)", "node ?A (a=x)", "needs a node with b=y"),
        (
            "use excludes with (a=x, b=y) dims (syn)",
            "node ?A (a=x); node ?B [top=[b=y]]",
            "b=y on ?B (line 4) come together, against the excludes principle (line 1)",
        ),
    ],
)
def test_a_class_without_a_tree_gets_the_lines_that_conflict(principle, lines, said):
    body = lines.replace("; ", ";\n")
    (problem,) = problems(f"{principle}\nclass t declare ?A ?B ?C {{<syn>{{\n{body} }}}} value t")
    assert (problem.code, problem.span.line) == ("no-model", 2)
    assert said in problem.message
    assert all(f"line {place.span.line}" in problem.message for place in problem.related)


def test_a_node_without_colour_is_reported_even_if_other_trees_remain():
    body = "<syn>{\nnode ?A }; {<syn>{node ?A (color=red)} |\na=a}"
    text = f"{COLOURS} class t declare ?A {{ {body} }} value t"
    assert [(p.code, p.span.line) for p in problems(text)] == [("no-colour", 2), ("dead-class", 3)]


def test_a_contradiction_is_found_among_many_free_nodes():
    free = "".join(f"node [cat=c{number}]; " for number in range(12))
    body = f"{free} node ?A; node ?B; ?A >> ?B; ?B ->+ ?A"
    (problem,) = problems(f"class t declare ?A ?B {{<syn>{{ {body} }}}} value t")
    assert problem.message.endswith("?A >> ?B (line 1) and ?B ->+ ?A (line 1) cannot hold together")


def test_an_interface_that_is_no_structure():
    (problem,) = problems("class t {<iface>{foo}} value t")
    assert problem.message.endswith("a feature structure (line 1) clashes with foo (line 1)")


def test_a_dot_on_what_one_disjunct_does_not_export():
    classes = "class a export ?H declare ?H {<syn>{node ?H}}\nclass b {<syn>{node}}\n"
    text = classes + "class t declare ?C {{?C=a[] | ?C=b[]}; <syn>{node ?C.H [f=x]}} value t"
    assert len(compiled(text).compile("t").entries) == 1
    assert ["not exported" in problem.message for problem in problems(text)] == [True]


def test_an_entry_without_a_node():
    (problem,) = problems("class t {<syn>{node} | <iface>{[a=b]}} value t")
    assert problem.message == "the entry t_1 is never used: it has no node"


def test_white_nodes_without_the_principle():
    found = problems("class t {<syn>{node (color=white)}} value t")
    assert [problem.code for problem in found] == ["idle-colours"]


BASE = """
mutex M mutex M += wh mutex M += imperative
class wh {<iface>{[wh=+]}}
class helper {<iface>{[n=sg]}}
class dead import helper[] {<iface>{[n=pl]}}
class imperative {<iface>{[mode=imp]}}
"""


def test_a_dead_class_is_reported_once_with_what_only_it_uses():
    (problem,) = problems(
        f"{BASE} class t {{wh[] | dead[]}} class u {{dead[] | wh[]}} value t value u"
    )
    assert (problem.code, problem.span.line) == ("dead-class", 5)
    assert problem.message.endswith("n=sg (helper, line 4) clashes with n=pl (line 5)")
    assert problem.related[-1].message == "'helper' is in no tree either"


def test_a_dead_disjunct_of_live_classes():
    (problem,) = problems(
        f"{BASE} class t {{wh[] | imperative[] |\n{{wh[]; imperative[]}}}} value t"
    )
    assert problem.span.line == 8
    assert problem.message.startswith("this disjunct of 't' is in no tree: 'imperative' (line 2)")


def test_a_class_that_is_in_some_tree_of_any_family_is_alive():
    text = "class f {wh[] | imperative[]} class t {wh[]; f[]} class u {f[]} value t"
    assert [p.code for p in problems(BASE + text)] == ["dead-class"]
    assert problems(f"{BASE}{text} value u") == []


def test_an_error_is_not_told_again_as_its_consequences():
    assert problems("class a {?X=b} class t {a[]} class u {a[] | b=b | no[]} value t value u") == []


def test_duplicate_trees_whatever_their_classes():
    node = "{<syn>{node [cat=a]}}"
    (problem,) = problems(f"class a {node} class b {node} class t {{a[] | b[]}} value t")
    assert problem.code == "duplicate-tree"
    assert "t_1 repeats t_0" in problem.message
    assert "'a' and 'b'" in problem.message
