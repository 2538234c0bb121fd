import json

import pytest

import treewright
from parser_core import repairs
from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project
from treewright.editing.repairs import edit_of
from treewright.project.workspace import Workspace


def found(folder, sentence, lemmas="", forms=""):
    write_project(folder, TREES, LEMMAS + lemmas, FORMS + forms)
    return list(treewright.load(folder).parse(sentence).repairs)


def applied(folder, repair):
    span, new = edit_of(Workspace(), repair)
    lines = (folder / "en.lex").read_text().splitlines(keepends=True)
    start, end = (
        len("".join(lines[: line - 1])) + column - 1 for line, column in (span[1:3], span[3:])
    )
    text = "".join(lines)
    (folder / "en.lex").write_text(text[:start] + new + text[end:])
    return (folder / "en.lex").read_text().removeprefix(LEMMAS)


def test_another_form_of_the_lemma(tmp_path):
    (repair,) = found(tmp_path, "John love Mary")
    assert (repair.kind, repair.token, repair.new, repair.count) == ("form", 1, "loves", 1)


def test_only_the_near_forms_that_parse_replace_an_unknown_one(tmp_path):
    assert [repair.new for repair in found(tmp_path, "John lovez Mary")] == ["loves"]


def test_another_family_even_for_one_that_does_not_exist(tmp_path):
    (repair,) = found(tmp_path, "John runs", lemma("run", "v", "nope"), "runs run [pos=v]")
    assert (repair.kind, repair.old, repair.new) == ("family", "nope", "n0V")
    assert applied(tmp_path, repair) == lemma("run", "v", "n0V")


@pytest.mark.parametrize(
    ("field", "before", "after"),
    [
        ("filters", "passive=+", ""),
        ("filters", "passive=+, x=y", "x=y"),
        ("filters", "x=y , passive=+", "x=y"),
        ("equations", "\nSubj -> top.num=pl\nObj -> top.num=sg", "\nObj -> top.num=sg"),
        ("equations", "Nobody -> num=pl", ""),
    ],
)
def test_dropping_one_constraint(tmp_path, field, before, after):
    lemmas = lemma("see", "v", "n0Vn1", **{field: before})
    (repair,) = found(tmp_path, "John sees Mary", lemmas, "sees see [pos=v]")
    assert repair.kind == field.removesuffix("s")
    assert applied(tmp_path, repair) == lemma("see", "v", "n0Vn1", **{field: after})
    assert treewright.load(tmp_path).parse("John sees Mary").count == repair.count == 1


def test_a_change_that_mends_only_one_of_two_faults_is_no_repair(tmp_path):
    assert found(tmp_path, "John love she") == []


def test_a_family_must_serve_every_use_of_its_lemma(tmp_path):
    trees = "a: (s x<> t!)\nb: (t x<>)\nc: (u x<>)"
    write_project(tmp_path, trees, lemma("w", "x", "c"), "w w [pos=x]")
    assert list(treewright.load(tmp_path).parse("w w").repairs) == []


def test_a_limit_is_not_passed_over_in_silence(tmp_path, monkeypatch):
    found(tmp_path, "John")
    assert treewright.load(tmp_path).parse("John love Mary").repairs.complete
    monkeypatch.setattr(repairs, "MAX_TRIALS", 0)
    assert not treewright.load(tmp_path).parse("John love Mary").repairs.complete


def test_parse_gives_them_for_one_sentence_and_for_a_batch_on_request(tmp_path):
    found(tmp_path, "John")
    assert "write 'loves' for 'love'" in run(tmp_path, "parse", "John love Mary").stdout
    batch = ["parse", "--format", "json", "-b", "-"]
    assert "repairs" not in json.loads(run(tmp_path, *batch, input="John love Mary").stdout)
    answer = json.loads(run(tmp_path, *batch, "--repairs", input="John love Mary").stdout)
    assert [(each["sentence"], each["count"]) for each in answer["repairs"]] == [
        ("John loves Mary", 1)
    ]


def test_xtag_mary_might_sleep(grammars):
    project = treewright.load(grammars / "xtag", grammar=grammars / "xtag/expected/grammar.xml.gz")
    first = next(iter(project.parse("Mary might sleep").repairs))
    assert first.message == "give 'might' the family betaVv instead of betaVs"
