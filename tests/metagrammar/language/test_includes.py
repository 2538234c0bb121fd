import subprocess
import sys

from metagrammar.language.lints import lint
from metagrammar.language.survey import include_candidates, survey


def test_includes_are_tried_beside_their_file_and_then_beside_the_main_one(source):
    files = {
        "sub dir/a.mg": "include b.mg include c.mg include ../d.mg",
        "sub dir/b.mg": "class Near",
        "b.mg": "class Far",
        "c.mg": "class C",
        "d.mg": "class D",
    }
    text = source('include "sub dir/a.mg"%why\nvalue Near', files)
    assert text.errors() == []
    assert list(text.classes) == ["Near", "C", "D"]
    assert text.classes["C"].file == "/g/c.mg"
    assert "/g/sub dir/c.mg" in text.program.files


def test_a_missing_include_is_one_cause(source):
    text = source("include «gone.mg»\nclass A import «B»[] { ?X = a; C[] }\nmutex M += D value E")
    assert text.errors() == [
        "missing-include: cannot include 'gone.mg': there is no such file",
        "unknown-class: no class is named 'B', 'C' or 'E'; they may be in 'gone.mg'",
    ]
    assert lint(text.program) == []


def test_a_misspelt_include_is_like_a_missing_one(source):
    errors = source("«inclde» a.mg\nvalue «A»\nvalue B").errors()
    assert errors[1] == "unknown-class: no class is named 'A' or 'B'; they may be in 'a.mg'"


def test_a_cycle_is_an_error_where_it_closes(source):
    text = source("include a.mg value A", {"a.mg": "include «main.mg» class A"})
    assert text.errors() == ["include-cycle: 'main.mg' includes itself: main.mg → a.mg → main.mg"]
    assert len(text.program.values) == 1


def test_a_file_included_twice_is_read_once(source):
    text = source("include a.mg include «./a.mg»", {"a.mg": "class A value A"})
    [note] = text.errors()
    assert note.startswith("duplicate-include")
    assert len(text.program.values) == 1


def test_an_include_inside_a_class_is_spliced(source):
    main = "class A declare X {\n X = a;\n include part.mg ; X = c }\nclass B include body.mg"
    files = {"part.mg": "\n\nX = b", "body.mg": "declare X { include part.mg }"}
    text = source(main, files)
    assert text.errors() == []
    owner = text.classes["A"]
    parts = owner.syntax.body.parts
    assert [part.right.text for part in parts] == ["a", "b", "c"]
    assert [text.text_at(owner.span(p.place)) for p in parts] == ["X = a", "part.mg", "X = c"]
    assert text.classes["B"].syntax.body.right.text == "b"
    edited = source(main, files | {"part.mg": "X = d"})
    assert edited.classes["A"].syntax.digest != owner.syntax.digest


def test_a_failed_include_inside_a_class_breaks_it_without_more_words(source):
    text = source("class A { ?X = a; include «gone.mg» ; ?X = b } class B")
    assert len(text.errors()) == 1
    assert [owner.broken for owner in text.classes.values()] == [True, False]


def test_junk_at_the_start_of_an_included_file_stays_there(source):
    text = source("class A {}\ninclude a.mg", {"a.mg": "«oops»\nclass B"})
    assert len(text.errors()) == 1
    assert not any(owner.broken for owner in text.classes.values())


def test_macros_stand_for_their_tokens_from_then_on(source):
    main = "class A declare X { X = NP }\nmacro N np % noun\nmacro NP [cat=N]\n"
    main += "class B declare X { X = NP }"
    text = source(main)
    assert text.classes["A"].syntax.body.right.text == "NP"
    owner = text.classes["B"]
    value = owner.syntax.body.right.attributes[0].value
    assert (value.text, text.text_at(owner.span(value.place))) == ("np", "NP")
    assert source(main.replace("np", "dp")).classes["B"].syntax.digest != owner.syntax.digest


def test_include_and_macro_are_also_ordinary_words(source):
    text = source("type T = {macro,\ninclude} class include declare X { X = macro } value include")
    assert text.errors() == []
    assert len(text.program.values) == 1


def test_doubling_stops_at_a_limit(source):
    macros = "macro M0 a\n" + "".join(f"macro M{n + 1} M{n} M{n}\n" for n in range(40))
    assert {problem.code for problem in source(macros + "class A").program.problems} == {"limit"}
    files = {f"{n}.mg": f"include {n + 1}.mg include {n + 1}.mg" for n in range(40)}
    text = source("class A { include 0.mg }", files | {"40.mg": "A[];"})
    assert [problem.code for problem in text.program.problems] == ["limit"]


def test_a_long_chain_of_includes(source):
    files = {f"{n}.mg": f"include {n + 1}.mg" for n in range(2000)}
    assert list(source("include 0.mg", files | {"2000.mg": "class A"}).classes) == ["A"]


def test_a_survey_is_blind_to_comments_and_strings():
    text = '% include a.mg <syn>\ninclude "b c.mg" class A { <lemma>{ e <- "value x <sem>" } }'
    assert survey(text) == (("b c.mg",), False, {"lemma"}, False)
    assert survey("class A { <syn>{ node\nvalue A").has_values


def test_candidates_are_not_repeated():
    assert include_candidates("x/../a.mg", "/g/b.mg", "/g/main.mg") == ["/g/a.mg"]


def test_a_survey_does_not_load_lark():
    code = "import sys, metagrammar.language.survey; sys.exit('lark' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
