"""What can go wrong between a lemma, its lexical frame and its trees."""

import shutil
from pathlib import Path

import pytest

import treewright
from support.commands import run
from support.lexicons import lemma

EXAMPLE = Path(__file__).parents[3] / "examples/frames"


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path / "p", ignore=shutil.ignore_patterns("*.toml"))
    return tmp_path / "p"


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def written_at(span):
    line = Path(span.file).read_text().split("\n")[span.line - 1]
    return line[span.column - 1 : span.end_column - 1]


@pytest.mark.parametrize(
    ("old", "new", "name", "sentence", "cause"),
    [
        ("[tool, kind", "[tool & food, kind", "Fork", "the fork flies", "'food tool -> -'"),
        ("[eating]", "[eating, theme: food]", "Eat", "Ada eats the fork", "theme : food'"),
    ],
)
def test_a_frame_without_a_solution_gives_no_reading(folder, old, new, name, sentence, cause):
    edit(folder / "frames.mg", old, new)
    project = treewright.load(folder)
    result = project.parse(sentence)
    (problem,) = result.problems
    assert result.count == 0
    assert f"the class '{name}' has no frame" in problem.message
    assert cause in problem.message
    assert [written_at(place.span) for place in problem.related] == [name]
    (dead,) = (each for each in project.check() if each.span.file.endswith("words.lex"))
    assert (dead.code, written_at(dead.span)) == ("dead-entry", name)
    assert cause in dead.message
    shown = run(folder, "show", name)
    assert cause in shown.stdout + shown.stderr
    assert project.parse("Ada walks").count == 1


@pytest.mark.parametrize(
    ("old", "new", "name", "said"),
    [
        ("fork] };\n  <iface>{ [i=?X] }", "fork] };\n  <iface>{ [e=?X] }", "Fork", "has 'e' in"),
        ("fork] };\n  <iface>{ [i=?X] }", "fork] }", "Fork", "has no interface"),
        ("?Y] };\n  <iface>{ [e=?E, i=?Y] }", "?Y] } *= [e=?E, j=?Y]", "To", "has 'j' in"),
    ],
)
def test_a_frame_that_no_tree_takes_up(folder, old, new, name, said):
    edit(folder / "frames.mg", old, new)
    (problem,) = (
        each for each in treewright.load(folder).check() if each.code != "unknown-feature"
    )
    assert (problem.code, written_at(problem.span)) == ("unlinked-frame", name)
    assert said in problem.message


def test_what_the_call_gives_a_frame_needs_no_tree(folder):
    edit(folder / "frames.mg", "?X[person, name: ada] }", "?X[person, name: ?E] } *= [e=?E]")
    edit(folder / "frames.mg", "class Ada\ndeclare ?X", "class Ada\ndeclare ?X ?E")
    edit(folder / "words.lex", "*SEM: Ada", "*SEM: Ada[e=ada]")
    assert treewright.load(folder).check() == []


@pytest.mark.parametrize("name", ["trees.mg", "trees.xml"])
def test_a_grammar_is_no_file_of_lexical_frames(folder, name):
    assert run(folder, "compile", "trees.mg", "-o", "trees.xml").returncode == 0
    with pytest.raises(treewright.TreewrightError, match="but this is a grammar"):
        treewright.load(folder, frames=folder / name).parse("Ada flies")


def test_a_parsers_output_is_no_grammar(folder):
    assert run(folder, "compile", "trees.mg", "-o", "trees.xml").returncode == 0
    (folder / "trees.mg").unlink()
    files = "-g", "trees.xml", "-l", "words.lex", "-m", "words.mph", "-f", "frames.mg", "-a", "s"
    for name, sentence in (("some.xml", "Ada walks"), ("none.xml", "Ada flies")):
        run(folder, "tulipa", *files, "-xg", "-s", sentence, "-o", name)
        assert "<grammar" in (folder / name).read_text()
    with pytest.raises(treewright.TreewrightError, match="a parser's output"):
        treewright.load(folder, grammar=folder / "some.xml").parse("Ada walks")
    assert treewright.load(folder).parse("Ada walks").count == 1


def test_a_word_is_shown_with_each_of_its_frames(folder):
    shown = run(folder, "show", "eats").stdout
    assert "activity & eating & event" in shown
    assert "theme  <3>[food & thing]" in shown
    _, first, second = run(folder, "show", "with").stdout.split("frame With_")
    assert ("instrument" in first, "companion" in first) == (True, False)
    assert ("instrument" in second, "companion" in second) == (False, True)


@pytest.mark.parametrize(
    ("sentence", "types"),
    [
        ("A B C it", "abc"),
        ("C A B it", "abc"),
        ("AB C it", "abc"),
        ("AB D it", "ad"),
        ("AB E it", "be"),
    ],
)
def test_each_type_of_a_clash_has_its_own_origin(tmp_path, sentence, types):
    (tmp_path / "g.mg").write_text(
        "frame-constraints = {a b c -> -, a d -> -, b e -> -}\n"
        "class n { <syn>{ node (mark=anchor) [cat=n] } }\n"
        "class a declare ?X { <syn>{ node [cat=n, i=?X] {\n"
        "  node (mark=anchor) [cat=a] node (mark=foot) [cat=n, i=?X] } } *= [i=?X] }\n"
        "value n value a\n"
    )
    classes = "".join(
        f"class {n} declare ?X {{ <frame>{{ ?X[{n.lower()}] }} *= [i=?X] }}\nvalue {n}\n"
        for n in "ABCDE"
    )
    (tmp_path / "f.mg").write_text(f"{classes}class AB {{ A[]; B[] }}\nvalue AB\n")
    words = [*"ABCDE", "AB"]
    lemmas = "".join(lemma(word, "a", "a", sem=word) for word in words)
    (tmp_path / "w.lex").write_text(lemmas + lemma("it", "n", "n"))
    (tmp_path / "w.mph").write_text("".join(f"{w} {w} [pos=a]\n" for w in words) + "it it [pos=n]")
    problem = treewright.load(tmp_path, axiom="n").parse(sentence).problems[0]
    for places in (problem.related, problem.clash.path):
        said = [(written_at(each.span), each.message) for each in places]
        assert all(any(at == t and f"the type {t}" in text for at, text in said) for t in types)
    assert all(f"the type {t} (class {t.upper()})" in problem.message for t in types)
