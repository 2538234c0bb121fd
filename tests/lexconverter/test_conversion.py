import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from lexconverter.conversion import convert
from lexconverter.files import Kind, read
from parser_core.features.values import Structure, paths_of
from parser_core.problems import TreewrightError

WORDS = st.text("aZ-+é𐌰&\"'\\{}@#3", min_size=1, max_size=3)
ATOMS = st.lists(WORDS, min_size=1, max_size=3).map("|".join)
PAIRS = st.builds("{} = {}".format, WORDS, ATOMS | WORDS.map("?X{}".format))
BRACKETS = st.lists(PAIRS, max_size=2).map(lambda pairs: f"[{', '.join(pairs)}]")
SETS = st.builds("{}{}".format, st.sampled_from(["", "~", "!~"]), ATOMS)
HYPERTAGS = st.recursive(
    BRACKETS,
    lambda inner: st.lists(st.builds("{} = {}".format, WORDS, inner | SETS), max_size=2).map(
        lambda pairs: f"[{', '.join(pairs)}]"
    ),
    max_leaves=4,
)
QUOTED = st.text('a <%*:/\t"\\', max_size=5).map(
    lambda text: '"q' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
)


def several(template, *parts, least=0):
    return st.lists(st.builds(template.format, *parts), min_size=least, max_size=3).map("\n".join)


LEMMAS = several(
    "*ENTRY: {} *CAT: {}\n*SEM: {}\n*ACC: 1 {}\n*FILTERS: {} *EX:\n*EQUATIONS: {}\n*COANCHORS: {}",
    WORDS.map("w{}".format) | QUOTED,
    WORDS,
    several("{}{}", WORDS, BRACKETS),
    WORDS.map("*FAM: {}".format) | st.just(""),
    HYPERTAGS,
    several("{} -> {}{}", WORDS, st.sampled_from(["", "top.", "bot."]), PAIRS),
    several("{} -> {}/{}", WORDS, WORDS, WORDS),
    least=1,
)
FORMS = several("{} {} [pos={}; {}]", WORDS, WORDS, WORDS, several("{}={};", WORDS, ATOMS), least=1)


def content(text, kind):
    """All that an entry says, without its places."""
    result = read(text, "a", kind)
    assert result.problems == []

    def features(each):
        return [
            (path, f.name, "[" if isinstance(f.value, Structure) else repr(f.value))
            for path, f in paths_of(each)
        ]

    return sorted(
        [(f.form, f.lemma, f.cat, features(f.features)) for f in result.forms]
        + [
            (
                (lemma.lemma, lemma.cat, lemma.family, features(lemma.filters)),
                [(e.node, e.side, features([e.feature])) for e in lemma.equations],
                [(c.node, c.words, c.cat) for c in lemma.coanchors],
                [(c.name, features(c.arguments)) for c in lemma.calls],
            )
            for lemma in result.lemmas
        ]
    )


@pytest.mark.parametrize(("texts", "kind"), [(LEMMAS, Kind.LEMMAS), (FORMS, Kind.FORMS)])
@given(data=st.data())
def test_there_and_back(texts, kind, data):
    text = data.draw(texts)
    xml = convert(text, "a")
    back = convert(xml.text, "b")
    assert xml.kind == back.kind == kind
    assert content(text, kind) == content(xml.text, kind) == content(back.text, kind)
    assert convert(back.text, "c").text == xml.text


@given(st.text(max_size=6))
def test_any_lemma_is_written_well_or_refused(lemma):
    quoted = lemma.replace("\\", "\\\\").replace('"', '\\"')
    result = convert(f'*ENTRY: "x{quoted}"\n*CAT: n\n*FAM: f', "a")
    if result.text is None:
        assert not lemma.isprintable()
    elif lemma.isprintable():
        name = etree.fromstring(result.text.encode()).find(".//lemma").get("name")
        assert name == unicodedata.normalize("NFC", f"x{lemma}")
    else:
        assert etree.fromstring(result.text.encode()).tag == "mcgrammar"


@pytest.mark.parametrize("pair", ["copy", "verbs"])
@pytest.mark.parametrize("name", ["lemma.lex", "morph.mph"])
def test_the_bytes_of_lexconverter(grammars, pair, name):
    source = grammars / "lexicon-pairs" / pair / name
    expected = (source.parent / "expected" / f"{source.stem}.xml").read_text("utf-8")
    assert convert(source.read_text("utf-8"), name).text == expected


@pytest.mark.parametrize("folder", ["english-pp", "alternations/expected"])
@pytest.mark.parametrize("name", ["lemma.xml", "morph.xml"])
def test_real_xml_as_text(grammars, folder, name):
    xml = (grammars / folder / name).read_text("utf-8")
    result = convert(xml, name)
    assert content(result.text, result.kind) == content(xml, result.kind)


def test_order_case_and_variables(entry):
    text = entry("saw", "v") + entry("saw", "n") + entry("Zoe", "n", filters="[name=Zoe, num=?n]")
    root = etree.fromstring(convert(text + entry("saw", "v", "n0Vn1"), "a").text.encode())
    lemmas = [(each.get("name"), each.get("cat"), len(each)) for each in root.iter("lemma")]
    assert lemmas == [("Zoe", "n", 1), ("saw", "v", 2), ("saw", "n", 1)]
    assert [dict(each.attrib) for each in root.iter("sym")] == [{"value": "Zoe"}, {"varname": "@n"}]


def test_included_forms_come_first():
    text = "include base\nsaw see [pos=v]\n"
    base = read("saw saw [pos=n]\n", "base", Kind.FORMS)
    root = etree.fromstring(convert(text, "a", [base]).text.encode())
    assert [each.get("name") for each in root.iter("lemmaref")] == ["saw", "see"]
    assert convert(text, "a").text is None
    assert convert(text, "a", [read("a a [pos=d]\nb [", "base", Kind.FORMS)]).text is None


def test_errors_refuse_and_warnings_do_not():
    assert convert("a a [pos=d]\nb b [pos=d\n", "a").text is None
    result = convert("a a [pos=d]\nb b\n", "a")
    assert (result.text.count("<morph "), len(result.problems)) == (2, 1)


def morph(lex="a", feature=""):
    reference = f'<lemmaref name="a" cat="n"><fs>{feature}</fs></lemmaref>'
    return f'<mcgrammar><morphs>\n<morph lex="{lex}">{reference}</morph></morphs></mcgrammar>'


def lemma(inside):
    anchor = f'<anchor tree_id="family[@name=f]">{inside}</anchor>'
    return f'<mcgrammar><lemmas>\n<lemma name="a" cat="n">{anchor}</lemma></lemmas></mcgrammar>'


SHARED = (
    '<f name="a"><vAlt coref="@X"><sym value="b"/></vAlt></f><f name="c"><sym varname="@X"/></f>'
)


@pytest.mark.parametrize(
    ("xml", "said"),
    [
        (morph("New York "), "a blank"),
        (morph("100 %"), "blanks and '%'"),
        (morph("."), "'.'"),
        (morph(feature='<f name="agr"><fs/></f>'), "nested"),
        (morph(feature='<f name="num"><sym varname="@X"/></f>'), "variable"),
        (morph(feature='<f name="pos"><sym value="v"/></f>'), "'pos'"),
        (lemma('<coanchor node_id="P" cat="p"><lex>a</lex><lex>b</lex></coanchor>'), "choice"),
        (lemma('<coanchor node_id="P"><lex>a</lex></coanchor>'), "without a category"),
        (lemma(f"<filter><fs>{SHARED}</fs></filter>"), "shared"),
    ],
)
def test_what_text_cannot_hold(xml, said):
    result = convert(xml, "a")
    (problem,) = result.problems
    assert (result.text, problem.code, problem.span.line) == (None, "not-convertible", 2)
    assert said in problem.message


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (" \n", "empty"),
        ("Dear reader, this is prose.", "no entry"),
        ("<grammar><entry/></grammar>", "a grammar"),
        ("m[] semantics:[] interface:[]", "no XML form"),
        ("<mcgrammar><lemmas/></mcgrammar>", "no entries"),
        (morph()[:60], "ends too early"),
        (morph().replace("</mcgrammar>", lemma("").removeprefix("<mcgrammar>")), "both"),
    ],
)
def test_what_is_no_lexicon(text, said):
    with pytest.raises(TreewrightError, match=said):
        convert(text, "a")
