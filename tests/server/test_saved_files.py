"""Edits to files that the editor has not opened keep their encoding and line ends."""

import pytest

from support.desk import Desk
from support.lexicons import FORMS, LEMMAS, TREES, write_project
from treewright_server.analysis import Analysis
from treewright_server.jobs.fixes import quick_fixes
from treewright_server.jobs.renaming import Request, rename


def fixes_with(folder, lemmas):
    write_project(folder, TREES, "", FORMS + "naps nap [pos=v]\n")
    (folder / "en.lex").write_bytes(lemmas)
    found = quick_fixes(Analysis("utf-16"), folder / "en.mph", (8, 6), (8, 6))
    return next(fix for fix in found if fix.title.startswith("Add the lemma"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_fix_has_the_line_ends_of_its_file(tmp_path, encoding, end):
    fix = fixes_with(tmp_path, LEMMAS.replace("\n", end).encode(encoding))
    [(_, _, [edit])] = fix.edits
    assert f"*ENTRY: nap{end}*CAT: v{end}*" in edit["newText"]
    assert fix.refusal is None


def test_a_fix_that_would_cost_a_file_its_accents_is_refused(tmp_path):
    assert (
        "en.lex is not in UTF-8" in fixes_with(tmp_path, f"% é\n{LEMMAS}".encode("cp1252")).refusal
    )


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_a_line_that_a_rename_adds_has_them_too(tmp_path, end):
    desk, path = Desk(), tmp_path / "g.rcg"
    desk.write(path, f"A(a) --> eps{end}S(X) --> A(X){end}")
    assert desk.renamed(path, (1, 0), "T") == {
        path: f"# start T{end}A(a) --> eps{end}T(X) --> A(X){end}"
    }


def test_an_included_file_is_renamed_whose_accents_the_disk_spells_otherwise(tmp_path):
    write_project(tmp_path, TREES, LEMMAS, "include é.mph\n")
    (old := tmp_path / "e\u0301.mph").write_text(FORMS)
    request = Request(tmp_path / "en.mph", 0, 9, [], [], takes_versions=True, moves_files=True)
    edit, move = Desk().ask(rename, request, "new.mph")["documentChanges"]
    assert [each["newText"] for each in edit["edits"]] == ["new.mph"]
    assert (move["oldUri"], move["newUri"]) == (old.as_uri(), (tmp_path / "new.mph").as_uri())
