import gzip
import json
import os

import pytest
from lxml import etree

from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project


@pytest.fixture
def folder(tmp_path):
    return write_project(tmp_path, TREES, LEMMAS, FORMS)


def parsed(folder, *arguments, **options):
    done = run(folder, "parse", "--format", "json", *arguments, **options)
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_a_parse_is_drawn(folder):
    done = run(folder, "parse", "John sleeps")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("John sleeps: 1 parse\n")
    assert "┴" in done.stdout


def test_a_clash_is_underlined_on_both_lines(folder):
    done = run(folder, "parse", "John love Mary")
    assert done.returncode == 1
    assert "en.mph:1:19: num=sg" in done.stdout
    assert "      love love [pos=v; num=pl]\n                        ^^^^^^\n" in done.stdout


def test_json_of_a_parse(folder):
    (answer,) = parsed(folder, "John sleeps.")
    assert answer["tokens"] == ["John", "sleeps"]
    assert (answer["count"], answer["count_text"], answer["problems"]) == (1, "1", [])
    (parse,) = answer["parses"]
    assert parse["derived"] == "(s (np (n John)) (vp (v sleeps)))"
    (subject,) = parse["derivation"]["children"]
    assert subject == {
        "tree": "name_3",
        "family": "name",
        "token": 0,
        "word": "John",
        "operation": "subst",
        "address": "1",
        "children": [],
    }


def test_json_of_a_clash_has_places_relative_to_the_working_directory(folder):
    (answer,) = parsed(folder.parent, "-p", folder.name, "John love Mary")
    (problem,) = answer["problems"]
    place = problem["related"][1]
    assert (problem["feature"], problem["tokens"]) == ("num", [0, 1])
    assert place["file"] == f"{folder.name}/en.mph"
    assert [place[key] for key in ("line", "column", "end_line", "end_column")] == [4, 19, 4, 25]


def test_max_and_offset_page_through_one_order_on_every_run(folder):
    def page(seed, *arguments):
        environment = os.environ | {"PYTHONHASHSEED": seed}
        (answer,) = parsed(
            folder, "John loves Mary" + " with Mary" * 3, *arguments, env=environment
        )
        assert answer["count"] == 14
        return answer["parses"]

    assert page("1") + page("2", "--offset", 10) == page("3", "--max", 99)
    assert page("1", "--max", 0) == []


def test_a_batch_answers_each_line_and_succeeds(folder):
    (folder / "s.txt").write_bytes("John sleeps\r\n\r\nMary zzz\r\nsleeps\r\n".encode("utf-16"))
    assert [answer["count"] for answer in parsed(folder, "-b", "s.txt")] == [1, 0, 0]
    assert run(folder, "parse", "-b", "-", input="zzz\n").returncode == 0


@pytest.mark.parametrize("kind", ["xml", "svg"])
def test_words_stay_text_in_markup(folder, kind):
    (folder / "en.mph").write_text(FORMS + 'R&"é John [pos=n]', encoding="utf-8")
    (folder / "s.txt").write_text('R&"é sleeps\n<b>\x01</b>', encoding="utf-8")
    for arguments in (['R&"é sleeps'], ["-b", "s.txt"]):
        root = etree.fromstring(run(folder, "parse", "--format", kind, *arguments).stdout.encode())
        assert 'R&"é' in root.xpath("//text() | //@value")


def test_verbose_logs_each_stage(folder):
    done = run(folder, "parse", "-v", "--max", 0, "John sleeps")
    assert done.stdout == "John sleeps: 1 parse\n"
    for stage in ("tokens", "anchoring", "polarity", "RCG", "chart", "unification"):
        assert stage in done.stderr


def test_a_broken_entry_costs_only_itself(folder):
    (folder / "en.lex").write_text(lemma("x", "v", "n0V", filters="a =") + LEMMAS)
    done = run(folder, "parse", "--max", 0, "John sleeps")
    assert (done.returncode, done.stderr.count("\n")) == (0, 1)
    assert "treewright check" in done.stderr


def test_check_prints_problems_and_fails_only_on_errors(folder):
    assert run(folder, "check").returncode == 0
    (folder / "en.mph").write_text(FORMS + "x y [pos=n]")
    assert run(folder, "check").returncode == 0
    (folder / "en.lex").write_text(LEMMAS.replace("n0Vn1", "n0vn1"))
    done = run(folder, "check", "en.lex")
    assert done.returncode == 1
    assert done.stdout.startswith("en.lex:35:7: error: ")
    assert done.stdout.endswith("did you mean 'n0Vn1'? [unknown-family]\n")
    listed = json.loads(run(folder, "check", "--format", "json").stdout)
    assert [problem["code"] for problem in listed] == ["unknown-family", "unknown-lemma"]


def test_a_file_without_a_grammar_still_gets_its_own_checks(tmp_path):
    (tmp_path / "a.lex").write_text(LEMMAS + lemma("with", "p", "pp"))
    assert "[duplicate-entry]" in run(tmp_path, "check", "a.lex").stdout


@pytest.mark.parametrize("flag", ["-g", "-l", "-m"])
@pytest.mark.parametrize(
    "fault", ["missing", "empty", "truncated", "gzip", "binary", "wrong", "prose"]
)
def test_a_bad_file_gets_one_line(folder, flag, fault):
    xml = (folder / "grammar.xml").read_bytes()
    contents = {
        "empty": b"",
        "truncated": xml[:500],
        "gzip": gzip.compress(xml)[:100],
        "binary": bytes(range(256)),
        "wrong": (FORMS if flag == "-l" else LEMMAS).encode(),
        "prose": b"Dear reader,\nthis is a letter.\n",
    }
    (folder / "sub").mkdir()
    if fault in contents:
        (folder / "sub/bad").write_bytes(contents[fault])
    for command in (["parse", "John sleeps"], ["check"]):
        done = run(folder, *command, flag, "sub/bad")
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
        assert done.stderr.startswith("sub/bad")


def test_nothing_to_work_on(tmp_path):
    for command in (["parse", "a"], ["check"], ["convert", "x.lex"], ["parse", "-b", "."]):
        done = run(tmp_path, *command)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)


def test_convert_goes_both_ways(folder):
    assert run(folder, "convert", "en.lex", "-o", "en.xml").returncode == 0
    (folder / "en.lex").write_text(run(folder, "convert", "en.xml").stdout)
    assert run(folder, "convert", "en.lex").stdout == (folder / "en.xml").read_text()


def test_convert_refuses_errors_and_leaves_the_old_file(folder):
    (folder / "en.xml").write_text("old")
    (folder / "en.mph").write_text(FORMS + "broken [pos=")
    before = sorted(folder.iterdir())
    done = run(folder, "convert", "en.mph", "-o", "en.xml")
    assert done.returncode == 1
    assert done.stderr.startswith("en.mph:9:")
    assert ((folder / "en.xml").read_text(), sorted(folder.iterdir())) == ("old", before)


@pytest.mark.parametrize("output", ["en.lex", "nowhere/en.xml", "."])
def test_convert_cannot_write_there(folder, output):
    done = run(folder, "convert", "en.lex", "-o", output)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert (folder / "en.lex").read_text() == LEMMAS


def test_the_deepest_derivation_has_its_json(tmp_path):
    write_project(tmp_path, "a: (s a' s!)\nb: (s b')", "", "")
    done = run(tmp_path, "parse", "--format", "json", "a " * 499 + "b")
    assert (done.returncode, done.stdout.count('"tree"')) == (0, 500)


@pytest.mark.parametrize(("kind", "sign"), [("html", "<svg"), ("latex", r"\begin{forest}")])
def test_documents_of_parses(folder, kind, sign):
    done = run(folder, "parse", "--format", kind, "John sleeps")
    assert done.returncode == 0
    assert "sleeps" in done.stdout.partition(sign)[2]


def test_the_svg_of_a_failure_draws_the_trees_that_clash(folder):
    done = run(folder, "parse", "--format", "svg", "John love Mary")
    texts = etree.fromstring(done.stdout.encode()).xpath("//text()")
    assert {"John", "love"} <= set(texts)
