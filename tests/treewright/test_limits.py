"""Past a limit, the real command refuses and names the setting, in little memory and time."""

import gzip
import json
import sys

import pytest

import treewright
from parser_core.limits import DEFAULTS, Limits
from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project
from support.savings import EXAMPLES
from treewright.project.workspace import Workspace

resource = pytest.importorskip("resource", reason="the caps are those of POSIX")
CATALAN = "S(X Y) --> S(X) S(Y)\nS(a) --> eps\n"


def capped(folder, *arguments):
    def cap():
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (450_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    done = run(folder, *arguments, preexec_fn=cap)
    assert done.returncode in (0, 1, 2)
    return done.stdout + done.stderr


def write(folder, files, **limits):
    lines = "".join(f"{name} = {value}\n" for name, value in limits.items())
    for name, text in (files | {"treewright.toml": f"[limits]\n{lines}"}).items():
        (folder / name).write_text(text, "utf-8")
    return folder


def refuses(setting, output):
    return f"(the limit '{setting}', which [limits] in treewright.toml can raise)" in output


def test_a_huge_file_is_not_read(tmp_path):
    with (write_project(tmp_path, TREES, LEMMAS, FORMS) / "en.mph").open("ab") as file:
        file.truncate(600_000_000)
    assert refuses("file_size", capped(tmp_path, "parse", "John sleeps"))


def test_a_small_file_that_unpacks_to_a_huge_one(tmp_path):
    (tmp_path / "g.xml.gz").write_bytes(gzip.compress(b"<grammar>" + b" " * 10**7) * 60)
    assert refuses("file_size", capped(tmp_path, "parse", "-g", "g.xml.gz", "a"))


def test_input_without_an_end(tmp_path):
    write(write_project(tmp_path, TREES, LEMMAS, FORMS), {}, file_size=5)
    assert refuses("file_size", capped(tmp_path, "parse", "-l", "/dev/zero", "John sleeps"))


def nested(depth):
    value = "[a=" * depth + "b" + "]" * depth
    tree = "node [cat=s] { node (mark=anchor) [cat=v] }"
    smg = "node S : [cat: s]; node V : [cat: v, type: anchor]; S >> V;"
    words = {"a.lex": lemma("go", "v", "f"), "a.mph": "go go [pos=v]"}
    plain = words | {"g.mg": f"class f {{ <syn> {{ {tree} }} }}\nvalue f"}
    return {
        "xmg": words | {"g.mg": f"class f {{ <syn> {{ {tree} }} *= {value} }}\nvalue f"},
        "smg": words
        | {"g.smg": f"class f {{ {smg} desc.ht = value({value.replace('=', ':')}); }}"},
        "filters": plain | {"a.lex": lemma("go", "v", "f", filters=value[1:-1])},
    }


@pytest.mark.parametrize("kind", nested(1))
def test_nesting(tmp_path, kind):
    project = treewright.load(write(tmp_path, nested(DEFAULTS.nesting - 5)[kind]))
    assert project.parse("go").to_json()["count"] == 1
    assert refuses("nesting", capped(write(tmp_path, nested(20_000)[kind]), "check"))
    write(tmp_path, nested(900)[kind])
    assert any(refuses("nesting", problem.message) for problem in project.check())
    assert ": 1 parse" in capped(write(tmp_path, {}, nesting=1000), "parse", "go")


@pytest.mark.parametrize("suffix", [".mg", ".mph"])
def test_include_depth(tmp_path, suffix):
    files, name = nested(1)["xmg"], {".mg": "g.mg", ".mph": "a.mph"}[suffix]
    (tmp_path / "parts").mkdir()
    chain = {f"parts/{n}{suffix}": f"include {n + 1}{suffix}\n" for n in range(1100)}
    files |= chain | {f"parts/1100{suffix}": files[name], name: f"include parts/0{suffix}\n"}
    assert refuses("include_depth", capped(write(tmp_path, files, include_depth=50), "check"))
    assert treewright.load(write(tmp_path, {})).parse("go").count == 1


def test_trees_per_family(tmp_path):
    def grammar(choices):
        either = "".join(f"; {{ ?S = [f{n}=a] | ?S = [f{n}=b] }}" for n in range(choices))
        tree = "<syn> { node [cat=s, top=?S] { node (mark=anchor) [cat=v] } }"
        return {"g.mg": f"class f declare ?S {{ {tree}{either} }}\nvalue f"}

    write(tmp_path, nested(1)["xmg"] | grammar(40), trees_per_family=2000)
    assert refuses("trees_per_family", capped(tmp_path, "parse", "go"))
    project = treewright.load(write(tmp_path, grammar(4), trees_per_family=15))
    assert refuses("trees_per_family", project.parse("go").problems[0].message)
    write(tmp_path, {}, trees_per_family=16)
    assert project.parse("go").count == 16


def test_sentence_length(tmp_path):
    write(tmp_path, {"g.cfg": "S -> a S | a\n", "long": "a " * 200_000})
    assert refuses("sentence_length", capped(tmp_path, "parse", "-b", "long"))
    project = treewright.load(write(tmp_path, {}, sentence_length=600))
    assert project.parse("a " * 600).count == 1
    assert refuses("sentence_length", project.parse("a " * 601).problems[0].message)


@pytest.mark.parametrize(("setting", "value"), [("seconds", 0.05), ("memory", 20)])
@pytest.mark.parametrize("kind", ["chart", "top-down", "trees"])
def test_time_and_memory(tmp_path, kind, setting, value):
    sentence = "a " * 450
    if kind == "trees":
        write_project(tmp_path, TREES, LEMMAS, FORMS)
        sentence = "John loves Mary" + " with John" * 240
    else:
        copying = "S(X Y) --> S(X) S(Y) S(X)\n" * (kind == "top-down")
        write(tmp_path, {"g.rcg": CATALAN + copying})
    write(tmp_path, {"batch": sentence}, **{setting: value})
    answer = json.loads(capped(tmp_path, "parse", "--format", "json", sentence))
    assert answer["count"] is None
    assert refuses(setting, answer["problems"][0]["message"])


def test_workers_hold_to_the_limits(tmp_path):
    write(tmp_path, {"g.rcg": CATALAN, "batch": "a a a\n" * 3}, sentence_length=2)
    assert capped(tmp_path, "parse", "-b", "batch", "-j", "2").count("'sentence_length'") == 3


def test_memory_that_runs_out_before_its_limit_is_an_answer_too(tmp_path):
    write(tmp_path, {"g.rcg": CATALAN}, memory=100_000)
    if sys.platform == "linux":
        assert "the memory ran out" in capped(tmp_path, "parse", "a " * 500)


def test_each_project_has_its_own(tmp_path):
    strict = treewright.load(write(tmp_path, {"g.rcg": CATALAN}, sentence_length=1))
    usual = treewright.load(EXAMPLES / "english")
    assert [strict.parse("a a").count, usual.parse("John sleeps").count] * 2 == [None, 1] * 2
    assert strict.parse("a a").count is None


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("limits = 3", "must be a table"),
        ("[limits]\nmemory = 0", "'memory' must be a whole number above 0"),
        ("[limits]\nseconds = nan", "'seconds' must be a number"),
        ("[limits]\nnesting = 5000", "at most 1,000"),
        ("[limits]\nsecond = 1", "did you mean 'seconds'?"),
        ("[limits]\naxiom = 's'", "'axiom' must stand before '[limits]'"),
        ("seconds = 1", "belongs under a line '[limits]'"),
    ],
)
def test_a_bad_limit_is_named_at_its_line(tmp_path, text, said):
    (tmp_path / "treewright.toml").write_text(text)
    [problem] = Workspace().check(tmp_path)
    assert said in problem.message
    assert problem.span.line == text.count("\n") + 1


def test_the_manual_states_each_limit():
    page = (EXAMPLES.parent / "docs" / "limits.md").read_text("utf-8")
    assert all(f"| `{name}` | {getattr(DEFAULTS, name):,} " in page for name in Limits._fields)
