"""How the formulas of a parse are named, ordered and spelt."""

from pathlib import Path

import pytest

import treewright
from support.commands import run
from support.lexicons import lemma

ENGLISH = Path(__file__).parents[2] / "examples/english"
MACROS = """\
un[rel=?R] semantics:[?L:?R(?E) ?L:agent(?E,?X)] interface:[arg=?X]
scoped[] semantics:[?K<<?M ?H<<?L op(?H,?K) ?L:p() ?M:q()] interface:[]
clash[] semantics:[p()] interface:[arg=b]
"""


def write(folder, body, sem="", features=""):
    (folder / "g.mg").write_text(
        "class w declare ?X ?Y ?L ?M ?H ?K\n"
        f"{{ <syn>{{ node (mark=anchor) [cat=s{features}] }}{body} }}\nvalue w\n"
    )
    (folder / "m.mac").write_text(MACROS)
    (folder / "w.lex").write_text("include m.mac\n" + lemma("go", "s", "w", sem=sem))
    (folder / "w.mph").write_text("go go [pos=s]\n")
    return treewright.load(folder, axiom="s")


def semantics(project, sentence="go"):
    (parse,) = project.parse(sentence).parses
    return ", ".join(parse.semantics)


@pytest.mark.parametrize(
    ("literals", "rest", "printed"),
    [
        ("p(x0,?X,x2,?Y)", "", "l0:p(x0,x1,x2,x3)"),
        ("?L:p(l0,h0,?H); ?H << ?M; ?M:q(@{l2,z})", "", "l1:p(l0,h0,h1), l3:q(l2|z), h1<<l3"),
        ("q(?X,?Y); ?Y = @{u,v}", "", "l0:q(x0,u|v)"),
        ("p(?Y); q(?Y); ?Y = @{u,v}", "", "l0:p(u|v), l1:q(u|v)"),
        ("q(?Y); ?Y = @{u,v}", " *= [arg=?Y]", "l0:q(u|v)"),
        ("q([a=b,c=[d=?X]],?X)", "", "l0:q([a=b,c=[d=x0]],x0)"),
        ("p(?X); q(?X); ?X = [a=b]", "", "l0:p(x0[a=b]), l1:q(x0[a=b])"),
        ("p(?X); ?X = [a=b]", " *= [arg=?X]", "l0:p([a=b])"),
        ('q("a b, c","AT&T","",3)', "", 'l0:q("a b, c",AT&T,"",3)'),
        (
            "?K << ?M; ?H << ?L; every(?H,?K); ?L:p(); ?M:q()",
            "",
            "l0:every(h0,h1), l1:p(), l2:q(), h0<<l1, h1<<l2",
        ),
    ],
)
def test_sources_and_xml_print_the_same(tmp_path, literals, rest, printed):
    assert semantics(write(tmp_path, f"; <sem>{{ {literals} }}{rest}")) == printed
    assert run(tmp_path, "compile", "g.mg", "-o", "g.xml").returncode == 0
    assert semantics(treewright.load(tmp_path, grammar=tmp_path / "g.xml", axiom="s")) == printed


def test_compiled_xml_lists_the_last_literal_first(tmp_path):
    write(tmp_path, "; <sem>{ first(); second() }")
    run(tmp_path, "compile", "g.mg", "-o", "g.xml")
    text = (tmp_path / "g.xml").read_text()
    assert text.index("second") < text.index("first")


def test_an_entry_narrows_the_choice_of_a_literal(tmp_path):
    body = "; <sem>{ q(?Y); ?Y = @{u,v} } *= [arg=?Y]"
    assert semantics(write(tmp_path, body, "m[arg=v]")) == "l0:q(v)"
    assert write(tmp_path, body, "m[arg=other]").parse("go").count == 0


def test_a_macros_constraints_follow_its_literals(tmp_path):
    assert semantics(write(tmp_path, "", "scoped")) == "op(h0,h1), l0:p(), l1:q(), h0<<l0, h1<<l1"


def test_a_macros_interface_can_cost_a_parse(tmp_path):
    assert write(tmp_path, " *= [arg=a]", "clash").parse("go").count == 0


@pytest.mark.parametrize(
    ("sentence", "printed"),
    [
        ("John loves Mary", "l0:name(j,john), l1:love(j,m), l2:name(m,mary)"),
        ("every man sleeps", "l0:every(x0,h0,h1), h0<<l1, h1<<l2, l1:man(x0), l2:sleep(x0)"),
    ],
)
def test_the_english_example(sentence, printed):
    assert semantics(treewright.load(ENGLISH), sentence) == printed


OWN = "; <sem>{ ?X(?Y) } *= [rel=?X]"


@pytest.mark.parametrize(
    ("body", "sem", "features", "codes"),
    [
        ("", "un", "", ["unbound-predicate"]),
        ("", "un[rel=go]", "", []),
        ("", "un[rl=go]", "", ["unknown-parameter"]),
        (OWN, "un", "", ["unbound-predicate"]),
        (OWN, "un[rel=go]", "", []),
        (OWN, "un", ", pred=?X", []),
        (OWN, "", "", []),
    ],
)
def test_a_predicate_without_a_value(tmp_path, body, sem, features, codes):
    problems = [p for p in write(tmp_path, body, sem, features).check() if p.severity != "note"]
    assert [(p.code, p.span.line) for p in problems] == [(code, 4) for code in codes]
    assert all("'rel'" in p.message for p in problems)


def test_a_word_is_shown_with_the_literals_of_each_call(tmp_path):
    write(tmp_path, " *= [arg=?X]", "un[rel=go] un[rel=go]")
    literals = "<2>:go(<3>), <2>:agent(<3>,<1>), <4>:go(<5>), <4>:agent(<5>,<1>)"
    assert f"semantics  {literals}" in run(tmp_path, "show", "go").stdout


@pytest.mark.parametrize("literals", ['q("a b, (c)","AT&T","")', "q(?X,?Y); ?Y = @{u,v}"])
def test_what_is_printed_generates_its_sentence(tmp_path, literals):
    project = write(tmp_path, f"; <sem>{{ {literals} }}")
    assert list(project.generate(semantics=semantics(project))) == ["go"]
    with pytest.raises(treewright.TreewrightError, match="no word expresses"):
        project.generate(semantics='l0:q("a b",other,"")')


def test_a_snapshot_keeps_variables_apart_from_constants(tmp_path):
    write(tmp_path, '; <sem>{ p(x0,?X,"a, b") }')
    (tmp_path / "s.suite").write_text("go\n")
    assert run(tmp_path, "test", "--update").returncode == 0
    (snapshot,) = tmp_path.glob("s.*snap*")
    assert 'p("x0",x1,"a, b")' in snapshot.read_text()
