import gzip
import stat

import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_the_outline_follows_unsaved_text(each_editor, project):
    editor = each_editor
    editor.open(project.forms)
    editor.replace(project.forms, "hums", "/* 𐌰 */ 𐌷ums")
    symbols = await editor.outline(project.forms)
    assert [symbol.name for symbol in symbols] == ["𐌰dá", "𐌰dám", "𐌷ums", "hüm", "and"]
    symbol = symbols[2]
    wanted = editor.client.capabilities.text_document.document_symbol
    if wanted.hierarchical_document_symbol_support:
        assert editor.marked(project.forms, symbol.selection_range).startswith("/* 𐌰 */ ⟦𐌷ums⟧ hum")
    whole = symbol.range if wanted.hierarchical_document_symbol_support else symbol.location.range
    assert editor.marked(project.forms, whole) == "/* 𐌰 */ ⟦𐌷ums hum [pos = v; num = sg;]⟧"


async def test_from_form_to_lemma_to_family(each_editor, project):
    editor = each_editor
    editor.open(project.forms, "\ufeff/*𐌰𐌰𐌰𐌰𐌰𐌰𐌰𐌰é*/ 𐌰dá   𐌰da   [pos = n;]\n")
    for cursor in ("  ‸𐌰da ", "  𐌰da‸ "):
        [lemma] = await editor.definition(project.forms, cursor)
        assert lemma.uri == project.lemmas.as_uri()
        assert editor.marked(lemma.uri, lemma.range) == "*ENTRY: ⟦𐌰da⟧"
    for cursor in (" ‸ 𐌰da ", "  𐌰da ‸ "):
        assert await editor.definition(project.forms, cursor) == []
    [family] = await editor.definition(project.lemmas, "*FAM: na‸me")
    assert family.uri == project.grammar.as_uri()
    assert editor.marked(family.uri, family.range) == '⟦<entry⟧ name="name_1">'


async def test_a_target_in_an_archive_opens_as_a_read_only_copy(editor, project):
    xml, packed = project.grammar.read_bytes(), project.root / "grammar.xml.gz"
    project.grammar.unlink()
    for content in (xml, xml.replace(b"<grammar>", b"<grammar>\n\n")):
        packed.write_bytes(gzip.compress(content))
        [family] = await editor.definition(project.lemmas, "*FAM: ‸name")
        copy = editor.path(family.uri)
        assert (copy.name, copy.read_bytes()) == ("grammar.xml", content)
        assert not copy.stat().st_mode & stat.S_IWUSR
        assert editor.marked(family.uri, family.range) == '⟦<entry⟧ name="name_1">'
    assert sorted(project.root.iterdir()) == [packed, project.lemmas, project.forms]


async def test_a_missing_file_has_no_outline_and_no_definition(editor, project):
    lost = project.root / "lost.lex"
    assert await editor.outline(lost) == []
    editor.open(project.lemmas)
    project.grammar.unlink()
    assert await editor.definition(project.lemmas, "*FAM: ‸name") == []
