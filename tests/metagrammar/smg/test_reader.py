"""The syntax of SMG, and what becomes of broken text."""

import random

import pytest

from metagrammar.smg import syntax
from metagrammar.smg.reader import read_smg

EVERYTHING = """\
%% a comment
template @empty = [kind: -, pcas: -]
path @kind = .arg1.kind;
disable old  # another comment
class verb {
  <: head;
  + clause; - agreement; - subj :: deep::agreement;
  node V : [cat: v, type: anchor, star: *, top: [mood: ~imperative|gerundive, n: $n], a: @empty,];
  node Que : [type: lex, lex: "qu'# \\"x"];
  desc : [person: 1|3, pcas: +|-|à];
  S >> V; S >>+ N; N < V; subj::N = N;
  father(V).bot = node(V).top;
  desc.ht.@kind = value(obj|-);
  $subj::x.f = sg;
  N => node(V).top.mood = a|b | desc.x = c, ($n = value(~d) | value(e) = $n);
  ~ N => node(V).top.mood = ~imperative;
  N + desc.y = [f: g]
}
"""


def written(text, span):
    assert span.line == span.end_line
    return text.split("\n")[span.line - 1][span.column - 1 : span.end_column - 1]


def statements(body):
    document = read_smg(f"class c {{ {body} }}", "g.smg")
    assert document.problems == ()
    return document.classes[0].statements


def test_every_form_is_read():
    document = read_smg(EVERYTHING, "g.smg")
    assert document.problems == ()
    assert [type(item).__name__ for item in document.items] == [
        "Template",
        "NamedPath",
        "Disabling",
        "Class",
    ]
    assert len(document.classes[0].statements) == 17
    assert [written(EVERYTHING, span) for span in document.comments] == [
        "%% a comment",
        "# another comment",
    ]


def test_names_and_values_have_exact_spans():
    parts = list(syntax.walk(read_smg(EVERYTHING, "g.smg").classes[0]))

    def texts(kind):
        return [written(EVERYTHING, part.span) for part in parts if isinstance(part, kind)]

    assert texts(syntax.Choice)[3:8] == [
        "~imperative|gerundive",
        "lex",
        '"qu\'# \\"x"',
        "1|3",
        "+|-|à",
    ]
    assert texts(syntax.MacroUse) == ["@empty", "@kind"]
    assert texts(syntax.Var) == ["$n"]
    assert "desc.ht.@kind = value(obj|-)" in texts(syntax.Equation)
    assert "father(V).bot" in texts(syntax.Path)
    need = [part for part in parts if isinstance(part, syntax.Resource)][-1]
    assert [written(EVERYTHING, name.span) for name in need.name.parts] == list(need.name.key)
    assert need.name.text == "subj::deep::agreement"


def test_a_bar_joins_values_or_equations_by_what_follows():
    (guard,) = statements("N => node(V).m = a|b | desc.x = c, ($n = d | node(V).m = -|e);")
    first, second = guard.formula.parts
    assert guard.formula.operator == "|"
    assert [member.text for member in first.right.members] == ["a", "b"]
    assert (second.operator, second.parts[1].operator) == (",", "|")


def test_no_word_is_reserved():
    body = "node node : [class: desc, value: node]; value >> father; node(desc).desc = path|class;"
    assert len(statements(body)) == 3


@pytest.mark.parametrize(
    ("statement", "marked", "message"),
    [
        ("A -> B", "->", "the parent is written 'A >> B'"),
        ("A >>* B", ">>*", "precedence is written 'A < B'"),
        ("?A >> ?B", "?", "a node is a bare name"),
        ("node A : [cat = np]", "=", "'name: value'"),
        ("node A : [cat: np; n: sg]", ";", "separated by ','"),
        ("node A [cat: np]", "[", "'node A : [feature: value]'"),
        ("node (mark=subst) [cat=np]", "=", "a mark is a feature"),
        ("node A : [n: @{sg, pl}]", "{", "'a|b'"),
        ("A : [cat: np]", ":", "'node A : […]'"),
        ("<syn>{ node A; node B }", "<syn>", "no dimensions"),
        ("import other[]", "import", "'<: parent;'"),
        ("other[]", "[", "not called"),
        ("<: a, b", ",", "one '<: name;' for each"),
        ("A < B < C", "<", "one constraint"),
        ("A < B | B < A", "|", "no disjunction"),
        ("A.top.n = sg", "A.", "starts at 'node(A)'"),
        ("node(A).n = B.n", "B.", "starts at 'node(B)'"),
        ("A = value(x)", "value", "joins two nodes"),
        ("nod A : [a: b]", "nod", "did you mean 'node'?"),
        ("desc.a = valeu(b)", "valeu", "did you mean 'value'?"),
        ("node A : [top: [a: b]", "[", "never closed"),
        ('node A : [lex: "de]', '"', "never closed"),
        ("A >>", ">>", "expected a name after '>>'"),
        ("A => B", "B", "expected an equation"),
        ("desc.a = )", ")", "expected a path or a value, found ')'"),
        ("A § B", "§", "found '§'"),
        ("disable x", "disable", "outside the classes"),
        ("desc.a = " + "[a: " * 500 + "]" * 500, "[", "nested more than"),
    ],
)
def test_a_bad_statement_is_named_and_skipped(statement, marked, message):
    text = f"class c {{\n  X >> Y;\n  {statement};\n  Y < Z;\n}}\nclass d {{ + r; }}"
    document = read_smg(text, "g.smg")
    assert message in document.problems[0].message
    assert written(text, document.problems[0].span) == marked
    assert {problem.span.line for problem in document.problems} == {3}
    first, second = document.classes
    assert list(map(str, first.statements)) == ["X >> Y", "Y < Z"]
    assert (first.is_damaged, second.is_damaged) == (True, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("class c { A >> B\n A < C; }", "';' is missing"),
        ("class c { A >> B A < C; }", "';' is missing"),
        ("class c { A >> B; A < C;\n", "never closed"),
        ("class c  A >> B; A < C; }", "expected '{'"),
        ("class c { A >> B; % no\n A < C; }", "starts with '%%'"),
        ("class c { A >> B; /* no\n no */ A < C; }", "starts with '%%'"),
        ("class c { A >> B; A < C; } }", "closes nothing"),
        ("class c import b[] { A >> B; A < C; }", "'<: parent;'"),
        ("class c { A >> B; A < C; }\nvalue c", "no 'value' lines"),
        ("clas b { } class c { A >> B; A < C; }", "did you mean 'class'?"),
        ("template @t = [a\nclass c { A >> B; A < C; }", "never closed"),
    ],
)
def test_a_slip_costs_no_statement(text, message):
    document = read_smg(text + "\npath @p = .a\nclass d { + r; }", "g.smg")
    (problem,) = document.problems
    assert message in problem.message
    assert [item.name.text for item in document.items] == ["c", "p", "d"]
    assert list(map(str, document.items[0].statements)) == ["A >> B", "A < C"]


def test_no_damage_reaches_the_next_class():
    generator = random.Random(0)
    for _ in range(300):
        text = EVERYTHING
        for _ in range(3):
            at = generator.randrange(len(text))
            noise = generator.choice(["", *"{}[]();|,\"'@$~.:=\n", " class ", " node "])
            text = text[:at] + noise + text[at + generator.randrange(6) :]
        document = read_smg(text + "\nclass last { A < B; }", "g.smg")
        assert list(map(str, document.classes[-1].statements)) == ["A < B"], text
        assert all(problem.span.line <= text.count("\n") + 1 for problem in document.problems)
