"""Each fix is applied: its problem must go, and no new error may come."""

from collections import Counter
from pathlib import Path

import pytest

from parser_core.problems import Span
from support.assisting import FILES, lemma, project
from support.marked import Marked
from support.trees import grammar_xml
from treewright.editing.fixes import fixes
from treewright.editing.offsets import Text


def offered(marked):
    path, *cursor = marked.cursor
    return fixes(marked.workspace, Span(str(path), *cursor, *cursor))


def problems(marked):
    workspace, path = marked.workspace, marked.cursor[0]
    found = workspace.check(path)
    if path.suffix == ".suite":
        for case in workspace.suite(path).cases:
            found += workspace.snapshot(path).parse(case.sentence).problems
    return found


def weight(found, code):
    """A problem that is told once counts for each of its places."""
    return sum(1 + len(each.related) for each in found if each.code == code)


def applied(marked, problem, fix):
    """The lines that the fix adds or changes. The text is then put back."""
    workspace, before, lines = marked.workspace, problems(marked), []
    files = list(dict.fromkeys(Path(change.span.file) for change in fix.changes))
    for file in files:
        text = Text(workspace, file)
        new = text.text
        for span, inserted in sorted(fix.changes, reverse=True):
            if span.file == str(file):
                start, end = text.offsets(span)
                new = new[:start] + inserted + new[end:]
        workspace.set_text(file, new)
        for span, inserted in sorted(each for each in fix.changes if each.span.file == str(file)):
            start, end = text.offsets(span)
            head, tail = (
                text.text[text.line_start(start) : start],
                text.text[end : text.line_end(end)],
            )
            old = head + text.at(span) + tail
            written = (head + inserted + tail).split("\n")
            lines += filter(None, written[written[0] == old :])
    after = problems(marked)
    assert weight(after, problem.code) < weight(before, problem.code), (fix.title, after)
    old, new = (
        Counter(p.code for p in ps if p.span and p.severity == "error") for ps in (before, after)
    )
    assert not new - old, (fix.title, after)
    for file in files:
        workspace.set_text(file, None)
    return "\n".join(lines)


def check(marked, title, expected):
    results = {fix.title: applied(marked, problem, fix) for problem, fix in offered(marked)}
    assert title in results
    assert results[title] == expected.strip("\n")


def verb(**fields):
    return "+w.lex\n" + lemma(
        "nap", "v", fields.pop("family", "n0Vp"), **{"coanchors": " prep -> at/p"} | fields
    )


def node(decoration, header="declare ?X"):
    return f"+g.mg\nclass A {header}\n{{ <syn>{{ node ?X {decoration} }} }}\nvalue A\n"


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        (verb(family="n0‸Vq"), "n0Vp", "*FAM: n0Vp"),
        (verb(coanchors=" pr‸pe -> at/p"), "prep", "*COANCHORS: prep -> at/p"),
        (verb(equations=" anc -> to‸pp.num = sg"), "top", "*EQUATIONS: anc -> top.num = sg"),
        (verb(equations=" anc -> num = !s‸gg"), "sg", "*EQUATIONS: anc -> num = !sg"),
        (verb().replace("*ACC", "*A‸CCC"), "*ACC", "*ACC: 1"),
        ("+w.mph\nx p‸ur [pos = v]", "purr", "x purr [pos = v]"),
        ("+w.mph\n‸x pur [pos = v]", "purr", "x purr [pos = v]"),
        ("+w.mph\nx cat [pos = n‸n]", "n", "x cat [pos = n]"),
        ("+w.mph\nx cat [pos = n; nu‸mm = sg]", "num", "x cat [pos = n; num = sg]"),
        ("+w.mph\nx cat [pos = n; num = ‸pl | sing]", "sg", "x cat [pos = n; num = pl | sg]"),
        ("+w.mph\nx cat [pos = n; wh = ‸-|yes]", "+", "x cat [pos = n; wh = -|+]"),
        ("+g.mg\nclass A import Cl‸asue[]", "Clause", "class A import Clause[]"),
        ("+g.mg\nclass A declare ?Num { ?N‸mu = sg }", "Num", "class A declare ?Num { ?Num = sg }"),
        (
            "+g.mg\nclass A export ?N‸mu declare ?Num\n{ Nmu = sg }",
            "Num",
            "class A export ?Num declare ?Num\n{ Num = sg }",
        ),
        ("+w.mph\nx pu‸\u0301rr [pos = v]", "purr", "x purr [pos = v]"),
        ("+g.mg\nclass A { <s‸ny>{ } }", "<syn>", "class A { <syn>{ } }"),
        ("+g.mg\nval‸eu Clause", "value", "value Clause"),
        ("+g.mg\nuse co‸lour with () dims (syn)", "color", "use color with () dims (syn)"),
        (node("[num=@{pl, s‸gg}]"), "sg", "{ <syn>{ node ?X [num=@{pl, sg}] } }"),
        ("t.suite\n@ax‸oim s", "@axiom", "@axiom s"),
        ("t.suite\ncats p‸rur!", "purr", "cats purr!"),
        ('treewright.toml\nax‸oim = "s"', "axiom", 'axiom = "s"'),
    ],
)
def test_the_nearest_name(tmp_path, text, name, expected):
    check(project(tmp_path, f"--- {text}"), f"Change to '{name}'", expected)


def test_a_slip_that_is_told_once_is_mended_at_any_of_its_places_or_at_all(tmp_path):
    lines = [f"x{n} cat [pos = n; numm = sg]" for n in range(5)]
    marked = project(tmp_path, "--- +w.mph\n" + "\n".join(lines).replace("x3", "x‸3"))
    check(marked, "Change to 'num'", "x3 cat [pos = n; num = sg]")
    check(marked, "Change to 'num' in 5 places", "\n".join(lines).replace("numm", "num"))


@pytest.mark.parametrize(
    ("old", "new", "title", "expected"),
    [
        ("*FAM", "F‸AM", "Restore the '*' of *FAM", "*FAM: n0Vp"),
        ("*ENTRY", "‸ENTRY", "Restore the '*' of *ENTRY", "*ENTRY: nap"),
        ("*CAT:", "*C‸AT", "Restore the ':' after *CAT", "*CAT: v"),
    ],
)
def test_the_marks_of_a_key(tmp_path, old, new, title, expected):
    check(project(tmp_path, f"--- {verb().replace(old, new)}"), title, expected)


@pytest.mark.parametrize(
    ("text", "title", "expected"),
    [
        (
            "+w.mph\ndogs d‸og [pos = n]",
            "Add the lemma 'dog' (n, noun) to w.lex",
            lemma("dog", "n", "noun"),
        ),
        (
            "+w.mph\nnaps nap [pos = ‸n]",
            "Add the lemma 'nap' (n, noun) to w.lex",
            lemma("nap", "n", "noun"),
        ),
        (
            "+w.lex\n" + lemma("h‸owl", "v", "n0V"),
            "Add the form 'howl' of 'howl' (v) to w.mph",
            "howl    howl    [pos = v; num = pl;]",
        ),
        (
            "t.suite\ncat n‸aps",
            "Add the form 'naps' of 'nap' (v) to w.mph",
            "naps    nap     [pos = v; num = sg; pers = 3;]",
        ),
        (
            "t.suite\nd‸og purrs",
            "Add the form and the lemma 'dog' (n, noun)",
            "dog     dog     [pos = n; num = sg;]\n" + lemma("dog", "n", "noun"),
        ),
        (
            "+w.mph\ndogs dog [pos = n]\n--- t.suite\nd‸ogs purr",
            "Add the lemma 'dog' (n, noun) to w.lex",
            lemma("dog", "n", "noun"),
        ),
        (
            "w.mph\ncat\tcat\t\t[pos=n,num=sg] % tabs\n--- t.suite\nc‸ats",
            "Add the form 'cats' of 'cat' (n) to w.mph",
            "cats\tcat\t\t[pos=n]",
        ),
        (
            "w.lex\n  *ENTRY:\tcat\n  *CAT:\tn *SEM: *LAM: *ACC:\t2.5\n  *FAM:noun *FILTERS: []"
            " *EX: {} *EQUATIONS: *COANCHORS: /* a\n comment */\n--- +w.mph\ndog d‸og [pos = n]",
            "Add the lemma 'dog' (n, noun) to w.lex",
            "  *FAM:noun *FILTERS: [] *EX: {} *EQUATIONS: *COANCHORS:\n"
            "  *ENTRY:\tdog\n  *CAT:\tn\n  *SEM:\n  *LAM:\n  *ACC:\t1.0\n  *FAM:noun\n"
            "  *FILTERS: []\n  *EX: {}\n  *EQUATIONS:\n  *COANCHORS:\n /* a",
        ),
    ],
)
def test_the_missing_entry(tmp_path, text, title, expected):
    check(project(tmp_path, f"--- {text}"), title, expected)


def test_the_slip_may_be_in_the_lemmas_category(tmp_path):
    text = f"--- +w.lex\n{lemma('dog', 'nn', 'noun')}--- +w.mph\ndog dog [pos = ‸n]"
    check(project(tmp_path, text), "Give the lemma 'dog' (noun) the category 'n'", "*CAT: n")


def test_the_nearest_name_in_an_xml_lexicon(tmp_path):
    marked = project(
        tmp_path, "--- treewright.toml\nlemmas = 'l.xml'\n--- +w.lex\n" + lemma("a", "n", "nuon")
    )
    xml, _ = marked.workspace.converted(tmp_path / "w.lex", None)
    marked = Marked(tmp_path, f"--- l.xml\n{xml.replace('nuon', 'nu‸on')}")
    [(problem, fix)] = offered(marked)
    assert "[@name=noun]" in applied(marked, problem, fix)


def test_a_new_entry_goes_beside_its_relatives(tmp_path):
    more = "--- z.mph\nkitty cat [pos = n]\nnapped nap [pos = v]\n"
    marked = project(tmp_path, f"{more}--- t.suite\npurr‸ed")
    [change] = next(fix.changes for _, fix in offered(marked) if fix.title.startswith("Add"))
    assert change.span[:2] == (str(tmp_path / "w.mph"), 4)


def test_lexicons_that_are_metagrammars(tmp_path):
    start = (
        f"--- head.mg\n{FILES['head.mg']}--- g.mg\n{FILES['g.mg']}--- l.mg\n"
        'class LemmaDog { <lemma>{ entry <- "cat"; cat <- n; fam <- noun } }\nvalue LemmaDog\n'
        '--- m.mg\nclass M { <morpho>{ morph <- "cat"; cat <- n;\nlemma <- "LEMMA" } }\nvalue M\n'
    )
    check(Marked(tmp_path, start.replace("LEMMA", "c‸ta")), "Change to 'cat'", 'lemma <- "cat" } }')
    check(
        Marked(tmp_path, start.replace("LEMMA", "d‸og")),
        "Add the lemma 'dog' (n, noun) to l.mg",
        'class LemmaDog2\n{\n  <lemma>{\n    entry <- "dog";\n    cat <- n;\n    fam <- noun\n'
        "  }\n}\nvalue LemmaDog2",
    )


@pytest.mark.parametrize(
    ("text", "declaration", "expected"),
    [
        (node("[an‸imate=+]"), "feature 'animate : bool'", "feature animate : bool"),
        (node("[ob‸jnum=pl]"), "feature 'objnum : NUM'", "feature objnum : NUM"),
        (node("[ba‸rs=7]"), "feature 'bars : int'", "feature bars : int"),
        (node("(ext‸racted)"), "property 'extracted : bool'", "property extracted : bool"),
        (
            node("[ag‸ree=?P, pers=?P]", "declare ?X ?P"),
            "feature 'agree : PERS'",
            "feature agree : PERS",
        ),
        (
            node("[ag‸ree=[num=sg]]"),
            "feature 'agree : AGREE'",
            "type AGREE !\nfeature agree : AGREE",
        ),
        (
            node("[mood=@{ind, imp}]") + "--- +w.mph\nx nap [pos = v; mo‸od = 2nd]",
            "feature 'mood : MOOD'",
            'type MOOD = {ind, imp, "2nd"}\nfeature mood : MOOD',
        ),
        (
            node(f"[{', '.join(f'zzz{c * 4}=+' for c in 'abcdefghi')}, la‸st=+]"),
            "feature 'last : bool'",
            "feature last : bool",
        ),
    ],
)
def test_declaring_a_feature(tmp_path, text, declaration, expected):
    check(project(tmp_path, f"--- {text}"), f"Declare the {declaration} in head.mg", expected)


def test_a_field_of_a_closed_type(tmp_path):
    text = "--- +head.mg\ntype AGR = [|\n  num : NUM\n|]\nfeature agr : AGR\n--- "
    marked = project(tmp_path, text + node("[agr=[w‸h=+]]"))
    check(marked, "Add 'wh : bool' to AGR", "  num : NUM,\n  wh : bool")


@pytest.mark.parametrize(
    ("text", "what", "expected"),
    [
        (node("[num=du‸al]"), "'dual' to NUM", "type NUM = {sg, pl, dual}   % of nouns and verbs"),
        (
            "+w.mph\nx cat [pos = n; num = sg|du‸al]",
            "'dual' to NUM",
            "type NUM = {sg, pl, dual}   % of nouns and verbs",
        ),
        ("+w.mph\nx cat [pos = n; pers = ‸4]", "'4' to PERS", "type PERS = [1..4]"),
        (
            "+head.mg\nfeature mood : {a,b}\n--- +w.mph\nx cat [pos = n; mood = ‸2nd]",
            "'\"2nd\"' to mood",
            'feature mood : {a,b,"2nd"}',
        ),
    ],
)
def test_declaring_a_value(tmp_path, text, what, expected):
    check(project(tmp_path, f"--- {text}"), f"Add the value {what} in head.mg", expected)


@pytest.mark.parametrize(
    ("text", "title", "expected"),
    [
        (node("[num=?N‸um]"), "Declare '?Num' in 'A'", "class A declare ?X ?Num"),
        (
            "+g.mg\nclass A { ?N‸um = sg }",
            "Declare '?Num' in 'A'",
            "class A declare ?Num { ?Num = sg }",
        ),
        (
            "+g.mg\nclass A\n  import Word[@{n, v}] % any\n{ ?N‸um = sg }",
            "Declare '?Num' in 'A'",
            "  declare ?Num",
        ),
        (
            "+g.mg\nclass A export ?N‸um declare ?X\n{ ?Num = ?X }",
            "Declare '?Num' in 'A'",
            "class A export ?Num declare ?X ?Num",
        ),
        (
            "+g.mg\nclass A import Clause[] { ?‸N = sg }",
            "Export '?N' from 'Clause'",
            "export ?S ?V ?N",
        ),
        (
            "+g.mg\nclass A declare ?C { ?C = n0Vp[]; ?C.?‸P = x }",
            "Export '?P' from 'n0Vp'",
            "export ?P",
        ),
        (
            "+w.lex\n" + lemma("nap", "v", "Cla‸use"),
            "Add 'value Clause' to g.mg",
            "value Clause",
        ),
        ("+g.mg\nclass I‸dle { noun[] }", "Add 'value Idle' to g.mg", "value Idle"),
    ],
)
def test_variables_and_value_lines(tmp_path, text, title, expected):
    check(project(tmp_path, f"--- {text}"), title, expected)


def test_compiled_xml_can_declare_nothing(tmp_path):
    xml = grammar_xml("name: (np n<>[num=sg|pl])")
    text = f"--- g.xml\n{xml}\n--- w.lex\n{lemma('a', 'n', 'name')}--- w.mph\n"
    marked = Marked(tmp_path, text + "a a [pos = n; num = pl|si‸ng]")
    assert len(offered(marked)) == 1
    check(marked, "Change to 'sg'", "a a [pos = n; num = pl|sg]")


@pytest.mark.parametrize(
    "text", ["t.suite\ncats p‸urr", "+w.mph\nx cat [pos = n; n‸um = sg]", "+g.mg\n‸", "new.lex\n‸"]
)
def test_sound_text_has_no_fix(tmp_path, text):
    assert offered(project(tmp_path, f"--- {text}")) == []


def test_the_grammar_is_not_compiled_for_a_fix(tmp_path, monkeypatch):
    monkeypatch.setenv("TREEWRIGHT_CACHE", str(tmp_path / ".cache"))
    assert offered(project(tmp_path, "--- +w.mph\nx p‸ur [pos = v]"))
    assert not (tmp_path / ".cache" / "families").exists()
