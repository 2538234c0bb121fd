import random
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from parser_core.features.values import Atoms, Variable
from parser_core.grammar import FrameSemantics, Literal
from treewright.project.workspace import Workspace
from treewright.testing.meanings import meaning_lines
from treewright.testing.outcomes import outcomes, update

VERSION_1 = Path(__file__).with_name("version_1")
TWO = "John sees the man with the telescope"
MANY = "John sees the man" + " in the park" * 3 + " with the telescope"


def changes(row):
    return [(change["kind"], change["what"]) for change in row["changes"]]


def causes(row):
    return " ".join(p["message"] for change in row["changes"] for p in change["problems"])


def test_one_feature_of_xtag_names_just_the_sentences_affected(project, grammars):
    project.copy(grammars / "xtag")
    project.update()
    project.edit("TreeFragments.mg", "[mode = ppart, pass = +]", "[mode = ger, pass = +]")
    done = project.json()
    passives = {
        "Mary was punished",
        "the chaplain was disappointed",
        "the door was opened by the detective with a key",
    }
    assert (done.status, set(done.failed), done.events("families")) == (1, passives, [])
    for row in done.failed.values():
        for change in row["changes"][1:]:
            clashes = [each for each in change["problems"] if each["code"] == "feature-clash"]
            values = [value for clash in clashes for value in clash["values"]]
            places = {(v["value"], v["written"]["file"], v["written"]["line"]) for v in values}
            assert ("ger", "TreeFragments.mg", 40) in places
        assert ("lost", "parse") in changes(row)


def test_a_sentence_that_keeps_a_parse_is_told_the_clash_that_kills_the_other(project):
    project.copy("english", f"{TWO}\nJohn sleeps in the park\n")
    project.update()
    project.edit(
        "modifiers.mg", "?Host = Outer[n] |", "{?Host = Outer[n]; <syn>{node ?NP [num=pl]}} |"
    )
    (row,) = project.json().failed.values()
    assert changes(row) == [("changed", "count"), ("lost", "parse")]
    assert "(n (n man) (pp" in row["changes"][1]["message"]
    assert "'telescope' has num=sg, but 'with' needs num=pl" in causes(row)


def test_a_family_that_shrinks_or_grows_fails_the_run(project):
    project.copy("english", f"{TWO}\nJohn sleeps\n")
    project.update()
    project.edit("modifiers.mg", "?Host = Outer[n] |", "")
    done = project.json()
    said = "the family preposition had 2 trees, and has 1"
    assert [change["message"] for change in done.events("families")[0]["changes"]] == [said]
    assert list(done.failed) == [TWO]
    assert causes(done.failed[TWO]).startswith(f"{said} 'with' no longer anchors preposition[with]")
    project.update()
    assert project.test().status == 0
    project.edit("modifiers.mg", "{  ?Host", "{ ?Host = Outer[n] | ?Host")
    assert changes(project.json().failed[TWO]) == [("changed", "count"), ("gained", "parse")]


def test_a_loss_among_too_many_parses_to_list(project):
    project.copy("english", MANY)
    project.update()
    assert "count: 42\n  digest: " in project.read("english.suite.snap")
    project.edit(
        "modifiers.mg", "?Host = Outer[n] |", "{?Host = Outer[n]; <syn>{node ?NP [num=pl]}} |"
    )
    row = project.json().failed[MANY]
    assert ("lost", "use") in changes(row)
    assert "'telescope' has num=sg, but 'with' needs num=pl" in causes(row)


def test_semantics_is_compared_also_where_parses_are_many(project):
    project.copy("english", f"{TWO}\n{MANY}\nJohn sleeps\n")
    project.update()
    project.edit("english.lex", "rel = with", "rel = using")
    failed = project.json().failed
    assert changes(failed[TWO]) == [("changed", "semantics")] * 2
    (change,) = failed.pop(MANY)["changes"]
    assert [line.split(":")[1].split("(")[0] for line in change["details"]] == ["with", "using"]
    assert list(failed) == [TWO]


def test_frames_are_compared(project):
    project.copy("frames", "the crow flies\nAda walks\n")
    project.update()
    project.edit("frames.mg", "kind: crow", "kind: apple")
    (row,) = project.json().failed.values()
    assert row["changes"][0]["details"] == ["- x1.kind = crow", "+ x1.kind = apple"]


def test_structures_and_constants_in_formulas(project):
    project.copy("english", "John sleeps\n")
    project.edit("semantics.mg", "?Rel(?X) }", "?Rel(x0, [tense=[at=?L]], ?X) }")
    project.update()
    found = [
        line.partition("semantics: ")[2] for line in project.read("english.suite.snap").splitlines()
    ]
    assert set(found) == {
        "",
        "l0:name(j,john)",
        'l1:sleep("x0",x2,j)',
        "x2.tense = x1",
        "x1.at = l1",
    }


def test_a_lost_parse_with_tuples(project):
    project.copy("german")
    project.edit("german.mph", "[pos = pro; case = nom|acc;]", "[pos = pro; case = nom;]")
    failed = project.json().failed
    assert failed
    for sentence, row in failed.items():
        assert "es" in sentence.split()
        assert "'es' has case=nom" in causes(row)


def test_a_lost_duplicate_is_not_blamed_on_a_clash(project):
    project.copy("english", "John sleeps\n")
    forms = project.read("english.mph")
    project.write("english.mph", forms + "John John [pos = pn;]\n")
    project.update()
    project.write("english.mph", forms)
    assert causes(project.json().failed["John sleeps"]).endswith("of the same name is gone")


def test_generated_names_and_orders_leave_no_trace(project):
    project.copy("english", f"{TWO}\n{MANY}\nevery man who loves a woman sleeps\n* John\n")
    project.update()
    before = project.read("english.suite.snap")
    project.edit("modifiers.mg", "Outer[n] | ?Host = Inner[vp]", "Inner[vp] | ?Host = Outer[n]")
    both = "?Restriction << ?Noun", "?Body << ?Verb"
    project.edit("semantics.mg", ";\n    ".join(both), "; ".join(reversed(both)))
    for name in ("english.mph", "english.suite"):
        project.write(
            name, "\n".join(project.read(name).splitlines()[::-1] + [TWO] * ("suite" in name))
        )
    project.update()
    assert project.read("english.suite.snap") == before
    assert project.run("compile", "english.mg", "-o", "compiled.xml").status == 0
    project.update("-g", "compiled.xml")
    assert project.read("english.suite.snap") == before


def test_clauses_are_known_by_their_form(pairs):
    pairs.write("a.suite", f"a a a\n{'a ' * 25}\n")
    pairs.update()
    pairs.write("g.rcg", "S(a) -> ε\nS(U V) -> S(U) S(V)\n")
    assert pairs.test().status == 0
    pairs.write("g.rcg", "S(a) -> ε\nS(a V) -> S(V)\n")
    failed = pairs.json().failed
    assert len(failed) == 2
    for row in failed.values():
        assert "no longer has the clause S(X1 X2) -> S(X1) S(X2)" in causes(row)


def test_infinitely_many_parses_and_axioms(project):
    project.write("g.cfg", 'S -> S\nS -> A\nS -> B\nA -> "a"\nB -> "b"\n')
    project.write("a.suite", "a => infinite\n@axiom A\na => 1\n")
    project.update()
    assert project.read("a.suite.snap").count("sentence: a\n") == 2
    project.edit("g.cfg", 'B -> "b"', 'B -> "a"')
    first, second = project.json().events("case")
    assert (changes(first), second["status"]) == ([("gained", "use")] * 2, "passed")


def test_new_and_removed_sentences_are_only_noted(pairs):
    pairs.write("a.suite", "a\na a\n")
    pairs.update()
    pairs.write("a.suite", "a a a\n")
    status, out, _ = pairs.test()
    assert status == 0
    assert "the snapshot lacks 1 sentence of the suite" in out
    assert "the suite lacks 2 sentences of the snapshot" in out


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\nend\n", "", "it is cut short"),
        ("treewright snapshot 1\n", "", "it does not start with"),
        ("count: 1", "count: 2", "a.suite.snap:6:1: error: the snapshot is damaged: the count"),
        ("count: 1", "count: one", "lacks its axiom or its count"),
        ("  parse:", "  prase:", "this line has no place"),
        ("  axiom:", "<<<<<<< HEAD\n  axiom:", "a conflict from a merge"),
        ("\nend\n", "\nsentence: a\n  axiom: S\n  count: 0\nend\n", "this sentence twice"),
    ],
)
def test_a_damaged_snapshot_is_refused_until_it_is_updated(pairs, old, new, message):
    pairs.write("a.suite", "a\n")
    pairs.update()
    pairs.edit("a.suite.snap", old, new)
    status, _, err = pairs.test()
    assert status == 2
    assert message in err
    pairs.update()
    assert pairs.test().status == 0


def test_a_later_version_is_neither_read_nor_overwritten(pairs):
    pairs.write("a.suite", "a\n")
    pairs.write("a.suite.snap", "treewright snapshot 2\n")
    for done in (pairs.test(), pairs.test("--update")):
        assert done.status == 2
        assert "version 2, which needs a newer Treewright" in done.err
    assert pairs.read("a.suite.snap") == "treewright snapshot 2\n"


@pytest.mark.parametrize("name", ["trees", "clauses"])
def test_version_1_opens_for_good(project, name):
    """Never update these snapshots."""
    project.copy(VERSION_1 / name)
    done = project.json()
    (suite,) = done.events("suite")
    assert (done.status, suite["unrecorded"], suite["obsolete"]) == (0, 0, 0)
    assert suite["snapshot"]


def test_outcomes_for_an_editor(project):
    project.copy("english")
    path, text = project.folder / "new.suite", "John sleeps\n@what\nthey sleep => 2\nMary sleeps\n"

    def found(lines=None):
        return list(outcomes(Workspace().snapshot(path), path, text, lines))

    assert [(o.line, o.passed) for o in found()] == [(1, True), (2, False), (3, False), (4, True)]
    assert [(o.expected, o.actual) for o in found({3})] == [("2 parses", "1 parse")]
    text = text.replace("@what", "")
    written = update(Workspace().snapshot(path), path, text)
    project.edit("english.mph", "John        [pos = pn; num = sg", "John [pos = pn; num = pl")
    john, mary = found({1, 4})
    assert mary.passed
    assert john.expected in written.read_text(encoding="utf-8")
    assert john.actual == "sentence: John sleeps\n  axiom: s\n  count: 0\n"
    assert "'John' has num=pl" in john.message
    assert john.problems[0].span[:3] == (str(path), 1, 1)


@given(
    st.lists(st.tuples(st.sampled_from("pq"), st.integers(0, 4), st.integers(0, 4)), max_size=6),
    st.integers(),
)
def test_semantics_reads_the_same_in_any_order_and_with_any_names(literals, seed):
    def lines(literals, names):
        formulas = [
            Literal(None, Atoms((predicate,)), tuple(Variable(f"x{names[n]}") for n in arguments))
            for predicate, *arguments in literals
        ]
        tokens = [()] * len(formulas)
        parse = SimpleNamespace(semantics=formulas, formula_tokens=tokens, frame=FrameSemantics())
        return meaning_lines(parse)[0]

    chance, found = random.Random(seed), lines(literals, range(5))
    assert lines(chance.sample(literals, len(literals)), chance.sample(range(5), 5)) == found
    assert len(set(found)) == len(set(literals))


def test_only_a_line_feed_ends_a_line_of_a_record(pairs):
    pairs.write("a.suite", "a\n")
    pairs.update()
    pairs.edit("a.suite.snap", "parse: (", "parse: \u2028(")
    changes = pairs.json().failed["a"]["changes"]
    assert [(each["kind"], each["what"]) for each in changes] == [
        ("lost", "parse"),
        ("gained", "parse"),
    ]
