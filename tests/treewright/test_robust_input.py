import json
from pathlib import Path

import pytest
from lxml import etree

import treewright
from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project
from treewright.output.answers import Wanted, answer
from treewright.output.conllu_format import conllu_blocks
from treewright.output.dependency_formats import dependencies_xml
from treewright.output.text_format import TextFormat

EXAMPLES = Path(__file__).parents[2] / "examples"
MORE_LEMMAS = (
    lemma('"in front of"', "p", "pp")
    + lemma("in", "p", "pp")
    + lemma("of", "p", "pp")
    + lemma("front", "n", "name")
    + lemma("place", "n", "name")
    + lemma('"pomme de terre"', "n", "name")
)
MORE_FORMS = """\
"in front of" "in front of" [pos=p]
in in [pos=p]
of of [pos=p]
front front [pos=n; num=sg]
"In Salah" place [pos=n; num=sg]
"Front Royal" place [pos=n; num=sg]
royal place [pos=n; num=sg]
"St. Louis" place [pos=n; num=sg]
"pommes de terre" "pomme de terre" [pos=n; num=pl]
"""


@pytest.fixture
def project(tmp_path):
    return treewright.load(write_project(tmp_path, TREES, LEMMAS + MORE_LEMMAS, FORMS + MORE_FORMS))


@pytest.fixture(scope="module")
def english():
    return treewright.load(EXAMPLES / "english")


def with_rules(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return treewright.load(folder / name)


def told(result):
    return [(problem.severity, problem.code) for problem in result.problems]


def as_text(result):
    return TextFormat(None, Path.read_text, dependencies=True).result(result, 10, 0)


def test_each_parse_of_a_lattice_is_that_of_its_path(english):
    result = english.parse("John (sees | loves) (the man | Mary)", lattice=True)
    answer = result.to_json()
    assert (answer["count"], answer["paths"]) == (4, 4)
    assert answer["tokens"] == answer["parses"][0]["tokens"]
    for parse in answer["parses"]:
        sentence = " ".join(parse.pop("tokens"))
        assert [parse] == english.parse(sentence).to_json()["parses"]
        assert f": {sentence}\n" in as_text(result)


def test_without_the_switch_brackets_are_punctuation(project):
    assert project.parse("John (loves) Mary").to_json().keys().isdisjoint({"paths", "partial"})
    assert project.parse("(John | Mary) sleeps").count == 0


def test_paths_with_the_same_tokens_count_once(project):
    result = project.parse("(John | John,) (Sleeps | sleeps) (. | )", lattice=True)
    assert (result.paths, result.count) == (1, 1)


def test_a_million_paths(project):
    result = project.parse("John sleeps" + " with (John | Mary)" * 20, lattice=True)
    assert result.paths == 2**20
    assert result.count == 2**20 * project.parse("John sleeps" + " with John" * 20).count
    assert len(result.parses[result.count - 1].tokens) == 42


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("a (b (c) d", "column 3 of the lattice: this '(' is never closed"),
        ("é b) c", "column 4 of the lattice: this ')' closes nothing"),
        (r"a\b", "column 2 of the lattice: only"),
        ("a \\", "column 3 of the lattice: only"),
    ],
)
def test_a_slip_in_the_notation_has_its_column(project, text, start):
    result = project.parse(text, lattice=True, partial=True)
    assert (result.count, told(result), result.partial) == (0, [("error", "syntax")], None)
    assert result.problems[0].message.startswith(start)
    assert not result.repairs


def test_escapes_and_deep_nesting(tmp_path):
    project = with_rules(tmp_path, "g.cfg", "S -> '(' S ')' | '|' | a\n")
    assert project.parse(r"\( (\| | a) \)", lattice=True).count == 2
    assert project.parse("(" * 5000 + "a" + ")" * 5000, lattice=True).count == 1


@pytest.mark.parametrize(
    "text", ["(John|Mary) " * 501, "John|" * 2001, "(of|in|)" * 16 + "of" + "(of|in)" * 16]
)
def test_a_lattice_past_a_limit_has_no_count(project, text):
    result = project.parse(text, lattice=True)
    assert (result.count, told(result)) == (None, [("error", "limit")])


def test_an_unknown_word_costs_only_its_paths(project):
    result = project.parse("John (slepps | sleeps)", lattice=True)
    assert (result.count, told(result)) == (1, [("warning", "unknown-word")])
    assert result.problems[0].suggestions == ("sleeps",)
    result = project.parse("John (slepps | snores)", lattice=True)
    assert told(result) == [
        ("error", "unknown-word"),
        ("note", "nearest-path"),
        ("warning", "unknown-word"),
    ]


def test_a_lattice_is_explained_by_its_nearest_path(project):
    result = project.parse("(with | John) love (she | Mary)", lattice=True)
    assert result.tokens == ["John", "love", "Mary"]
    assert (result.problems[0].feature, result.problems[0].tokens) == ("num", (0, 1))
    assert next(iter(result.repairs)).new == "loves"
    assert as_text(result).split("\n\n")[1].startswith("note: none of the 4 paths parses")


def test_both_uses_of_a_range_lie_on_one_path(tmp_path):
    rules = "S(X) -> A(X) B(X)\nA(a X) -> A(X)\nA(a) -> eps\nB(b X) -> B(X)\nB(b) -> eps\n"
    project = with_rules(tmp_path, "g.rcg", rules)
    assert project.parse("(a | b)" * 3, lattice=True).count == 0
    result = project.parse("(a | b)" * 11, lattice=True)
    assert result.count is None
    assert "2,048 paths, more than 1,024" in result.problems[0].message
    cover = project.parse("a a x b", partial=True).partial
    assert [(c.start, c.end, c.category) for c in cover.constituents] == [(0, 2, "A"), (3, 4, "B")]


def test_a_lattice_has_an_rcg_but_no_forest_to_write(project):
    result = project.parse("John (sleeps | loves Mary)", lattice=True)
    assert {"word_sleeps(sleeps)", "word_loves(loves)"} <= set(result.export_rcg().split())
    with pytest.raises(treewright.TreewrightError, match="forest of a lattice"):
        result.export_forest()


def test_a_multi_word_form_competes_with_its_words(project):
    result = project.parse("John sleeps in front of Mary.")
    assert result.tokens == ["John", "sleeps", "in", "front", "of", "Mary"]
    (whole,) = (n for n, p in enumerate(result.parses) if "(p in front of)" in p.derived)
    assert result.count == 1 + project.parse("John sleeps with John with Mary").count
    (block,) = conllu_blocks(result, range(whole, whole + 1), 1)
    rows = [line.split("\t") for line in block.splitlines()[4:-1]]
    assert [(row[1], row[2], row[6], row[7]) for row in rows] == [
        ("in", "in front of", "2", "vp"),
        ("front", "_", "3", "fixed"),
        ("of", "_", "3", "fixed"),
        ("Mary", "Mary", "3", "np"),
    ]


@pytest.mark.parametrize(
    ("sentence", "count"),
    [
        ("Pommes de terre love John.", 1),
        ("St. Louis sleeps", 1),
        ("In Salah sleeps", 1),
        ("John In front of Mary sleeps", 3),
        ("Front Royal sleeps", 1),
        ("front royal sleeps", 0),
        ("Front sleeps", 1),
    ],
)
def test_capitals_and_punctuation_in_multi_word_forms(project, sentence, count):
    assert project.parse(sentence).count == count
    assert project.parse(f"{sentence} | with", lattice=True).count == count


def test_multi_word_forms_in_explanations(project):
    clash = project.parse("pommes de terre sleeps").problems[0]
    assert "'pommes de terre' has num=pl" in clash.message
    assert clash.tokens == (0, 1, 2, 3)
    (unknown,) = project.parse("pommes de terre love terre").problems
    assert unknown.message.startswith("'terre' has no form entry, and is only a part of 'pommes de")
    assert unknown.tokens == (4,)
    (pieces,) = project.parse("pommes de terre love").problems
    assert "needs an np after 'love'" in pieces.message


def test_multi_word_forms_are_checked_converted_and_laid_out(project):
    assert {(p.severity, p.code) for p in project.check()} == {("note", "nonstandard")}
    folder = project.root
    xml = treewright.convert(folder / "en.mph", folder / "forms.xml")
    assert '<morph lex="St. Louis" >' in xml
    text = treewright.convert(folder / "forms.xml", folder / "en.mph")
    assert '"pommes de terre"  "pomme de terre"' in text
    assert treewright.convert(folder / "en.mph") == xml
    assert run(folder, "format", "en.mph").returncode == 0
    assert treewright.convert(folder / "en.mph") == xml
    from_xml = treewright.load(folder, morphs=folder / "forms.xml")
    assert from_xml.parse("pommes de terre love St. Louis").count == 1


def test_a_quote_without_a_blank_is_still_a_word(tmp_path):
    (tmp_path / "a.mph").write_text('" " [pos=q]\n"a" a [pos=n]\n"a b"\n  c [pos=n; x=]\n')
    xml = treewright.convert(tmp_path / "a.mph")
    assert [line.strip() for line in xml.splitlines() if "<morph " in line] == [
        '<morph lex="&quot;" >',
        '<morph lex="&quot;a&quot;" >',
        '<morph lex="a b" >',
    ]


def test_a_partial_parse_keeps_the_count_and_the_explanation(english):
    sentence = "John sees Mary blorp the man"
    result = english.parse(sentence, partial=True)
    assert (result.count, result.problems) == (0, english.parse(sentence).problems)
    cover = json.loads(json.dumps(result.to_json()))["partial"]
    assert cover["gaps"] == [3]
    first, second = cover["constituents"]
    whole = english.parse("John sees Mary").to_json()["parses"][0]
    assert first == {"start": 0, "end": 3, "category": "s"} | whole
    assert (second["start"], second["end"], second["derived"]) == (4, 6, "(np (d the) (n man))")
    assert "over 5 of 6 tokens\n  [s John sees Mary] blorp [np the man]" in as_text(result)
    assert english.parse("John sees Mary", partial=True).partial is None


def formatted(result, kind, most=10):
    """The document, and the notes."""
    wanted = Wanted(kind, None, False, most, 0, 10, False, False, ".", None, False)
    pieces = list(answer(result, 1, wanted, Path.read_text))
    return ["".join(text for own, text in pieces if own == part) for part in ("data", "note")]


@pytest.mark.parametrize("kind", ["html", "svg", "latex"])
def test_drawn_formats_show_the_cover(english, kind):
    result = english.parse("x<&y John sees Mary blorp the man", partial=True)
    document, _ = formatted(result, kind)
    assert "2 constituents over 5 of 7 tokens" in document
    assert "Constituent 2" in document
    assert "x<&y" not in document
    assert "see(" in document
    counted, _ = formatted(result, kind, most=0)
    assert ("s John sees Mary" in counted, "Constituent" in counted) == (True, False)


def test_formats_without_a_place_for_the_cover_say_so(english):
    result = english.parse("a--b the man", partial=True)
    document, note = formatted(result, "xml")
    root = etree.fromstring(document.encode())
    assert not root.findall("*")
    assert "[np the man]" in root[-1].text
    assert "[np the man]; the XML has no place for its trees" in note
    document, note = formatted(result, "conllu")
    assert (document, "[np the man]; CoNLL-U has no place" in note) == ("", True)


@pytest.mark.parametrize(
    ("sentence", "reason"),
    [("", "there is no token"), ("blorp", "no part of the sentence is a constituent")],
)
def test_a_cover_without_constituents(english, sentence, reason):
    assert as_text(english.parse(sentence, partial=True)).endswith(f"No partial parse: {reason}")


def test_the_features_of_a_constituent_unify(project):
    cover = project.parse("pommes de terre sleeps", partial=True).partial
    assert [each.derived for each in cover.constituents] == ["(np (n pommes de terre))"]
    assert cover.gaps == [3]


def test_the_longest_constituent_first_is_not_always_best(tmp_path):
    project = with_rules(tmp_path, "g.cfg", "S -> A A\nA -> a b c\nB -> a b\nC -> c d\n")
    cover = project.parse("a b c d", partial=True).partial
    assert [each.derived for each in cover.constituents] == ["(B a b)", "(C c d)"]


def test_a_partial_parse_in_xtag(grammars):
    xtag = treewright.load(grammars / "xtag", grammar=grammars / "xtag/expected/grammar.xml.gz")
    cover = xtag.parse("Yossarian sleeps blorp Milo sold a cake", partial=True).partial
    assert [(c.start, c.end, c.category) for c in cover.constituents] == [(0, 2, "s"), (3, 7, "s")]


def test_every_format_has_the_words_of_each_path(project):
    text = "John (sleeps | loves St. Louis)"

    def written(*flags):
        return run(project.root, "parse", "--lattice", text, *flags).stdout

    assert "# text = John loves St. Louis\n" in written("--format", "conllu")
    assert ">St. Louis<" in written("--format", "html")
    assert 'form="Louis"' in dependencies_xml(project.parse(text, lattice=True), range(2))
