from collections import Counter

import pytest

from metagrammar.xml_reader import read_grammar
from support.comparing import multiset
from support.compiling import compiled_file
from treewright.files import read_text


def differences(folder, main, edit=lambda text: text, **options):
    """Our number of trees, and for each family that differs, the trees that only one side has."""
    expected = read_grammar(read_text(folder / "expected/grammar.xml.gz"), "expected").families
    compilation = compiled_file(folder / main, edit)
    assert compilation.blocking_errors() == []
    assert set(expected) <= set(compilation.family_names)
    total, found = 0, {}
    for name, family in compilation.grammar.families.items():
        ours = multiset(family, **options)
        theirs = multiset(expected[name], **options) if name in expected else Counter()
        total += ours.total()
        if ours != theirs:
            found[name] = (ours - theirs).total(), (theirs - ours).total()
    return total, found


@pytest.mark.parametrize(
    ("name", "main", "size"),
    [
        ("french-semantics", "Evaluations.mg", 12),
        ("xtag", "valuation.mg", 948),
        ("french-tag", "valuation.mg", 9045),
    ],
)
def test_the_entries_of_xmg_2(grammars, name, main, size):
    assert differences(grammars / name, main) == (size, {})


def test_the_entries_of_xmg_1_but_for_its_quirks(grammars):
    assert differences(grammars / "sem-xtag", "minival.mg", trace=set) == (
        126,
        {"betaVs": (1, 1), "n0V": (1, 1), "n0Vn1": (1, 1), "n0VPn1": (2, 16), "n0Vs1": (1, 1)},
    )


def test_all_entries_of_xmg_1_once_its_quirks_are_spelt_out(grammars):
    def edit(text):
        # Of an attribute that is repeated in one pair of brackets, XMG-1 keeps only the last.
        text = text.replace("top=[tense=pres],top=", "top=").replace(
            "conj=@{and,or,but,nil},conj=", "conj="
        )
        # It keeps two imports of a class apart, and of the second, only the coloured node is left.
        before, name, after = text.partition("class  RelativePPIObject-VPE")
        after = after.replace("PrepCaseAssigner[]", "", 1)
        return (
            before
            + name
            + after.replace("{<syn>{", "{<syn>{ node (color=red)[top=[assign-case=acc]];", 1)
        )

    # That stray node we also put under the five marked leaves and above the root, as XMG-2 would.
    found = differences(grammars / "sem-xtag", "minival.mg", edit, trace=set)
    assert found == (140 + 6, {"n0VPn1": (6, 0)})


ACCEPTED = {"13", "24", "25", "26", "30", "35"}
"""XMG-2 stops at these: renaming on export, and type faults."""


def test_the_probes(grammars):
    rows = (grammars / "xmg-probes/probes.tsv").read_text().splitlines()[1:]
    assert len(rows) == 38
    for file, answer, _ in (row.split("\t") for row in rows):
        compilation = compiled_file(grammars / "xmg-probes" / file)
        errors = [p for p in compilation.program.problems if p.severity == "error"]
        counts = {name: len(compilation.compile(name).entries) for name in compilation.family_names}
        if not answer.startswith("ERROR"):
            pairs = (pair.split("=") for pair in answer.split())
            assert (counts, errors) == ({name: int(n) for name, n in pairs}, []), file
        elif file[:2] in ACCEPTED:
            assert (all(counts.values()), errors) == (True, []), file
        else:
            assert len(errors) == 1, file
