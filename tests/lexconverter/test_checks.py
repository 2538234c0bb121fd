import gzip

import pytest

from lexconverter.checks import check
from lexconverter.files import Kind, read
from metagrammar.xml_reader import read_grammar
from support.trees import grammar

TREES = """
n0V: (s np!@Subj[top=[num=?N, case=nom]] (vp v<>[bot=[num=?N, mode=ind]])) *= [passive=-]
noun: (np[bot=[num=sg, wh=-]] n<>)
noun: (np[bot=[num=pl, wh=+]] n<>)
n0Vp: (s np!@Subj (vp v<> p^@Prep))
either: (s np!@Left v<>)
either: (s v<> np!@Right)
optional: (s v<>)
optional: (s v<> p^@Prep)
"""
GOES = "goes go [pos=v]\n"


@pytest.fixture
def run(entry, cut):
    """The code, the marked text and the suggestions of each problem."""

    def problems(lemmas=None, forms=GOES, macros="", trees=TREES, declared=None, **options):
        texts = {"lemmas": entry() if lemmas is None else lemmas, "forms": forms, "macros": macros}
        files = [read(text, name, Kind(name)) for name, text in texts.items() if text]
        built = grammar(trees) if trees else None
        if declared:
            built.declared = declared
        found = check(files, built, **options)
        return [(p.code, cut(texts[p.span.file], p.span), *p.suggestions) for p in found]

    return problems


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, None),
        ({"fam": "void"}, None),
        ({"fam": "n0v"}, ("unknown-family", "n0v", "n0V")),
        ({"equations": "anc -> mode = ind Subj -> top.case = nom"}, None),
        ({"equations": "Sbj -> case = nom"}, ("unknown-node", "Sbj", "Subj")),
        ({"equations": "anchor -> mode = ind"}, ("unknown-node", "anchor", "anc")),
        ({"equations": "Subj -> csae = nom"}, ("unknown-feature", "csae", "case")),
        ({"equations": "Subj -> case = nmo"}, ("bad-value", "nmo", "nom")),
        ({"equations": "anc -> num = sg anc -> num = pl"}, ("conflicting-values", "num = pl")),
        ({"equations": "anc -> top.num = sg anc -> num = pl"}, None),
        ({"filters": "[passive=+]"}, None),
        ({"filters": "[pasive=-]"}, ("unknown-feature", "pasive", "passive")),
        ({"filters": "[num=sg]"}, ("unknown-feature", "num")),
        ({"fam": "n0Vp", "coanchors": "Prep -> on/p"}, None),
        ({"fam": "n0Vp", "coanchors": "Perp -> on/p"}, ("unknown-node", "Perp", "Prep")),
        ({"fam": "n0Vp", "coanchors": "Subj -> it/np"}, ("unknown-node", "Subj")),
        ({"fam": "n0Vp", "coanchors": "Prep -> on/v"}, ("coanchor-category", "Prep -> on/v")),
        ({"fam": "n0Vp"}, ("unfilled-coanchor", "n0Vp")),
        ({"fam": "optional"}, ("unfilled-coanchor", "optional")),
        ({"fam": "either", "equations": "Left -> num = sg"}, None),
        (
            {"fam": "either", "equations": "Left -> num = sg Right -> num = sg"},
            ("no-fitting-tree", "either"),
        ),
    ],
)
def test_a_lemma_against_the_grammar(run, entry, fields, expected):
    assert run(entry(**fields)) == [expected] * bool(expected)


@pytest.mark.parametrize(
    ("features", "expected"),
    [
        ("num=sg|pl; case=acc; mode=inf", None),
        ("num=du", None),
        ("num=SG", ("bad-value", "SG", "sg")),
        ("num=sing", ("bad-value", "sing", "sg")),
        ("num=gs", ("bad-value", "gs", "sg")),
        ("wh=yes", ("bad-value", "yes", "+")),
        ("wh=maybe", ("bad-value", "maybe")),
        ("nmu=sg", ("unknown-feature", "nmu", "num")),
        ("style=formal", ("unknown-feature", "style")),
        ("num=sg|pl; num=sg", None),
        ("num=sg; num=pl", ("conflicting-values", "num=pl")),
    ],
)
def test_a_form_against_compiled_trees(run, features, expected):
    assert run(forms=f"goes go [pos=v; {features}]") == [expected] * bool(expected)


def test_a_feature_that_no_tree_has_can_still_have_an_effect(run, entry):
    forms = "goes go [pos=v; style=formal]"
    assert run(entry(equations="anc -> style = formal"), forms) == []
    assert run(forms=forms, trees="n0V: (s[bot=?X] v<>[top=?X])") == []


def test_declarations(run):
    declared = {"num": frozenset({"sg", "pl"}), "style": None}
    forms = "goes go [pos=v; style=any; num=du; mode=ind]"
    assert run(forms=forms, declared=declared) == [("bad-value", "du"), ("unknown-feature", "mode")]


def test_without_a_grammar_the_entries_are_the_evidence(run, entry):
    usual = "".join(f"go{n} go [pos=v; tense=pres]\n" for n in range(4))
    forms = f"{usual}a go [pos=v; tense=prse]\nb go [pos=v; tesne=past; style=old]\nthe the [pos=d]"
    lemmas = entry(fam="any", coanchors="D -> the/v P -> the/pl") + entry("the", "d")
    assert run(lemmas, forms, trees=None) == [
        ("bad-value", "prse", "pres"),
        ("unknown-feature", "tesne", "tense"),
        ("coanchor-category", "D -> the/v"),
    ]


def test_one_cause_is_one_problem(entry):
    forms = "".join(f"go{n} go [pos=v; style=old]\n" for n in range(200))
    (problem,) = check([read(forms, "a", Kind.FORMS)], grammar(TREES))
    assert "here and in 199 more places" in problem.message
    assert [place.span.line for place in problem.related[:2]] == [2, 3]
    twice = [read(forms, name, Kind.FORMS) for name in "ab"]
    assert [(p.code, p.span.file) for p in check(twice, None)] == [("duplicate-entry", "b")]


def test_forms_and_lemmas(run, entry):
    assert run(entry("walk"), "walks wlak [pos=v]") == [("unknown-lemma", "wlak", "walk")]
    assert run(forms="goes go [pos=verb]") == [("unknown-lemma", "verb", "v")]
    assert run(entry() + entry("stay")) == [("no-form", "stay")]
    assert run(entry() + entry("stay"), GOES + "ran run [pos=v]", complete=False) == []
    assert run(lemmas="") == run(forms="") == []


def test_a_broken_entry_causes_nothing_else(run, entry):
    others = GOES + "ran run [pos=v]\n"
    for broken in entry("give up"), entry("give_up", filters="["):
        found = run(entry() + broken, others + "gave_up give_up [pos=v]")
        assert found == [("unknown-lemma", "run")]
    for line in "stays stay [pos=v", "stays [pos=v]", "stays stay":
        assert run(entry() + entry("stay") + entry("run"), GOES + line) == [("no-form", "run")]


def test_duplicates(run, entry):
    forms = "go go [pos=v; num=sg|pl; wh=-]\ngo go [wh=-; pos=v; num=pl|sg]\ngo go [pos=v]"
    assert run(forms=forms) == [("duplicate-entry", "go go [wh=-; pos=v; num=pl|sg]")]
    assert run(entry() + entry(acc="2") + entry(sem="other")) == [("duplicate-entry", "go")]


def test_macros(run, entry):
    macro = "event[rel=?R] semantics:[] interface:[]\n"
    lemmas = entry(sem="event[rle=go] evnet[]")
    assert run(lemmas, macros=macro) == [
        ("unknown-parameter", "rle", "rel"),
        ("unknown-macro", "evnet", "event"),
    ]
    assert run(lemmas) == run("include absent.mac\n" + lemmas, macros=macro) == []
    assert run(macros=macro * 2) == [("duplicate-entry", "event")]


def test_xtag(grammars):
    folder = grammars / "xtag"
    trees = gzip.decompress((folder / "expected/grammar.xml.gz").read_bytes()).decode()
    files = [
        read((folder / name).read_text("utf-8"), name, kind)
        for name, kind in (("lexicon.lex", Kind.LEMMAS), ("morph.mph", Kind.FORMS))
    ]
    assert [(p.span.line, p.code) for p in check(files, read_grammar(trees, "grammar.xml"))] == [
        (883, "unknown-family"),
        (2131, "duplicate-entry"),
        (2541, "no-form"),
        (2545, "unknown-family"),
        *((line, "duplicate-entry") for line in range(41, 47)),
        (565, "unknown-feature"),
        (569, "unknown-lemma"),
    ]
