import re
import subprocess
import sys
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexconverter.files import Kind, read, sniff
from lexconverter.text import forms
from parser_core.problems import TreewrightError

LEMMA = (
    "include a.mac\n*ENTRY: go\n*CAT: v\n*SEM: m[a=b] n<c>\n*ACC: 1\n*FAM: n0V\n*FILTERS: [a=?X]\n"
    "*EX: {go}\n*EQUATIONS:\nanc -> top.a = b|c\n*COANCHORS:\nP -> on/p\n"
)
TEXTS = {
    Kind.LEMMAS: LEMMA * 2,
    Kind.FORMS: "goes go [pos=v; num=sg|pl;]\nwent go [pos=v]\n" * 2,
    Kind.MACROS: "m[a=?X]\n semantics:[?L:p(?X,c)]\n interface:[a=?X]\n" * 2,
}
LEMMA_XML = """\
<mcgrammar><lemmas>
  <lemma name="go" cat="v">
    <anchor tree_id="family[@name=n0V]">
      <coanchor node_id="P"><lex>on</lex><lex> off </lex></coanchor>
      <equation type="top" node_id="S">
        <fs><f name="a"><sym value="b"/></f><f name="c"><sym varname="@X"/></f></fs></equation>
    </anchor>
    <anchor tree_id="n0Vn1"/>
    <anchor tree_id="family[@name=n0Vn1]"><filtre/></anchor>
  </lemma>
</lemmas></mcgrammar>
"""
FORM_XML = """\
<mcgrammar><morphs><morph lex="saw">
  <lemmaref name="see" cat="v"><fs><f name="tense"><sym value="past"/></f></fs></lemmaref>
  <lemmaref cat="n"/>
  <lemmaref name="saw" cat="n"/>
</morph></morphs></mcgrammar>
"""
NAMES = (f"file{number}" for number in count())


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *((text, kind) for kind, text in TEXTS.items()),
        ("\ufeff<?xml version='1.0'?>\n<!-- <morphs> -->" + LEMMA_XML[:40], Kind.LEMMAS),
        (FORM_XML, Kind.FORMS),
        ("% licence\n" * 900 + "ENTRY: a b\n*CAT: [\n", Kind.LEMMAS),
        ("goes [pos=v]\ngo go pos=v\nwent go [pos=v]", Kind.FORMS),
        ("include nouns\n", Kind.FORMS),
        ("", None),
        ("% goes go [pos=v]\n", None),
        ("include header.mg\n", None),
        ("<grammar><entry name='a'/></grammar>", None),
        ("<type_info><hierarchy/></type_info>", None),
        ("class noun\ndeclare ?N\n{ <syn>{\nnode ?N [pos=n]\nnode N [cat=n]\n} }", None),
        ("S -> NP[num=sg] VP\n", None),
        ("t1\nsemantics:[a:rain(e)]\nsentence:[it rains]\n", None),
        ("Some notes on the words.\n" * 9 + "goes go [pos=v]\n*ENTRY: go\n", None),
    ],
)
def test_sniff(text, kind):
    assert sniff(text) is kind


def test_lemma_xml_loses_only_its_broken_anchors():
    result = read(LEMMA_XML, "a.xml", Kind.LEMMAS)
    (lemma,) = result.lemmas
    assert (result.is_xml, lemma.family, lemma.family_span.line) == (True, "n0V", 3)
    assert lemma.coanchors[0].words == ("on", "off")
    assert [(e.side, str(e.feature)) for e in lemma.equations] == [("top", "a=b"), ("top", "c=?X")]
    assert [problem.span.line for problem in result.problems] == [8, 9]


def test_grouped_forms():
    result = read(FORM_XML, "a.xml", Kind.FORMS)
    assert [(form.form, form.lemma) for form in result.forms] == [("saw", "see"), ("saw", "saw")]
    assert [problem.span.line for problem in result.problems] == [3]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (FORM_XML, "this is a form lexicon"),
        ("<grammar><entry/></grammar>", "this is a grammar"),
        ("<html/>", "another kind"),
        (LEMMA_XML[:90], "ends too early"),
    ],
)
def test_xml_that_cannot_be_read(text, said):
    with pytest.raises(TreewrightError, match=said):
        read(text, "a.xml", Kind.LEMMAS)


@pytest.mark.parametrize(("kind", "other"), [(a, b) for a in Kind for b in Kind if a is not b])
def test_text_of_the_wrong_kind_gets_one_problem(kind, other):
    (problem,) = read(TEXTS[other], "a", kind).problems
    assert problem.message == f"expected {kind.noun}, but this is {other.noun}"


@pytest.mark.parametrize("kind", Kind)
@given(data=st.data())
def test_any_edit_is_read_as_if_from_scratch(kind, data):
    text, file = TEXTS[kind], next(NAMES)
    read(text, file, kind)
    for _ in range(data.draw(st.integers(1, 3))):
        at, length = data.draw(st.integers(1, max(1, len(text)))), data.draw(st.integers(0, 9))
        typed = data.draw(st.sampled_from([*'*,.!?;:[]()|>/%="{}\n é', "/*", "*/", "->", ""]))
        text = text[:at] + typed + text[at + length :]
    again, fresh = read(text, file, kind), read(text, f"{file}!", kind)
    assert repr(again) == repr(fresh).replace(f"{file}!", file)
    lines = text.split("\n")
    for problem in again.problems:
        _, line, column, end_line, end_column = problem.span
        assert (1, 1) <= (line, column) <= (end_line, end_column)
        assert end_column <= len(lines[end_line - 1]) + 1
        assert not re.search(r"WORD|CLOSE|\$END|ANON|SQB", problem.message)


def test_an_edit_parses_only_the_entry_that_changed(monkeypatch):
    read("a a [pos=d]\nb b [pos=d]\n", "edited.mph", Kind.FORMS)
    parsed, parse = [], forms.parse
    monkeypatch.setattr(forms, "parse", lambda *given: parsed.append(given[1]) or parse(*given))
    result = read("\na a [pos=d]\nb b [pos=edited]\n", "edited.mph", Kind.FORMS)
    assert [text.split()[2:] for text in parsed] == [["[pos=edited]"]]
    assert [form.span.line for form in result.forms] == [2, 3]


def test_well_formed_text_loads_no_heavy_library(entry):
    script = (
        "import sys; from lexconverter.files import Kind, read;"
        f"read({entry(equations='anc -> a = b')!r}, 'a', Kind.LEMMAS);"
        f"read({TEXTS[Kind.FORMS]!r}, 'b', Kind.FORMS);"
        "print({'lark', 'lxml', 'rapidfuzz'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("name", "kind", "entries"),
    [
        ("xtag/lexicon.lex", Kind.LEMMAS, 276),
        ("xtag/morph.mph", Kind.FORMS, 459),
        ("french-semantics/demo-lemma-utf8.lex", Kind.LEMMAS, 10),
        ("english-pp/lemma.xml", Kind.LEMMAS, 29),
        ("english-pp/morph.xml", Kind.FORMS, 45),
        ("alternations/expected/lemma.xml", Kind.LEMMAS, 17),
        ("alternations/expected/morph.xml", Kind.FORMS, 27),
    ],
)
def test_real_lexicons(grammars, name, kind, entries):
    text = (grammars / name).read_text("utf-8")
    result = read(text, name, sniff(text))
    assert (result.kind, len(result.lemmas or result.forms), result.problems) == (kind, entries, [])
