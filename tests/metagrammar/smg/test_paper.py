"""The examples of Villemonte de la Clergerie (2010), section 3, in grammars of our own."""

import math
from itertools import permutations

from support.smg import language, project, words

ROOT = "node R : [cat: s];"
CLAUSE = """
class clause {
  node R : [cat: s, bot: [mood: $mood]];
  node V : [cat: v, type: anchor, top: [mood: $mood]];
  node Choice : [type: alternative];
  node Clitic : [cat: cl, type: coanchor];
  node Phrase : [cat: np, type: subst];
  node Clause : [cat: cs, type: subst];
  R >> Choice; R >> V; Choice < V;
  Choice >> Clitic; Choice >> Phrase; Choice >> Clause;
  %s
}
class name { node N : [cat: np]; node W : [type: lex, lex: "Jean"]; N >> W; }
class fact { node C : [cat: cs]; node W : [type: lex, lex: "cela"]; C >> W; }
"""
LEMMAS = "*ENTRY: venir\n*CAT: v\n*COANCHORS:\nClitic -> il/cl\n"
FORMS = """
vient  venir [pos = v; mood = indicative]
viens  venir [pos = v; mood = imperative]
vienne venir [pos = v; mood = subjunctive]
"""
SUBJECTS, VERBS = ("il", "Jean", "cela"), ("vient", "viens", "vienne")
WITH_SUBJECT = {f"{subject} {verb}" for subject in SUBJECTS for verb in VERBS}
BY_MOOD = """
  Choice => node(V).top.mood = ~imperative;
  ~ Choice => node(V).top.mood = imperative;
"""


def clause(folder, more=""):
    return project(folder, CLAUSE % more, LEMMAS, FORMS)


def test_an_alternative_is_one_of_its_children(tmp_path):
    loaded = clause(tmp_path)
    assert language(loaded, 3) == WITH_SUBJECT
    assert [parse.derived for parse in loaded.parse("il vient").parses] == ["(s (cl il) (v vient))"]
    assert len(loaded.show("clause")) == 1
    assert len(loaded.show("clause", unfold=True)) == 3


def test_an_alternative_may_be_optional(tmp_path):
    loaded = clause(tmp_path, "node Choice : [optional: yes];")
    assert language(loaded, 3) == WITH_SUBJECT | set(VERBS)


def test_the_mood_guards_the_subject(tmp_path):
    loaded = clause(tmp_path, BY_MOOD)
    assert language(loaded, 3) == {s for s in WITH_SUBJECT if "viens" not in s} | {"viens"}


def test_a_guard_that_fails_is_a_clash_on_its_line(tmp_path):
    loaded = clause(tmp_path, BY_MOOD)
    lines = (tmp_path / "g.smg").read_text().split("\n")
    for sentence, guard in (("Jean viens", "  Choice =>"), ("vient", "  ~ Choice =>")):
        problem = loaded.parse(sentence).problems[0]
        assert problem.code == "feature-clash"
        form, written = (each.span for each in problem.related[:2])
        assert form.file.endswith("g.mph")
        assert lines[written.line - 1].startswith(guard)


def test_a_guard_on_one_branch_leaves_the_others_free(tmp_path):
    loaded = clause(tmp_path, "Clause + node(V).top.mood = value(~subjunctive);")
    assert language(loaded, 3) == WITH_SUBJECT - {"cela vienne"}


def test_the_guards_of_crossed_classes_are_conjoined(tmp_path):
    other = "class other { + r; Choice => node(V).top.mood = ~subjunctive; }"
    loaded = project(tmp_path, CLAUSE % f"{BY_MOOD} - r;" + other, LEMMAS, FORMS)
    assert language(loaded, 3) == {f"{subject} vient" for subject in SUBJECTS} | {"viens"}


def test_a_guard_that_is_trivially_true_or_false_is_reduced(tmp_path):
    loaded = clause(tmp_path, f"{BY_MOOD} $mood = value(indicative);")
    assert language(loaded, 3) == {f"{subject} vient" for subject in SUBJECTS}
    drawn = str(loaded.show("clause"))
    assert "guarded" not in drawn
    assert ")?" not in drawn


def test_a_star_repeats_conjuncts(tmp_path):
    grammar = f"""class coordination {{
      {ROOT} node More : [type: sequence, star: *]; node End : [type: sequence];
      {words("R", "a")} R >> More; R >> End; a < More; More < End;
      {words("More", "comma", "b")} comma < b; {words("End", "and", "c")} and < c;
    }}"""
    loaded = project(tmp_path, grammar)
    assert language(loaded, 8) == {f"a {'comma b ' * n}and c" for n in range(3)}
    (parse,) = loaded.parse("a comma b comma b and c").parses
    assert parse.derived == "(s a comma b comma b and c)"
    assert loaded.parse(f"a {'comma b ' * 40}and c").count == 1


def test_a_star_over_a_foot_is_refused(tmp_path):
    grammar = f"""class c {{
      {ROOT} node M : [type: sequence, star: *]; node F : [cat: s, type: foot];
      R >> M; M >> F; {words("R", "a")} a < M;
    }}"""
    (problem,) = project(tmp_path, grammar).check()
    assert "foot" in problem.message


def test_the_shuffle_of_two_sequences(tmp_path):
    loaded = project(tmp_path, f"class c {{ {ROOT} {words('R', *'abcd')} a < b; c < d; }}")
    orders = {"a b c d", "a c b d", "a c d b", "c a b d", "c a d b", "c d a b"}
    counts = {" ".join(each): loaded.parse(" ".join(each)).count for each in permutations("abcd")}
    assert counts == {sentence: int(sentence in orders) for sentence in counts}
    assert len(loaded.show("c")) == 1


def test_a_free_sister_goes_before_between_or_after(tmp_path):
    loaded = project(tmp_path, f"class c {{ {ROOT} {words('R', *'abc')} a < b; }}")
    assert language(loaded, 3) == {"c a b", "a c b", "a b c"}


def test_ranks_block_free_order(tmp_path):
    ranks = "node c : [rank: first]; node a : [rank: last];"
    loaded = project(tmp_path, f"class c {{ {ROOT} {words('R', *'abcd')} {ranks} }}")
    assert language(loaded, 4) == {"c b d a", "c d b a"}


def test_two_sisters_cannot_both_be_first(tmp_path):
    ranks = "node a : [rank: first]; node b : [rank: first];"
    loaded = project(tmp_path, f"class c {{ {ROOT} {words('R', *'ab')} {ranks} }}")
    assert [(each.code, each.severity) for each in loaded.check()] == [("rank-conflict", "error")]


def test_a_shuffle_over_a_foot_adjoins_on_either_side(tmp_path):
    grammar = f"""class base {{ {ROOT} {words("R", "a")} }}
    class either_side {{ {ROOT} node F : [cat: s, type: foot]; R >> F; {words("R", "b")} }}"""
    loaded = project(tmp_path, grammar)
    assert len(loaded.show("either_side", unfold=True)) == 2
    assert language(loaded, 2) == {"a", "a b", "b a"}


def test_twelve_free_sisters_stay_one_tree(tmp_path):
    names = "abcdefghijkl"
    loaded = project(tmp_path, f"class c {{ {ROOT} {words('R', *names)} }}")
    assert len(loaded.show("c", unfold=True)) == math.factorial(12)
    assert loaded.parse(" ".join("glbkacjfeidh")).count == 1
    assert loaded.parse(" ".join("glbkacjfeidd")).count == 0
