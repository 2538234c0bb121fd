import pytest

from parser_core.problems import Span
from support.marked import Marked
from support.trees import grammar_xml
from treewright.editing.completion import completions
from treewright.editing.fixes import fixes
from treewright.editing.hover import hover
from treewright.editing.hover.markup import as_plain_text
from treewright.editing.names import name_at
from treewright.editing.repairs import edit_of

TREES = """
alone: (s np!@Subj v<>) *= [arg1=[kind=-], refl=-]
object: (s np!@Subj v<> np!) *= [arg1=[kind=obj, case=acc|dat], refl=+|-]
name: (np n<>) *= [kind=proper]
"""
LEMMAS = "*ENTRY: Jean\n*CAT: n\n*FILTERS: [agr = []]\n\n*ENTRY: voir\n*CAT: v\n"
FORMS = "Jean Jean [pos = n]\nvoit voir [pos = v]\n"


def project(folder, verb, forms="", suite=""):
    files = {"g.xml": grammar_xml(TREES), "w.lex": f"{LEMMAS}{verb}\n", "w.mph": FORMS + forms}
    files["t.suite"] = suite
    return Marked(folder, "".join(f"--- {name}\n{text}" for name, text in files.items()))


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("*FILTERS: [‸]", "arg1 refl"),
        ("*FILTERS: [arg1 = [kind = obj],\n  ‸]", "refl"),
        ("*FILTERS: [‸,\n  arg1 = [refl = -]]", "refl"),
        ("*FILTERS: [arg1 = ‸", "[]"),
        ("*FILTERS: [refl = -, arg1 = [\n  ‸", "case kind"),
        ("*FILTERS: [arg1 = [case = acc, ‸]]", "kind"),
        ("*FILTERS: [arg1 = [kind = ‸]]", "- obj"),
        ("*FILTERS: [arg1 = [case = ~⟦a‸⟧]]", "acc dat"),
        ("*FILTERS: [arg1 = [case = ~acc|‸]]", "dat"),
        ("*FAM: alone *FILTERS: [arg1 = [‸]]", "kind"),
        ("*EQUATIONS: ‸", "Subj anc"),
    ],
)
def test_completion_follows_the_path(tmp_path, typed, expected):
    marked = project(tmp_path, typed)
    found = completions(marked.workspace, *marked.cursor)
    assert [item.label for item in found.items] == expected.split()
    assert marked.spans in ([], [found.span])


@pytest.mark.parametrize(
    ("verb", "forms", "said"),
    [
        ("[arg1 = [ki‸nd = obj]]", "", ["arg1.kind\n", "Values: - and obj."]),
        ("[arg1 = [kind = ~o‸bj]]", "", ["arg1.kind\n", "Values: - and obj."]),
        ("[ar‸g1 = [kind = obj]]", "", ["Features: case and kind."]),
        ("[arg1 = [re‸fl = -]]", "", ["No tree for the category 'v' has this"]),
        ("[arg1 = [kind = ~-]]", "vu vo‸ir [pos = v]\n", ["1 entry", "\nobject_1 ", "kind=~-"]),
    ],
)
def test_hover(tmp_path, verb, forms, said):
    marked = project(tmp_path, f"*FILTERS: {verb}", forms)
    text = as_plain_text(hover(marked.workspace, *marked.cursor).parts)
    assert [each for each in said if each not in text] == []


def test_the_sign_of_a_negated_set_is_no_part_of_a_name(tmp_path):
    marked = project(tmp_path, "*FILTERS: [arg1 = [kind = ~⟦o‸bj⟧|-]]")
    name = name_at(marked.workspace, *marked.cursor)
    assert (name.kind, name.text, [name.span]) == ("value", "obj", marked.spans)


@pytest.mark.parametrize(
    ("forms", "suite"), [("aime ai‸me [pos = v]\n", ""), ("", "Jean ai‸me Jean\n")]
)
def test_a_new_lemma_gets_the_hypertag_of_its_like(tmp_path, forms, suite):
    marked = project(tmp_path, "*FILTERS: [arg1 = [kind = obj]]", forms, suite)
    path, *cursor = marked.cursor
    offered = fixes(marked.workspace, Span(str(path), *cursor, *cursor))
    fix = next(fix for _, fix in offered if "(v, like 'voir')" in fix.title)
    assert fix.changes[-1].text.strip() == "*ENTRY: aime\n*CAT: v\n*FILTERS: [arg1 = [kind = obj]]"


def test_a_repair_rewrites_one_value(tmp_path):
    marked = project(tmp_path, "*FILTERS: [arg1 = [⟦kind =‸ -⟧]]")
    result = marked.workspace.snapshot(marked.cursor[0]).parse("Jean voit Jean")
    (repair,) = result.repairs
    assert edit_of(marked.workspace, repair) == (marked.spans[0], "kind = -|obj")
