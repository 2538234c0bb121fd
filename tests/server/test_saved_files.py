"""Edits to files that the editor has not opened keep their encoding and line ends."""

import pytest

from support.lexicons import FORMS, LEMMAS, TREES, write_project
from treewright_server.analysis import Analysis
from treewright_server.jobs.fixes import quick_fixes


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
