"""The deepest structures that the limits allow go through every output, in the library."""

import json
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from lxml import etree

import treewright
from parser_core.scope.notations import read_graph
from parser_core.scope.readings import Readings
from support.lexicons import lemma, write_project
from support.outputs import FORMATS, printed
from treewright.output.json_lines import json_line

LENGTH = 500
SENTENCE = "a " * (LENGTH - 1) + "b"
LEXICON = lemma("a", "x", "more") + lemma("b", "y", "last"), "a a [pos=x]\nb b [pos=y]\n"


@contextmanager
def recursion_limit(limit):
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(limit)
    yield
    sys.setrecursionlimit(before)


@pytest.fixture(autouse=True)
def _default_limit():
    with recursion_limit(1000):
        yield


def project_of(folder, files):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return treewright.load(folder)


def xml_of(text):
    return etree.fromstring(text.encode(), etree.XMLParser(huge_tree=True))


def depth_of(node, below):
    depth = 1
    while node := below(node):
        depth += 1
    return depth


def outputs(result, formats=FORMATS):
    found = {kind: printed(result, kind) for kind in formats}
    with recursion_limit(10_000):
        assert (
            found["json"]
            == json.dumps(result.to_json(1, 0, Path.cwd(), repairs=True), ensure_ascii=False) + "\n"
        )
    return found


@pytest.mark.parametrize(
    "files",
    [
        {"g.cfg": "S -> a S | b\n"},
        {"g.rcg": "S(a X) -> S(X)\nS(b) -> eps\n"},
        {"g.rcg": "S(a X) -> S(X)\nS(b) -> eps\nS(c X) -> S(X) S(X)\n"},
    ],
    ids=["cfg", "simple", "top-down"],
)
def test_a_right_branching_derivation_by_clauses(tmp_path, files):
    project = project_of(tmp_path, files)
    result = project.parse(SENTENCE)
    found = outputs(result, ["text", "json", "xml", "svg", "html", "latex"])
    top = result.to_json()["parses"][0]["derivation"]
    assert depth_of(top, lambda node: next(iter(node["children"]), None)) == LENGTH
    assert found["latex"].count(r"\textit{a}") >= LENGTH - 1
    assert result.export_forest().count("S(") == LENGTH
    first, again = result.parses[0], result.parses[0]
    assert first.derived_tree == again.derived_tree != project.parse("a b").parses[0].derived_tree
    assert len({first.derivation_tree, again.derivation_tree}) == 1
    assert repr(first.derived_tree).count("(S ") == LENGTH
    (problem,) = project.parse("a " * 120).problems
    assert "no S ends with 'a'" in problem.message


def test_a_long_rule_and_a_long_chain_of_rules(tmp_path):
    chain = "".join(f"N{n} -> N{n + 1}\n" for n in range(1200))
    rules = f"S -> {'E ' * 1200}N0\nE -> eps\n{chain}N1200 -> b\n"
    project = project_of(tmp_path, {"g.cfg": rules})
    assert project.parse("b").parses[0].derived.endswith("(N1200 b" + ")" * 1202)
    assert "'b' never follows 'b'" in project.parse("b b").problems[0].message
    assert list(project.generate(1)) == ["b"]


def test_a_derivation_of_exponentially_many_empty_rules_is_cut_short(tmp_path):
    doubling = "".join(f"N{n} -> N{n + 1} N{n + 1}\n" for n in range(40))
    result = project_of(tmp_path, {"g.cfg": f"S -> N0 B\n{doubling}N40 -> eps\nB -> b"}).parse("b")
    derived = result.parses[0].derived
    assert (result.count, derived[:15], derived[-15:]) == (
        1,
        "(S (N0 (N1 (N2 ",
        "(N1 …)) (B b))".rjust(15),
    )


def test_a_right_branching_tag_derivation_and_its_clash(tmp_path):
    trees = "more: (s[n=?N] x<> s![n=?N])\nlast: (s[n=?N] y<>[n=?N])\nfirst: (s z<> s![n=pl])"
    lemmas, forms = LEXICON
    forms = forms.replace("pos=y", "pos=y; n=sg") + "c c [pos=z]\n"
    project = treewright.load(
        write_project(tmp_path, trees, lemmas + lemma("c", "z", "first"), forms)
    )
    result = project.parse(SENTENCE)
    found = outputs(result)
    assert result.parses[0].derived == "(s (x a) " * (LENGTH - 1) + "(s (y b)" + ")" * LENGTH
    assert len(xml_of(found["xml"]).xpath("//sym[@value='sg']")) == LENGTH + 1
    assert found["conllu"].splitlines()[-2].split("\t")[::6] == [str(LENGTH), str(LENGTH - 1)]
    assert len(json.loads(result.export_forest("json"))["rules"]) == LENGTH

    failed = project.parse("c" + SENTENCE[1:])
    for text in outputs(failed, ["text", "json", "svg", "html", "latex"]).values():
        assert "n=sg" in text
    assert [problem.tokens for problem in failed.problems] == [(0, LENGTH - 1)]


MEANINGS = """
type MARK = {subst, anchor, nadj}
property mark : MARK
frame-types = {cell, end}

class more
declare ?S ?A ?R ?F ?G ?X
{
  <syn>{ node ?S (mark=nadj) [cat=s, f=?F, g=[in=[in=[in=[in=[in=?G]]]]]] {
    node ?A (mark=anchor) [cat=x] node ?R (mark=subst) [cat=s, f=?X, g=?G] } };
  <frame>{ ?F[cell, next: [next: [next: [next: [next: ?X]]]]] }
}

class last
declare ?S ?A ?F
{
  <syn>{ node ?S [cat=s, f=?F, g=z] { node ?A (mark=anchor) [cat=y] } };
  <frame>{ ?F[end] }
}

class first
declare ?S ?A ?R ?G
{
  <syn>{ node ?S [cat=s] { node ?A (mark=anchor) [cat=z] node ?R (mark=subst) [cat=s, g=?G] } };
  <sem>{ ?L:p(?G) }
}

value more
value last
value first
""".replace("?R ?G\n", "?R ?G ?L\n").replace("in=", "of=")


def test_features_and_frames_that_grow_with_the_sentence(tmp_path):
    lemmas, forms = LEXICON
    files = {"g.lex": lemmas + lemma("c", "z", "first"), "g.mph": forms + "c c [pos=z]\n"}
    result = project_of(tmp_path, {"g.mg": MEANINGS, **files}).parse("c " + "a " * 110 + "b")
    found, parse = outputs(result), result.parses[0]
    (frame,) = parse.frame["frames"]
    assert depth_of(frame, lambda each: each["attributes"].get("next")) == 551
    assert parse.semantics[0].count("[of=") == 550
    for kind in ("text", "svg", "html", "latex"):
        assert found[kind].count("next") == 550
    assert printed(result, "text", width=80).count("next:") == 550
    assert found["xml"].count('<f name="next">') == 550
    assert repr(parse.frame).count("next") == parse.frame._repr_svg_().count("next") == 550
    assert parse.derived_tree == result.parses[0].derived_tree


def test_a_tree_as_deep_and_as_wide_as_can_be_written(tmp_path):
    value = "[f=" * 45 + "v" + "]" * 45
    trees = f"last: {'(s ' * 95}y<>{')' * 95} *= {value}\nmore: (s x<> {'e/na ' * 1200}s!)"
    project = treewright.load(write_project(tmp_path, trees, *LEXICON))
    result = project.parse("a b")
    outputs(result)
    assert result.parses[0].derived == f"(s (x a) {'(e) ' * 1200}{'(s ' * 95}(y b{')' * 97}"
    assert "-> subst 1202 #1" in result.export_forest()
    assert str(project.show("last")).count("f.") == 44
    assert list(project.generate(2)) == ["b", "a b"]
    assert [repair.new for repair in project.parse("b b").repairs] == []


@pytest.mark.parametrize("link", ["?X{0} = [f=?X{1}]", "<frame>{{ ?X{0}[t, f: ?X{1}] }}"])
def test_a_value_that_variables_nest_almost_to_the_limit(tmp_path, link):
    depth = 95
    grammar = (
        "type MARK = {anchor}\nproperty mark : MARK\nframe-types = {t}\n"
        f"class last\ndeclare ?S ?A {' '.join(f'?X{n}' for n in range(depth + 1))}\n"
        "{ <syn>{ node ?S [cat=s, g=?X0] { node ?A (mark=anchor) [cat=y] } }; "
        f"?X{depth} = end; {';'.join(link.format(n, n + 1) for n in range(depth))} }}\nvalue last\n"
    )
    project = project_of(
        tmp_path, {"g.mg": grammar, "g.lex": lemma("b", "y", "last"), "g.mph": "b b [pos=y]"}
    )
    assert outputs(project.parse("b"))["xml"].count('<f name="f">') == depth
    assert "end" in str(project.show("b"))
    assert "limit" not in {problem.code for problem in project.check()}
    assert list(project.generate(1)) == ["b"]


def factorised(folder, body):
    tree = f'<tree id="t">{node("std", "s", "", body)}</tree>'
    grammar = f'<grammar factorised="1"><entry name="t"><family>t</family>{tree}</entry></grammar>'
    return project_of(folder, {"g.xml": grammar})


def node(kind, cat, operator="", body=""):
    features = f'<narg><fs><f name="cat"><sym value="{cat}"/></f></fs></narg>'
    factoring = f'<factoring {operator}="yes"/>' if operator else ""
    return f'<node type="{kind}">{features}{factoring}{body}</node>'


def test_a_star_of_as_many_rounds_as_the_sentence_has_words(tmp_path):
    result = factorised(tmp_path, node("lex", "a", "star") + node("lex", "b")).parse(SENTENCE)
    outputs(result)
    assert (result.count, result.parses[0].derived) == (1, f"(s {SENTENCE})")
    assert result.export_forest() == "start -> #0\n#0 t -> ε\n"


def test_a_deep_factorised_tree(tmp_path):
    body = ""
    for _ in range(95):
        body = node("nadj", "x", "optional", node("lex", "a") + body)
    project = factorised(tmp_path, body + node("lex", "b"))
    result = project.parse("a " * 95 + "b")
    outputs(result)
    assert result.parses[0].derived == f"(s {'(x a ' * 94}(x a{')' * 95} b)"
    assert project.show("t")[0].plain_count == 96
    assert str(project.show("t", unfold=True)[95]).count("x") == 95
    assert list(project.generate(2)) == ["b", "a b"]
    assert project.check() == []


def test_a_stack_of_modifiers(tmp_path):
    trees = "last: (s y<>)\nmore: (s x<> s*)\nafter: (s s* z<>)"
    lemmas, forms = LEXICON[0] + lemma("c", "z", "after"), LEXICON[1] + "c c [pos=z]\n"
    project = treewright.load(write_project(tmp_path, trees, lemmas, forms))
    assert project.parse("a " * 200 + "b c").count == 201


@pytest.mark.parametrize("file", ["g.clls", "g.pl"])
def test_a_long_scope_graph(file):
    size = 1200
    if file == "g.clls":
        parts = [f"label(x{n} f(h{n})) dom(h{n} x{n + 1})" for n in range(size)]
        text = f"[{' '.join(parts)} label(x{size} a)]"
    else:
        parts = [f"and(f(X{n},H{n}),and(leq(X{n + 1},H{n})," for n in range(size)]
        text = f"{''.join(parts)}a(X{size}){'))' * size}"
    readings = Readings(read_graph(text, file))
    assert (readings.count, readings.reading(0)) == (1, "f(" * size + "a" + ")" * size)


def test_json_of_any_depth():
    value = {"é": (1.5, None), "b": []}
    for _ in range(20_000):
        value = [value]
    assert json_line(value) == "[" * 20_000 + '{"é": [1.5, null], "b": []}' + "]" * 20_000 + "\n"
