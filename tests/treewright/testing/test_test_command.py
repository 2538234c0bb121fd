import subprocess
import sys

import pytest
from lxml import etree, html

from support.commands import run


def test_a_failure_has_its_place_its_expectation_and_its_explanation(project):
    suite = "John sleeps\nJohn love Mary\n* they sleep\nJohn loves Mary => 2\n* John sleep\n"
    project.copy("english", suite)
    status, out, _ = project.test()
    assert status == 1
    assert [line for line in out.splitlines() if line.startswith("english.suite")] == [
        "english.suite:2: John love Mary: expected a parse, but got no parse",
        "english.suite:3: * they sleep: expected no parse, but got 1 parse",
        "english.suite:4: John loves Mary: expected 2 parses, but got 1 parse",
    ]
    assert "'John' has num=sg" in out
    assert "66.7%  2 of 3 sentences that should parse" in out
    assert "50.0%  1 of 2 sentences that should not" in out
    assert out.endswith("3 failed, 2 passed\n")


@pytest.mark.parametrize("name", ["commands", "english", "frames", "french", "german"])
def test_the_snapshots_of_the_examples_are_current(project, name):
    project.copy(name)
    before = project.read(f"{name}.suite.snap")
    project.update()
    assert project.read(f"{name}.suite.snap") == before


def test_json_has_a_line_for_each_sentence_and_a_summary(pairs):
    pairs.write("a.suite", f"a\na a a => 2\n* b\n{'a ' * 40}\n")
    done = pairs.json()
    most = 680425371729975800390
    assert done.status == 0
    found = [(row["line"], row["expected"], row["count"]) for row in done.events("case")]
    assert found == [(1, None, 1), (2, 2, 2), (3, 0, 0), (4, None, most)]
    (summary,) = done.events("summary")
    assert summary["coverage"] == {"parsed": 3, "of": 3}
    assert summary["overgeneration"] == {"parsed": 0, "of": 1}
    assert summary["ambiguity"] == {
        "ambiguous": 2,
        "infinite": 0,
        "mean": (most + 3) // 3,
        "most": most,
    }


def test_a_broken_line_fails_the_run_and_holds_back_the_snapshot(pairs):
    pairs.write("a.suite", "a => many\na\n")
    status, out, _ = pairs.test("--update")
    assert status == 1
    assert out.startswith("a.suite:1:3: error: '=>' needs a number")
    assert out.endswith("1 failed, 1 passed\n")
    assert not (pairs.folder / "a.suite.snap").exists()


def test_a_bad_axiom_costs_only_its_lines(pairs):
    pairs.write("a.suite", "@axiom T\n* a\n@axiom S\na\n")
    first, second = pairs.json().events("case")
    assert (first["status"], first["problems"][0]["code"]) == ("failed", "bad-axiom")
    assert second["status"] == "passed"


def test_an_undeclared_axiom_is_warned_of(project):
    project.copy("english", "@axiom nq\n* John\n")
    assert "english.suite:1:8: warning: the grammar declares no category 'nq'" in project.test().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["none.suite"], "no such file"),
        (["g.rcg"], "this is no suite"),
        (["empty.txt"], "there is no sentence to test"),
        (["binary.txt"], "not a text file"),
        (["sub"], "there is no suite in"),
        (["a.suite", "--html", "a.suite"], "would overwrite"),
        (["a.suite", "--junit", "none/r.xml"], "its folder does not exist"),
    ],
)
def test_what_cannot_run(pairs, arguments, message):
    for name, text in {
        "a.suite": "a",
        "empty.txt": "\n",
        "binary.txt": "\0\0\0",
        "sub/x": "",
    }.items():
        pairs.write(name, text)
    status, out, err = pairs.test(*arguments)
    assert (status, out) == (2, "")
    assert message in err


def test_each_suite_is_run_with_its_own_project_or_else_that_here(pairs):
    pairs.write("other/g.cfg", 'S -> "b"\n')
    pairs.write("other/b.suite", "b\n* a\n")
    pairs.write("lists/a.txt", "a\n* b\n")
    assert pairs.test("other", "lists/a.txt", "other/b.suite").out.endswith("\n4 passed\n")
    assert pairs.test("other/b.suite", "-g", "g.rcg").out.endswith("\n2 failed\n")


def test_unused_parts_are_those_in_no_parse_of_a_good_sentence(project):
    project.copy("english", "John sleeps\n* Mary slept\nthey love love\n")
    kinds = project.json("--unused").events("unused")[0]["kinds"]
    names = {kind: [part["name"] for part in kinds[kind]["parts"]] for kind in kinds}
    assert {kind: own["total"] - own["unused"] for kind, own in kinds.items()} == dict.fromkeys(
        ("family", "tree", "lemma", "form"), 2
    )
    assert "n0Vn1" in names["family"]
    assert {name.split("_")[0] for name in names["tree"]} == {"n0V"}
    assert {"slept (sleep, v)", "Mary (Mary, pn)"} <= set(names["form"])
    assert "John (John, pn)" not in names["form"]


def test_unused_frames_and_clauses(project):
    project.copy("frames", "Ada eats the apple with the fork\n")
    frames = project.json("--unused").events("unused")[0]["kinds"]["frame"]
    assert frames["total"] - frames["unused"] == 5
    project.write("c/g.rcg", "S(X Y) -> S(X) S(Y)\nS(a) -> ε\nS(b) -> ε\nT(c) -> ε\n")
    project.write("c/treewright.toml", "")
    project.write("c/a.suite", "a " * 30)
    out = project.test("c", "--unused").out
    assert (
        'Unused clauses: 2 of 4, of which 1 belong to those above\n  c/g.rcg:3: S("b") -> ε\n'
        in out
    )


def test_reports_keep_text_as_text(pairs):
    pairs.write("a.suite", 'a\n<b>&"\x01x\n@oops\n')
    pairs.write("b.suite", "* a\n")
    assert pairs.test("--junit", "r.xml", "--html", "r.html", "--unused").status == 1
    root = etree.parse(pairs.folder / "r.xml").getroot()
    counts = [(e.get("tests"), e.get("failures")) for e in (root, *root)]
    assert counts == [("4", "3"), ("3", "2"), ("1", "1")]
    assert [len(suite) for suite in root] == [3, 1]
    assert root[0][1].get("name") == '2: <b>&"\ufffdx'
    assert "unknown-word" in root[0][1].findtext("failure")
    page = html.parse(str(pairs.folder / "r.html"))
    assert page.xpath("//tr/@class") == ["passed", "failed", "failed", "failed"]
    assert page.xpath("//bdi/text()")[1] == '<b>&"\\x01x'
    assert not page.xpath("//script | //*[@src or @href] | //td//b")


def test_workers_give_the_same_snapshot_and_go_on_after_a_time_limit(pairs):
    pairs.write("a.suite", "".join(f"{'a ' * n}\n" for n in range(1, 9)))
    pairs.update()
    before = pairs.read("a.suite.snap")
    pairs.write("a.suite", f"* {'a ' * 480}\n{pairs.read('a.suite')}")
    done = run(pairs.folder, "test", "--update", "--jobs", 2, "--time-limit", 1.5)
    assert done.returncode == 1
    assert "[limit]" in done.stdout
    assert done.stdout.endswith("1 failed, 8 passed\n")
    assert pairs.read("a.suite.snap") == before


def test_a_killed_update_resumes(pairs):
    pairs.write("a.suite", "a a a\n")
    pairs.write(
        "b.suite", "".join(f"{'a ' * (n % 3 + 1)}\n" for n in range(400))
    )  # More than a pipe holds.
    command = ["test", "--update", "--resume", "--jobs", "1", "--format", "json"]
    with subprocess.Popen(
        [sys.executable, "-m", "treewright", *command], stdout=subprocess.PIPE
    ) as first:
        seen = [first.stdout.readline().decode() for _ in range(12)]
        first.kill()
    assert not list(pairs.folder.glob("*.snap"))
    done = pairs.run(*command)
    assert done.out.startswith("".join(seen))  # Down to the seconds: these were not parsed again.
    assert [row["line"] for row in done.events("case")] == [1, *range(1, 401)]
    assert pairs.read("b.suite.snap").count("sentence:") == 3


def test_a_starred_line_that_fails_by_a_typo_gets_a_warning(project):
    project.copy("english", "* John lvoe Mary\n* John love Mary\n")
    status, out, _ = project.test()
    assert status == 0
    (warning,) = [line for line in out.splitlines() if "warning" in line]
    assert warning.startswith("english.suite:1: warning: it passes only as 'lvoe'")


def test_every_report_says_that_the_project_has_errors(project):
    project.copy("english", "John sleeps\n")
    project.write("english.mph", project.read("english.mph") + "broken [pos =\n")
    done = project.json("--junit", "r.xml", "--html", "r.html")
    (note,) = done.events("note")
    assert note["message"].startswith("the project has errors")
    assert etree.parse(project.folder / "r.xml").findtext(".//system-err") == note["message"]
    assert "the project has errors" in project.read("r.html")


@pytest.mark.parametrize("name", ["commands", "english", "frames", "french", "german"])
def test_the_examples_pass_without_a_remark(project, name):
    project.copy(name)
    status, out, err = project.test()
    assert (status, err) == (0, "")
    assert out.startswith("coverage       100.0%")


def test_a_jump_to_infinitely_many_parses_names_what_is_new(pairs):
    pairs.write("a.suite", "a a\n")
    pairs.update()
    pairs.write("g.rcg", pairs.read("g.rcg") + "S(X) -> S(X)\n")
    changes = pairs.json().failed["a a"]["changes"]
    assert [(each["kind"], each["what"]) for each in changes] == [
        ("changed", "count"),
        ("gained", "use"),
    ]
    assert changes[1]["message"] == "S(X1) -> S(X1)"


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["--semantics", "lov(j,m)"], "none has the predicate 'lov'; did you mean 'love'?"),
        (["--semantics", "love(j,m,k)"], "'love' takes 2 arguments"),
        (["--semantics", "love(j,m)"], "give all of its literals"),
        (["--length", 2, "-a", "ss"], "nothing in the grammar has the category 'ss'"),
    ],
)
def test_generating_nothing_comes_with_the_cause(project, arguments, hint):
    project.copy("english")
    status, out, err = project.run("generate", *arguments)
    assert (status, out) == (1, "")
    assert hint in err
