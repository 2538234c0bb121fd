import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from metagrammar.language.lints import lint
from metagrammar.language.signature import hierarchy
from parser_core.problems import TreewrightError


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("node X «[»cat=s", "this '[' is never closed"),
        ("node X «(»mark=foot [cat=s]", "this '(' is never closed"),
        ("node X (mark=foot«]»", "expected ')' to close the '(', not ']'"),
        ("node X [cat=s]«]»", "this ']' closes nothing"),
        ("node X [cat=s«]»\n node", "a ';' is missing between ']' and 'node'"),
        ("node [cat=«s» num=sg]", "a ',' is missing between 's' and 'num'"),
        ("node [cat=s«;» num=sg]", "write ',' here, not ';'"),
        ("node [cat«:»s]", "write '=' here, not ':'"),
        ("node [«cat=»]", "'cat' has no value"),
        ("node [cat=s«,»]", "nothing follows this ',' before the ']'"),
        ("node [cat=s«|»n]", "a choice of values is written '@{a, b}'"),
        ("node [cat={s«,»n}]", "a choice of values is written '@{a, b}'"),
        ("node [cat=@{s, «?X»}]", "only constants can be listed here, not a variable"),
        ("node [«type»=s]", "'type' is a keyword, and cannot be used as a name"),
        ("node [p=«3sg»]", "a name cannot start with a digit, as '3sg' does"),
        ("«nod» X", "'nod' is not a keyword; did you mean 'node'?"),
        ("node { node «;» node }", "the children of a node follow each other without ';'"),
        ("X «>» X", "this is no relation; write '->' for dominance, '>>' for precedence"),
        ("X -> «;»", "expected a name after '->', found ';'"),
        ("node X;«;» node", "expected a statement or '}' after ';', found ';'"),
        ("node «/»/ note", "a comment starts with '%'"),
        ('X = «"»a;\n X = "b"', "this string is never closed"),
        ("«<sem>{p(X)}»", "a dimension cannot stand inside <syn>; close its braces first"),
    ],
)
def test_slips_in_a_tree(source, body, message):
    text = source(f"class A declare X {{ <syn>{{ {body} }} }}")
    assert text.errors() == [f"syntax: {message}"]


@pytest.mark.parametrize(
    ("item", "message"),
    [
        ("class A «{» <syn>{ node }", "'{' is never closed"),
        ("class A\n{\n  <syn>«{»\n    node\n}", "'{' is never closed"),
        ("class A { Good[] «}» ; Good[] }", "ends the class, but more follows"),
        ("class A { «node» }", "a node must stand inside <syn>"),
        ("class A { «<sym>»{ node } }", "did you mean '<sem>' or '<syn>'?"),
        ("class A import «Good» {}", "with brackets: 'Good[]'"),
        ("class A declare X«,» Y", "separated by blanks"),
        ("class A import Good[] as [X«,» Y]", "separated by blanks"),
        ("class A declare X «export» X", "in this order"),
        ("class A «declar» X", "did you mean 'declare'?"),
        ("class A export X «declar» ?X ?Y { ?Y = ?X }", "did you mean 'declare'?"),
        ("«clas» A { }", "did you mean 'class'?"),
        ('class A { <lemma>{ entry <- «"»a } }', "string is never closed"),
        ("class A {}\n«this» class is for the type of verbs", "after the end of the class"),
        ("class A\ntype T = «{»a, b", "'{' is never closed"),
        ("class A\nfeature f «:»", "a feature reads"),
        ("class A\nvalue A«[»]", "without brackets"),
        ("class A\n«include»\n", "the name of a file"),
    ],
)
def test_a_broken_item_costs_only_itself(source, item, message):
    text = source(
        f"class Good {{ <syn>{{ node }} }}\n{item}\n"
        'class User declare Z { A[] | Good[]; Z = "z" }\nvalue User value A'
    )
    [error] = text.errors()
    assert message in error
    assert not text.classes["Good"].broken
    assert not text.classes["User"].broken


def test_the_heirs_of_a_broken_class_are_broken_in_silence(source):
    text = source("""
        class Base[P] export X declare X { X = «}»
        class Heir import Base[] as [?Q] export Z { <syn>{ ?Y -> W } }
        class Caller declare C { C = Base[]; C.N = a }
        value Heir value Caller
    """)
    assert len(text.errors()) == 1
    assert [name for name, owner in text.classes.items() if owner.broken] == ["Base", "Heir"]
    assert [name.text for name in text.classes["Base"].syntax.exports[0]] == ["X", "X"]
    assert lint(text.program) == []


def test_a_broken_declaration_makes_no_values_unknown(source):
    text = source("""
        type N = {sg} type C = {«n» v}
        feature cat : C feature num «=» N
        class A { <syn>{ node [cat=v, num=sg] } } value A
    """)
    assert len(text.errors()) == 2
    assert lint(text.program) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "the file is empty"),
        ("% class A", "nothing but comments"),
        ('<?xml version="1.0"?>\n<grammar/>', "this is XML"),
        ("<grammar>\n<class>A</class></grammar>", "this is XML"),
        ("% lemmas\n*ENTRY: value\n*CAT: n\n", "this is a lemma lexicon"),
        ("class class [pos = n;]\nvalue value [pos = n;]\n", "a lexicon of forms"),
        ("Dear all,\nthis class is a type of value that we use.", "not a metagrammar"),
        ("use this file to say what you like, and nothing else", "not a metagrammar"),
    ],
)
def test_other_files_are_refused_in_one_line(source, text, message):
    with pytest.raises(TreewrightError, match=message):
        source(text)


@pytest.mark.parametrize("text", ["class", "class A {", "oops\nclass A", "clas A { <syn>{node} }"])
def test_a_metagrammar_that_is_being_typed_is_not_refused(source, text):
    assert [problem.code for problem in source(text).program.problems] == ["syntax"]


@pytest.mark.parametrize(
    "body",
    [
        "X = " + "[a=" * 5000 + "b" + "]" * 5000,
        "X" + ".a" * 5000 + " = b",
        "X = a; X = a | " * 5000 + "X = a",
        "<syn>{" + "node {" * 5000 + "}" * 5001,
    ],
    ids=["structures", "dots", "operators", "nodes"],
)
def test_deep_nesting_is_an_error(source, body):
    program = source(f"class A declare X {{ {body} }}").program
    assert [problem.code for problem in program.problems] == ["limit"]
    assert lint(program) == []


def test_long_things_that_are_not_deep_work(source):
    chain = "".join(f"class C{n} import C{n + 1}[]\n" for n in range(3000))
    text = source(
        f"type T = {'[a:' * 3000}bool{']' * 3000} type R = [1..{'9' * 5000}] feature r : R\n"
        f"{chain} class C3000 export X declare X {'{' * 3000} X = X {'}' * 3000} value C0"
    )
    assert text.lints() == []
    assert text.classes["C0"].scope.variables == ("X",)


VICTIM = """class Victim[P] import Base[] as [?R=?S] export Q declare ?Q !L
{ <syn>{ node ?S (mark=foot) [cat=@{n, v}, top=[x="s"]] { ... node Q ,,, node }; S ->* Q };
  {| <sem>{ L:p(Q) } *= [a=P] |} | <frame>{ Q[t, a: [u]] } | <lemma>{ filter a = + } }"""
PIECES = st.sampled_from(
    [*'{}[]();|,="?!%.@<>*\\\n é3', "", "node", "->", "<syn>", "{|", "|}", " as ", " declare "]
)


@given(st.lists(st.tuples(st.integers(13, len(VICTIM)), st.integers(0, 4), PIECES), max_size=3))
def test_random_edits_stay_inside_their_class(source, edits):
    victim = VICTIM
    for at, length, piece in edits:
        victim = victim[:at] + piece + victim[at + length :]
    base = 'class Base export R declare R { R = "r" }\n'
    after = '\nclass After { <lemma>{ entry <- "a" } }\nvalue After'
    text = source(base + victim + after)
    assert not text.classes["Base"].broken
    assert not text.classes["After"].broken
    assert [value.name for value in text.program.values] == ["After"]
    problems = text.program.problems
    assert sum(problem.code == "syntax" for problem in problems) <= 1
    for problem in problems:
        assert 2 <= problem.span.line <= 2 + victim.count("\n")
    for problem in (*problems, *lint(text.program)):
        assert text.text_at(problem.span).strip()
        assert not re.search(r"\$END|ANON|[LR]BRACE|VARIABLE|expected  ", problem.message)


@pytest.mark.parametrize(
    ("members", "kept", "messages"),
    [
        (
            "a -> b,\n b c -> «-»\n c -> d,\n d -> e",
            "a -> b|b c -> -|c -> d|d -> e",
            ["',' is missing"],
        ),
        ("a -> b, b «&» c -> -, c -> d", "a -> b|c -> d", ["not with '&': write 'b c'"]),
        ("a -> b,\n b«,» c -> -,\n c -> d", "a -> b|c -> d", ["not with ',': write 'b c'"]),
        ("a -> b,\n b «&»\n c -> -", "a -> b", ["write 'b c'"]),
        ("a -> b«;» c -> d", "a -> b|c -> d", ["write ',' here"]),
        ("a -> b«,»", "a -> b", ["nothing follows"]),
        ("a -> «,»\n b -> c,\n c «&» d -> -", "b -> c", ["expected", "write 'c d'"]),
    ],
)
def test_a_slip_costs_only_its_own_frame_constraint(source, members, kept, messages):
    text = source(f"frame-constraints = {{ {members} }}\nclass A")
    errors = text.errors()
    assert all(message in error for message, error in zip(messages, errors, strict=True))
    constraints = hierarchy([], text.program.frame_constraints).constraints
    assert list(map(str, constraints)) == kept.split("|")


@pytest.mark.parametrize("listed", ["= {«a» b, c}", "= {a, b«;» c}", "= «{»a, b, c"])
def test_a_slip_costs_no_frame_type(source, listed):
    text = source(f"frame-types {listed}\nclass A")
    assert len(text.errors()) == 1
    assert [each.name for each in text.program.frame_types] == ["a", "b", "c"]
