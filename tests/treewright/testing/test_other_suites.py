import gzip

import pytest

from treewright.testing.reading import entries

RELATIONS = """\
run:
  i-input :string

item:
  i-id :integer :key  # unique
  i-wf :integer
  i-input :string
"""


@pytest.fixture
def profile(pairs):
    pairs.write("p/relations", RELATIONS)
    pairs.write("p/item", "1@1@a a\n2@0@*b\n3@2@c\n")
    return pairs


@pytest.mark.parametrize("name", ["p", "p/item", "p/relations"])
def test_a_profile_is_named_by_its_folder_or_a_file(profile, name):
    done = profile.json(name, "--update")
    assert [(row["line"], row["sentence"], row["status"]) for row in done.events("case")] == [
        (1, "a a", "passed"),
        (2, "b", "passed"),
        (3, "c", "skipped"),
    ]
    assert "sentence: a a\n" in profile.read("p/item.snap")


def test_a_packed_profile_keeps_its_snapshot(profile):
    profile.update("p")
    for path in (profile.folder / "p/item", profile.folder / "p/relations"):
        path.with_suffix(".gz").write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
    (suite,) = profile.json("p").events("suite")
    assert (suite["passed"], suite["unrecorded"], bool(suite["snapshot"])) == (2, 0, True)


def test_escapes_and_broken_rows(profile):
    profile.write("p/item", "1@1@x\\sy\\nz \\\\s % => 2\n\n2@1@a@b\n3@yes@a\n4@1@\n")
    first, *broken = entries(profile.folder / "p/item")
    assert (first.sentence, first.expected) == ("x@y z \\s % => 2", None)
    assert [(each.span.line, each.message[:14]) for each in broken] == [
        (3, "a row has 3 fi"),
        (4, "i-wf is 'yes',"),
        (5, "this row has n"),
    ]


@pytest.mark.parametrize("between", ["", "@@@"])
def test_the_usual_columns_need_no_relations(pairs, between):
    pairs.write("english.item", f"1@lab@formal@none@1@S@a b{between}@0@2@@me@1996\n")
    (case,) = entries(pairs.folder / "english.item")
    assert (case.sentence, case.expected) == ("a b", 0)


def test_columns_are_never_guessed(profile):
    profile.write("p/relations", "item:\n  i-id :integer\n")
    assert "no relation 'item' with a column 'i-input'" in profile.test("p").err
    (profile.folder / "p/relations").unlink()
    assert "no 'relations' file beside it" in profile.test("p").err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_plain_list(tmp_path, encoding):
    path = tmp_path / "list.txt"
    path.write_bytes("# title\r\n\r\n50 % de l'été\r*b\r\nc".encode(encoding))
    found = [(case.span.line, case.sentence, case.expected) for case in entries(path)]
    assert found == [(3, "50 % de l'été", None), (4, "b", 0), (5, "c", None)]
