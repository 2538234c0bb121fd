import os
import signal

import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")

CLASH = "feature-clash"
MAIN = """\
include parts/𐌰.mg
type CAT = {s, np, vp, v, n, c}
type NUM = {sg, pl}
type CASE = {nom, acc}
type MARK = {anchor, foot, subst}
type NAME = {subj, agent}
property mark: MARK
property name: NAME
feature cat: CAT
feature num: NUM
feature case: CASE

class intransitive import 𐌰Clause[] { }
class name declare ?N ?C {
  <syn>{ node [cat=np, num=?N, case=?C] { node (mark=anchor) [cat=n, num=?N, case=?C] } }
}
class and {
  <syn>{ node [cat=np] {
    node (mark=foot) [cat=np] node (mark=anchor) [cat=c] node (mark=subst) [cat=np] } }
}
value intransitive
value name
value and
"""
PART = """\
class 𐌰Clause declare ?𐌽 ?S {
  <syn>{ node [cat=s] {
    node ?S (mark=subst, name=subj) [cat=np, num=?𐌽, case=nom]
    node [cat=vp] { node (mark=anchor) [cat=v, num=?𐌽] } } }
}
"""
TREELESS = "class 𐌰Void { <syn>{ node [cat=s, cat=np] } } value 𐌰Void\n"


@pytest.fixture
def project(project):
    project.grammar.unlink()
    project.grammar = project.write("grammar.mg", MAIN)
    project.part = project.write("parts/𐌰.mg", PART)
    project.write("treewright.toml", "")
    return project


def marks(editor, file, code=None):
    return [editor.marked(file, each.range).strip() for each in editor.diagnostics(file, code)]


async def test_a_mistake_in_a_fragment_is_underlined_until_it_is_mended(each_editor, project):
    editor, part = each_editor, project.part
    editor.open(part)
    editor.replace(part, "case=nom", "case=nominative")
    [found] = await editor.checked(part)
    assert editor.marked(part, found.range).endswith("num=?𐌽, case=⟦nominative⟧]")
    editor.replace(part, "case=nominative", "case==nom")
    [found] = await editor.shows(part, "syntax")
    assert editor.marked(part, found.range).endswith("num=?𐌽, case=⟦=⟧nom]")
    editor.replace(part, "==", "=")
    await editor.clears(part)


async def test_an_edit_to_a_class_reaches_the_lexicon_and_the_next_parse(each_editor, project):
    editor, part = each_editor, project.part
    project.rewrite(
        project.lemmas,
        "*COANCHORS:\n\n*ENTRY: and",
        "subj -> top.num = sg\n*COANCHORS:\n\n*ENTRY: and",
    )
    editor.open(part)
    assert (await editor.parse(part, "𐌰dám hums"))["count"] == 0
    editor.replace(part, "case=nom", "case=acc")
    assert (await editor.parse(part, "𐌰dám hums"))["count"] == 1
    editor.replace(part, "name=subj", "name=agent")
    await editor.until(lambda: "⟦subj⟧ -> top.num = sg" in marks(editor, project.lemmas))
    editor.close(part)
    await editor.clears(project.lemmas)


async def test_a_syntax_error_waits_for_no_compiling(each_editor, project):
    editor, main = each_editor, project.grammar
    editor.open(main, MAIN + TREELESS)
    await editor.shows(main, "no-model")
    [before] = marks(editor, main, "no-model")
    compiler = editor.workers()["checking"]
    os.kill(compiler, signal.SIGSTOP)  # Now compiling is slow on any machine.
    try:
        editor.replace(main, "value and\n", "value and\n\nclass 𐌱 { ] }\n\t ")
        await editor.shows(main, "syntax")
        assert marks(editor, main, "syntax") == ["class 𐌱 { ⟦]⟧ }"]
        # What only compiling shows has moved with the text.
        assert marks(editor, main, "no-model") == [before]
        editor.replace(main, "class 𐌱 { ] }", "")
        editor.replace(main, "cat=s, cat=np", "cat=s")
        await editor.clears(main, "syntax")
        assert marks(editor, main, "no-model") == [before.replace(", cat=np", "")]
    finally:
        os.kill(compiler, signal.SIGCONT)
    await editor.clears(main, "no-model")


async def test_names_are_checked_without_compiling(editor, project):
    main = project.grammar
    editor.open(main, MAIN + TREELESS + "value Later\n")
    await editor.shows(main, "no-model")
    assert marks(editor, main, "unknown-class") == ["value ⟦Later⟧"]
    compiler = editor.workers()["checking"]
    os.kill(compiler, signal.SIGSTOP)
    try:
        editor.replace(main, "class and", "class Later import name[] { }\nclass and")
        await editor.clears(main, "unknown-class")
        editor.replace(main, "value name\n", "")
        await editor.shows(project.lemmas, "unknown-family")
        assert marks(editor, project.lemmas) == ["*FAM: ⟦name⟧"]
    finally:
        os.kill(compiler, signal.SIGCONT)


async def test_fragments_and_strays_follow_the_disk(editor, project):
    stray = project.write("stray.xmg", "include parts/more.mg\nclass A { B[] }\nvalue A\n")
    more = project.write("parts/more.mg", "class B { }\n")
    editor.open(project.forms)
    await editor.checked(project.forms)
    for file in (project.part, stray, more):
        assert editor.diagnostics(file, "syntax") == []
        project.rewrite(file, "{", "{ ]")
        await editor.shows(file, "syntax")
        project.rewrite(file, "{ ]", "{")
        await editor.clears(file, "syntax")


async def test_a_clash_is_underlined_in_the_class_that_wrote_the_value(each_editor, project):
    editor, part = each_editor, project.part
    await editor.parse(project.forms, "𐌰dám hums")
    [in_class] = editor.diagnostics(part, CLASH)
    [on_form] = editor.diagnostics(project.forms, CLASH)
    assert editor.marked(part, in_class.range).endswith("num=?𐌽, ⟦case=nom⟧]")
    assert on_form.related_information[0].location.range == in_class.range
    assert editor.diagnostics(project.lemmas, CLASH) == []
    editor.open(part)
    editor.replace(part, "num=?𐌽, case=nom", "num=?𐌽")
    assert (await editor.parse(part, "𐌰dám hums"))["count"] == 1
    assert editor.diagnostics(project.forms, CLASH) == []


async def test_definitions_lead_into_and_through_the_metagrammar(each_editor, project):
    editor, main, part = each_editor, project.grammar, project.part
    project.rewrite(
        project.lemmas,
        "*COANCHORS:\n\n*ENTRY: and",
        "subj -> top.num = sg\n*COANCHORS:\n\n*ENTRY: and",
    )
    editor.open(part)
    editor.replace(part, "node ?S", "node ?𐌱")
    editor.replace(part, "?𐌽 ?S", "?𐌽 ?𐌱")
    for file, cursor, target, start in [
        (project.lemmas, "*FAM: in‸transitive", main, "class ⟦intransitive⟧"),
        (project.lemmas, "su‸bj ->", part, "    node ?𐌱 (mark=subst, ⟦name=subj⟧)"),
        (main, "𐌰Clause‸[]", part, "class ⟦𐌰Clause⟧"),
        (main, "value ‸and", main, "class ⟦and⟧"),
        (main, "𐌰.mg‸", part, "⟦⟧class"),
    ]:
        [found] = await editor.definition(file, cursor)
        assert found.uri == target.as_uri()
        assert editor.marked(target, found.range).startswith(start)
    assert await editor.definition(main, "𐌰Clause[‸]") == []


async def test_the_outline_of_a_metagrammar(each_editor, project):
    editor, part = each_editor, project.part
    editor.open(part, "type 𐌰 = {a} feature 𐌱: 𐌰 class 𐌲 { ] }\nvalue 𐌲 include x.mg\n")
    symbols = await editor.outline(part)
    assert [(s.name, s.kind) for s in symbols] == [
        ("𐌰", 10),
        ("𐌱", 7),
        ("𐌲", 5),
        ("𐌲", 14),
        ("x.mg", 1),
    ]
    whole = symbols[2].range if hasattr(symbols[2], "range") else symbols[2].location.range
    assert editor.marked(part, whole).endswith("𐌰 ⟦class 𐌲 { ] }⟧")
