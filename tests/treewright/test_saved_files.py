"""Files as people save them give what clean ones give."""

import shutil
import unicodedata
from functools import cache

import pytest

import treewright
from lexconverter.decoding import decode
from lexconverter.text.syntax import plain
from parser_core.scope.notations import read_graph
from support.commands import run
from support.lexicons import FORMS, LEMMAS, TREES, lemma, write_project
from support.savings import ENCODINGS, EXAMPLES, TYPINGS, recoded, retyped, texts_of
from treewright.formatting.files import format_file, source_files
from treewright.project.workspace import Workspace

RANGES = {
    "rcg": "#start S\nS(X Y) --> A(X, Y)\nA(é X, é Y) --> A(X, Y)\nA(é, é) --> eps\n",
    "cfg": "S -> A S | A\nA -> é | été\n",
}
STYLE = {"nonstandard", "missing-field", "misplaced-field"}


@pytest.fixture(scope="module", params=["english", "french", "german", "frames", *RANGES])
def clean(request, tmp_path_factory):
    if request.param not in RANGES:
        return EXAMPLES / request.param
    folder = tmp_path_factory.mktemp("clean")
    (folder / f"g.{request.param}").write_text(RANGES[request.param], "utf-8")
    (folder / "g.suite").write_text("é é é é => 1\n* é a % été\n", "utf-8")
    return folder


def meaning(folder):
    project, workspace = treewright.load(folder), Workspace()
    cases = [c for path in workspace.layout(folder).suites for c in workspace.suite(path).cases]
    results = [project.parse(case.sentence, case.axiom) for case in cases[::3]]
    return (
        [(case.sentence, case.expected, case.axiom) for case in cases],
        [(r.count, [(p.derived, p.semantics) for p in r.parses[:2]]) for r in results],
        [(p.code, p.message) for p in project.check() if p.code not in STYLE],
    )


clean_meaning = cache(meaning)


def assert_same_when_formatted(folder, expected):
    assert meaning(folder) == expected
    for path in source_files(Workspace(), folder):
        assert not format_file(path, write=True).skipped
        assert not format_file(path, write=False).edits
    assert meaning(folder) == expected


@pytest.mark.parametrize("typing", TYPINGS)
def test_typing_changes_nothing(clean, typing, tmp_path):
    folder = retyped(clean, tmp_path / "mon dossier é", TYPINGS[typing])
    assert_same_when_formatted(folder, clean_meaning(clean))


@pytest.mark.parametrize("shift", range(0, len(ENCODINGS), 2))
def test_mixed_encodings_change_nothing(clean, shift, tmp_path):
    assert meaning(recoded(clean, tmp_path / "p", shift)) == clean_meaning(clean)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_formatting_keeps_the_encoding_and_the_line_ends(tmp_path, encoding, end):
    path = tmp_path / "a.mph"
    path.write_bytes(f"été   été [pos=n]{end}% à{end}".encode(encoding))
    format_file(path, write=True)
    assert path.read_bytes() == f"été  été  [pos = n]{end}% à{end}".encode(encoding)


def test_lexicons_need_no_suffix(tmp_path):
    folder = shutil.copytree(EXAMPLES / "german", tmp_path / "p")
    (folder / "treewright.toml").write_text("version = 1\n")
    expected = meaning(folder)
    for path in texts_of(folder):
        if path.suffix in (".lex", ".mph"):
            path.rename(folder / f"mes {path.suffix[1:]}")
    assert meaning(folder) == expected


@pytest.mark.parametrize(("on_disk", "in_text"), [("NFC", "NFD"), ("NFD", "NFC")])
def test_a_name_finds_its_file_however_its_accents_are_stored(tmp_path, on_disk, in_text):
    def write(name, text):
        path = tmp_path / unicodedata.normalize(on_disk, name)
        path.parent.mkdir(exist_ok=True)
        path.write_text(unicodedata.normalize(in_text, text), "utf-8")

    write("treewright.toml", 'grammar = "ma grammaire é/g.mg"\nmorphs = "é.mph"\n')
    write("ma grammaire é/g.mg", "include été.mg\nvalue f\n")
    write(
        "ma grammaire é/été.mg", "class f { <syn> { node [cat=s] { node (mark=anchor) [cat=v] } } }"
    )
    write("é.mph", "include à.mph\n")
    write("à.mph", "va aller [pos=v]\n")
    write("a.lex", lemma("aller", "v", "f"))
    assert treewright.load(tmp_path).parse("va").count == 1


def test_arabic_with_direction_marks_and_vowel_signs(tmp_path):
    verb, name = "كَتَبَ", "زَيْدٌ"
    lemmas = lemma(f"\u200f{verb}\u200e", "v", "n0V") + lemma(f"\u2067{name}\u2069", "n", "name")
    forms = f"\u061c{verb}\u200f {verb} \u200e[pos=v]\n{name[:2]}\u200f{name[2:]} {name} [pos=n]\n"
    project = treewright.load(write_project(tmp_path, TREES, lemmas, forms))
    assert project.check() == []
    assert project.parse(f"\u202b{name}\u200f {verb}\u202c").tokens == [name, verb]
    assert project.parse(f"{name} {verb}").count == 1


def test_an_arrow_is_still_a_word_of_a_lexicon(tmp_path):
    folder = write_project(tmp_path, TREES, lemma("→", "n", "name"), "→ → [pos=n]\n")
    assert treewright.load(folder).parse("→", "np").count == 1


def test_a_typeset_star_counts_only_before_a_key():
    assert plain("∗*ENTRY: a∗b\n∗ CAT: ∗") == "∗*ENTRY: a∗b\n* CAT: ∗"


def test_a_graph_with_marks_and_decomposed_accents():
    text = "[\u200elabel(é f(x))\xa0label(y\u200f a) dom(x y) dom(e\u0301 y)]"
    graph = read_graph(text, "g.clls")
    assert [each[:2] for each in graph.constraints] == [("x", "y"), ("é", "y")]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("собака", "cp1251"), ("كتاب", "cp1256"), ("było", "iso8859-2"), ("bébé", "mac-roman")],
)
def test_another_code_page_is_not_guessed_silently(tmp_path, word, encoding):
    folder = write_project(tmp_path, TREES, LEMMAS, "")
    (folder / "en.mph").write_bytes(f"{FORMS}{word} John [pos=n]\n".encode(encoding))
    [problem] = treewright.load(folder).check()
    assert (problem.code, problem.span.line) == ("encoding", FORMS.count("\n") + 1)
    assert "save the file as UTF-8" in problem.message
    assert "en.mph:9" in run(folder, "parse", f"{word} sleeps").stderr


@pytest.mark.parametrize(("word", "said"), [("Ã©tÃ©", "looks like 'é'"), ("\ufffdt", "was lost")])
def test_letters_that_were_damaged_earlier_are_named(tmp_path, word, said):
    folder = write_project(tmp_path, TREES, LEMMAS, f"{FORMS}{word} John [pos=n]\n")
    [problem] = treewright.load(folder).check()
    assert said in problem.message


def test_western_text_raises_no_doubt(tmp_path):
    folder = write_project(tmp_path, TREES, LEMMAS, "")
    comment = "% «\xa0créée\xa0» l’œuvre – Größe, ¿año? 3ème n°1 §§§§ São…à\n"
    (folder / "en.mph").write_bytes((comment + FORMS).encode("cp1252"))
    assert treewright.load(folder).check() == []


def test_an_editor_that_misreads_a_file_is_told_and_parses_all_the_same(tmp_path):
    folder = write_project(tmp_path, TREES, LEMMAS + lemma("Zoé", "n", "name"), "")
    data = f"{FORMS}Zoé Zoé [pos=n]\n".encode("cp1252")
    (path := folder / "en.mph").write_bytes(data)
    workspace = Workspace()
    workspace.set_text(path, data.decode("utf-8", "replace").replace("[pos=n]", "[pos=n; num=sg]"))
    [problem] = workspace.check(folder)
    assert "reopen it" in problem.message
    assert problem.span[1:3] == (9, 3)
    assert workspace.snapshot(folder).parse("Zoé sleeps").count == 1
    workspace.set_text(path, decode(data, ""))
    assert workspace.check(folder) == []


@pytest.mark.parametrize(
    ("name", "tag", "slip"), [("grammar.xml", "entry", "Entry"), ("m.xml", "morph", "morhp")]
)
def test_a_misspelt_element_is_not_dropped_silently(tmp_path, name, tag, slip):
    folder = write_project(tmp_path, TREES, LEMMAS, FORMS)
    treewright.convert(folder / "en.mph", folder / "m.xml")
    (folder / "en.mph").unlink()
    before, _, last = (folder / name).read_text().rpartition(f"<{tag} ")
    (folder / name).write_text(f"{before}<{slip} {last.replace(f'</{tag}>', f'</{slip}>')}")
    [error] = [each for each in treewright.load(folder).check() if each.severity == "error"]
    assert error.message == f"each <{slip}> is left out; did you mean '{tag}'?"
    assert error.span.line == before.count("\n") + 1


@pytest.mark.parametrize(
    "text", ["«\xa0René\xa0» œuvre", "à\nvoilà\xa0»", "è\nCAFÉ\xa0! été\xa0\xa0x"]
)
def test_french_marks_after_an_accent_are_not_taken_for_utf_8(text):
    assert decode(text.encode("cp1252"), "") == text


def test_utf_8_lines_stay_beside_those_in_windows_1252():
    assert decode("ɔ ə 頻繁 α\n".encode() + "é".encode("cp1252"), "") == "ɔ ə 頻繁 α\né"


def test_a_file_that_is_utf_8_by_chance_is_doubted(tmp_path):
    (tmp_path / "g.cfg").write_bytes("S -> René\xa0»\n".encode("cp1252"))
    [problem] = treewright.load(tmp_path).check()
    assert "if it is 'é\xa0»', save the file as UTF-8" in problem.message


def test_such_marks_outlive_formatting(tmp_path):
    path = tmp_path / "a.suite"
    path.write_bytes("a % «\xa0René\xa0»\n«René\xa0»   b\n".encode("cp1252"))
    format_file(path, write=True)
    assert path.read_bytes().decode("cp1252") == "a % «\xa0René\xa0»\n«René » b\n"


def test_a_suffix_that_notepad_adds_is_named(tmp_path):
    folder = write_project(tmp_path, TREES, LEMMAS, FORMS)
    (folder / "en.lex").rename(folder / "en.lex.txt")
    [note] = treewright.load(folder).check()
    assert note.message.endswith("call it 'en.lex'")
    with pytest.raises(treewright.TreewrightError, match=r"en\.lex\.txt is not used"):
        treewright.load(folder).parse("John sleeps")


def test_the_axiom_of_the_project_file_is_checked(tmp_path):
    folder = shutil.copytree(EXAMPLES / "german", tmp_path / "p")
    (folder / "treewright.toml").write_text('version = 1\naxiom = "VP"\n')
    [problem] = treewright.load(folder).check()
    assert (problem.suggestions, problem.span.line) == (("vp",), 2)


@pytest.mark.parametrize(
    ("line", "said"),
    [("“de Gaulle” John [pos=n]", "straight ones"), ("x John [pos=n؛ num=sg]", "'؛' separates")],
)
def test_pasted_punctuation_is_named(tmp_path, line, said):
    [problem] = treewright.load(write_project(tmp_path, TREES, LEMMAS, FORMS + line)).check()
    assert said in problem.message
