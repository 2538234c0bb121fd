import pytest

from lexconverter.files import Kind, read


def forms(text):
    return read(text, "a.mph", Kind.FORMS)


@pytest.mark.parametrize(
    "text",
    [
        "oxen ox [pos=n; num=pl|du]",
        "oxen\tox\t[ pos = n ; num = pl | du ; ]\r\n",
        "oxen\xa0ox[num=pl|du;pos=n] % rare",
        "oxen\nox\n[pos=n;\n num=pl /* or */\n |du\n]",
        "oxen ox [pos=n, num=pl|du]",
    ],
)
def test_spellings(text):
    result = forms(text)
    (form,) = result.forms
    assert (form.form, form.lemma, form.cat) == ("oxen", "ox", "n")
    assert list(map(str, form.features)) == ["num=pl|du"]
    assert [problem.code for problem in result.problems] == ["nonstandard"] * text.count(",")


def test_ranges_count_code_points_as_given(cut):
    text = "𐌰 𐌰 [pos=n] cafe\u0301s cafe\u0301 [pos=n; num = pl]"
    form = forms(text).forms[1]
    (feature,) = form.features
    assert (form.form, form.lemma) == ("cafés", "café")
    spans = form.form_span, form.cat_span, feature.span, feature.name_span, feature.value_span
    assert [cut(text, span) for span in spans] == ["cafe\u0301s", "n", "num = pl", "num", "pl"]


def test_include_is_also_a_verb():
    result = forms("include nouns\ninclude include [pos=v]\n")
    assert [each.name for each in result.includes] == ["nouns"]
    assert [form.form for form in result.forms] == ["include"]


@pytest.mark.parametrize(
    ("line", "marked", "said"),
    [
        ("oxen [pos=n]", "oxen", "form or the lemma is missing"),
        ("oxen", "oxen", "form or the lemma is missing"),
        ("oxen ox [pos=n", "[", "never closed"),
        ("oxen ox [pos=n;\n num=pl", "[", "never closed"),
        ("oxen ox pos=n]", "pos=n]", "'['"),
        ("musk ox musk_ox [pos=n]", "musk ox musk_ox", "3 words"),
        ("e.g. eg [pos=adv]", "e.g.", "'.' cannot be part of a form"),
        ("oxen ox [pos=n num=pl]", "num", "expected ';'"),
        ("oxen ox [pos=n; num= pers=3]", "pers", "missing before 'pers'"),
        ("oxen ox [pos=n; num=?N]", "?N", "variables"),
        ("oxen ox [pos=n|v]", "n|v", "one category"),
    ],
)
def test_a_fault_costs_only_its_line(cut, line, marked, said):
    text = f"a a [pos=d]\n{line}\nb b [pos=d]\n"
    result = forms(text)
    (problem,) = result.problems
    assert (problem.code, cut(text, problem.span)) == ("syntax", marked)
    assert said in problem.message
    assert [form.form for form in result.forms] == ["a", "b"]


@pytest.mark.parametrize(
    ("line", "cat", "code"),
    [
        ("oxen ox", "", "missing-pos"),
        ("oxen ox [num=pl]", "", "missing-pos"),
        ("oxen ox [pos=n; pos=v]", "n", "conflicting-values"),
        ("oxen ox [pos=n; num=;]", "n", "bad-value"),
    ],
)
def test_warnings(line, cat, code):
    result = forms(f"{line}\nb b [pos=d]")
    assert [form.cat for form in result.forms] == [cat, "d"]
    assert [(p.code, p.severity, p.span.line) for p in result.problems] == [(code, "warning", 1)]
