import pytest

from lexconverter.files import Kind, read

FULL = """\
include verbs.mac
*ENTRY : wait  *CAT:v
*SEM: event [rel= wait, mood=?M] polite
*LAM: \\x.wait(x)
*ACC: 0.5
*FAM:
  n0Vpn1
*FILTERS: [voice = !act | mid]
*EX: {*100% of them /* wait}
*EQUATIONS: Subj->top.case=nom % who waits
  Obj -> bot.wh = - /* not /* yet */ asked */ anc -> mood = ?M
*COANCHORS: Prep -> for/p Part -> up / pl
"""


def lemmas(text):
    return read(text, "a.lex", Kind.LEMMAS)


@pytest.mark.parametrize(
    "text",
    [FULL, "\ufeff" + FULL, FULL.replace("\n", "\r\n"), FULL + "\x1a"]
    + [FULL.replace(" ", blank) for blank in "\t\xa0"],
)
def test_every_field_with_its_range(text, cut):
    result = lemmas(text)
    (lemma,) = result.lemmas

    def written(span):
        return " ".join(cut(text, span).split())

    assert result.problems == []
    assert [(each.name, written(each.span)) for each in result.includes] == [("verbs.mac",) * 2]
    assert (lemma.lemma, lemma.cat, lemma.family) == ("wait", "v", "n0Vpn1")
    spans = lemma.lemma_span, lemma.cat_span, lemma.family_span
    assert list(map(written, spans)) == ["wait", "v", "n0Vpn1"]
    assert (lemma.span.line, lemma.span.column, lemma.span.end_line) == (2, 1, 12)
    assert [(str(f), written(f.value_span)) for f in lemma.filters] == [
        ("voice=act|mid", "!act | mid")
    ]
    assert [(e.node, e.side, str(e.feature), written(e.span)) for e in lemma.equations] == [
        ("Subj", "top", "case=nom", "Subj->top.case=nom"),
        ("Obj", "bot", "wh=-", "Obj -> bot.wh = -"),
        ("anc", "bot", "mood=?M", "anc -> mood = ?M"),
    ]
    assert [(c.node, c.words, c.cat) for c in lemma.coanchors] == [
        ("Prep", ("for",), "p"),
        ("Part", ("up",), "pl"),
    ]
    assert [(c.name, list(map(str, c.arguments))) for c in lemma.calls] == [
        ("event", ["rel=wait", "mood=?M"]),
        ("polite", []),
    ]


@pytest.mark.parametrize(
    ("written", "lemma"),
    [
        ('"ice cream"', "ice cream"),
        (r'"5% \"off\" /* *CAT: \\"', '5% "off" /* *CAT: \\'),
        ('% why\n "a%b"', "a%b"),
        ("cafe\u0301", "café"),
        ("o'clock", "o'clock"),
        ("include", "include"),
        ('"', '"'),
    ],
)
def test_lemmas(entry, written, lemma):
    result = lemmas(entry(written))
    assert ([each.lemma for each in result.lemmas], result.problems) == ([lemma], [])


@pytest.mark.parametrize(
    ("old", "new", "marked", "said", "kept"),
    [
        ("*ENTRY", "ENTRY", "ENTRY", "lacks its star", True),
        ("*ENTRY:", "*ENTRY", "*ENTRY", "':' after", True),
        ("*ENTRY", "*ENTYR", "*ENTYR", "did you mean '*ENTRY'", False),
        ("*ENTRY: go\n", "", "*CAT", "lacks *ENTRY", False),
        ("go", "go on", "go on", "quotation marks", False),
        ("go", '"go on', '"go on', "never closed", False),
        ("go", '"go', '"go', "never closed", False),
        ("go", '""', '""', "empty", False),
        ("go", "", "*ENTRY", "lemma is missing", False),
        ("*CAT: v\n", "", "go", "lacks *CAT", False),
        ("n0V", "n0V|n0Vn1", "n0V|n0Vn1", "one word", False),
        ("n0V", "n0V *FAM: n0Vn1", "*FAM", "already", False),
        ("*FILTERS", "*FILTER", "*FILTER", "did you mean '*FILTERS'", False),
        ("[]", "[a=b", "[", "never closed", False),
        ("[]", "[a=b; c=d]", ";", "separated by ','", False),
        ("[]", "[=b]", "=", "expected a feature", False),
        ("[]", "[a=]", "a=", "no value", False),
        ("[]", "[a=?X|b]", "|", "variable", False),
        ("[]", "[a=@{b,c}]", "@{b,c}", "a|b", False),
        ("a = b", "a = [b=c]", "[", "nested", False),
        ("[]", "[a=[b=c]", "[", "never closed", False),
        ("[]", "[a=[b=c] d=e]", "d", "expected ',' or ']'", False),
        ("[]", "[a=[b=c]; d=e]", ";", "separated by ','", False),
        ("[]", "[a=[b=c|~d]]", "~", "whole choice", False),
        ("[]", "[a=[b=~ c]]", "c", "no blank", False),
        pytest.param("[]", "[a=" * 5000, "[", "nested more than", False, id="deep"),
        ("{}", "{they go", "{", "never closed", True),
        ("a = b", "a =", "a =", "no value", False),
        ("anc -> a", "anc a", "a", "expected '->' after 'anc'", False),
        ("top.", "tpo.", "tpo", "did you mean 'top'", False),
        ("on/p", "on", "on", "node -> word/category", False),
        ("on/p", "on/p\n\nVerbs of motion", "Verbs of motion", "no entry", True),
        ("on/p", "on/p /* later", "/*", "never closed", True),
    ],
)
def test_a_fault_costs_at_most_its_entry(entry, cut, old, new, marked, said, kept):
    faulty = entry(equations="\nanc -> a = b\nS -> top.c = d", coanchors="P -> on/p")
    text = entry("first") + faulty.replace(old, new, 1) + entry("last")
    result = lemmas(text)
    (problem,) = result.problems
    assert (problem.code, problem.severity) == ("syntax", "error")
    assert cut(text, problem.span) == marked
    assert said in problem.message
    assert [lemma.lemma for lemma in result.lemmas] == ["first", *["go"] * kept, "last"]


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("*SEM: ", "*SEM: go<agent, goal>", "old-semantics"),
        ("*ACC: 1", "*ACC: first", "bad-value"),
        ("*ACC: 1", "*ACC: 1.0", "nonstandard"),
        ("*ACC: 1\n", "", "missing-field"),
        ("*CAT", "*cat", "nonstandard"),
        ("*ACC: 1\n*FAM: n0V", "*FAM: n0V\n*ACC: 1", "misplaced-field"),
    ],
)
def test_what_is_read_all_the_same(entry, old, new, code):
    result = lemmas(entry("a") + entry().replace(old, new) + entry("b"))
    assert [(p.code, p.severity != "error") for p in result.problems] == [(code, True)]
    assert [(each.cat, each.family, each.calls) for each in result.lemmas] == [("v", "n0V", ())] * 3


@pytest.mark.parametrize(
    ("family", "negated"),
    [("*FAM: f", [False, True, False]), ("", [True] * 3), ("*FAM:", [True] * 3)],
)
def test_a_tilde_negates_only_in_what_lexconverter_rejects(family, negated):
    filters = "[a = ~x|y, b = [c = ~+, d = !~x, e = ~]]"
    text = f"*ENTRY: go *CAT: v {family} *FILTERS: {filters} *EQUATIONS: anc -> f = ~x"
    (lemma,) = lemmas(text).lemmas
    a, b = (each.value for each in lemma.filters)
    c, d, e = (each.value for each in b.features)
    assert [each.negated for each in (a, c, lemma.equations[0].feature.value)] == negated
    assert (str(a), c.members, d.members, e.members) == ("~x|y", ("+",), ("~x",), ("~",))
    assert not any(each.negated for each in (d, e))


def test_an_entry_without_a_family_may_be_short():
    result = lemmas("*ENTRY: a *CAT: v *FILTERS: [b = [c = d]]\n*ENTRY: e *CAT: n\n")
    assert ([each.family for each in result.lemmas], result.problems) == (["", ""], [])


def test_a_lost_entry_key_after_a_hypertag_costs_one_entry():
    result = lemmas("*ENTRY: a *CAT: v *FILTERS: []\n*CAT: n *FILTERS: []\n")
    assert [each.lemma for each in result.lemmas] == ["a"]
    assert [problem.severity for problem in result.problems] == ["error"]


def test_a_habit_is_reported_once(entry):
    result = lemmas("".join(entry(f"w{n}", ex=None, coanchors=None) for n in range(9)))
    (problem,) = result.problems
    assert (problem.severity, len(problem.related)) == ("warning", 8)
    assert "here and in 8 more places" in problem.message


def test_a_file_cut_anywhere_in_its_last_entry_has_an_error(entry):
    last = entry(filters="[a=b]").rstrip()
    for length in range(1, len(last)):
        result = lemmas(entry("whole") + last[:length])
        assert result.lemmas[0].lemma == "whole"
        assert "error" in [problem.severity for problem in result.problems], last[:length]
