import gzip

import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_a_mistake_is_underlined_as_it_is_typed_and_cleared_when_mended(each_editor, project):
    editor = each_editor
    editor.open(project.lemmas)
    assert await editor.checked(project.lemmas) == []
    editor.replace(project.lemmas, "*FAM: name", "/* 𐌰é */ *FAM: nane")
    [found] = await editor.checked(project.lemmas)
    assert (found.code, found.severity, found.source) == ("unknown-family", 1, "treewright")
    assert "did you mean 'name'" in found.message
    assert editor.marked(project.lemmas, found.range) == "/* 𐌰é */ *FAM: ⟦nane⟧"
    editor.replace(project.lemmas, "nane", "name")
    assert await editor.checked(project.lemmas) == []


async def test_an_unsaved_edit_shows_in_a_file_that_is_not_open(each_editor, project):
    editor = each_editor
    editor.open(project.lemmas)
    editor.replace(project.lemmas, "𐌰da", "𐌰do")
    found = await editor.shows(project.forms, "unknown-lemma")
    assert editor.marked(project.forms, found[0].range) == "𐌰dá ⟦𐌰da⟧ [pos = n; num = sg;]"
    editor.replace(project.lemmas, "𐌰do", "𐌰da")
    await editor.clears(project.forms)


@pytest.mark.parametrize(
    ("start", "line_end"),
    [("", "\r\n"), ("", "\r"), ("\ufeff", "\n"), ("% a\fb\u2028c\x85d\n", "\n")],
    ids=["crlf", "cr", "bom", "form feed"],
)
async def test_positions_hold_in_odd_text(each_editor, project, start, line_end):
    editor = each_editor
    editor.open(project.forms, start + project.forms.read_text("utf-8").replace("\n", line_end))
    editor.replace(project.forms, "𐌰da [", "𐌰dé [")
    editor.replace(project.forms, "hum [pos = v; num = pl", "hom [pos = v; num = pl")
    found = await editor.checked(project.forms)
    assert [editor.marked(project.forms, d.range).lstrip("\ufeff") for d in found] == [
        "𐌰dá ⟦𐌰dé⟧ [pos = n; num = sg;]",
        "hüm ⟦hom⟧ [pos = v; num = pl;]",
    ]


async def test_the_byte_order_mark_of_a_closed_file_takes_no_column(each_editor, project):
    project.rewrite(project.forms, "𐌰dá 𐌰da", "\ufeff𐌰dá 𐌰dé")
    each_editor.open(project.lemmas)
    [found] = await each_editor.shows(project.forms, "unknown-lemma")
    assert each_editor.marked(project.forms, found.range).startswith("𐌰dá ⟦𐌰dé⟧ [")


async def test_closing_a_document_goes_back_to_the_disk(editor, project):
    editor.open(project.forms)
    editor.open(project.lemmas)
    editor.replace(project.lemmas, "hum", "ham")
    await editor.shows(project.forms, "unknown-lemma")
    editor.close(project.lemmas)
    await editor.clears(project.forms)
    assert editor.diagnostics(project.lemmas) == []


async def test_only_the_last_of_many_edits_counts(editor, project):
    editor.open(project.lemmas)
    for _ in range(30):
        editor.replace(project.lemmas, "*FAM: name", "*FAM: namex")
    [found] = await editor.checked(project.lemmas)
    assert editor.marked(project.lemmas, found.range) == f"*FAM: ⟦name{'x' * 30}⟧"


async def test_a_change_on_disk_is_seen_without_a_word_from_the_editor(editor, project):
    editor.open(project.forms)
    assert await editor.checked(project.forms) == []
    project.rewrite(project.lemmas, "hum", "ham")
    assert len(await editor.shows(project.forms, "unknown-lemma")) == 2


async def test_files_are_added_and_removed(editor, project):
    def tell(path, change):
        event = types.FileEvent(path.as_uri(), change)
        editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))

    project.write("treewright.toml", 'morphs = ["words.mph", "more/*.mph"]\n')
    editor.open(project.forms)
    await editor.checked(project.forms)
    added = project.write("more/new.mph", "sings sing [pos = v;]\n")
    tell(added, types.FileChangeType.Created)
    await editor.shows(added, "unknown-lemma")
    added.unlink()
    tell(added, types.FileChangeType.Deleted)
    await editor.clears(added)


async def test_projects_are_kept_apart(editor, make_project):
    first, second = make_project("first"), make_project("second")
    second.rewrite(second.lemmas, "hum", "ham")
    editor.open(first.forms)
    editor.open(second.forms)
    assert await editor.checked(first.forms) == []
    assert {d.code for d in await editor.checked(second.forms)} == {"unknown-lemma"}
    editor.close(second.forms)
    await editor.clears(second.forms)


async def test_a_file_shared_by_two_projects_is_followed_by_both(editor, make_project):
    owner, user = make_project("owner"), make_project("user")
    user.lemmas.unlink()
    user.write("treewright.toml", 'lemmas = ["../owner/words.lex"]\n')
    editor.open(user.forms)
    editor.open(owner.lemmas)
    assert await editor.checked(user.forms) == []
    editor.replace(owner.lemmas, "*FAM: name", "*FAM: nane")
    editor.replace(owner.lemmas, "hum", "ham")
    await editor.shows(user.forms, "unknown-lemma")
    await editor.shows(owner.forms, "unknown-lemma")
    assert len(editor.diagnostics(owner.lemmas, "unknown-family")) == 1


async def test_projects_of_the_workspace_folder_are_checked_while_closed(start_editor, project):
    project.write("treewright.toml", "")
    project.rewrite(project.lemmas, "*FAM: name", "*FAM: nane")
    editor = await start_editor(project.root)
    await editor.shows(project.lemmas, "unknown-family")
    editor.open(project.lemmas)
    editor.replace(project.lemmas, "nane", "name")
    assert await editor.checked(project.lemmas) == []
    editor.close(project.lemmas)
    await editor.shows(project.lemmas, "unknown-family")


def errors_in(editor, project):
    return [
        (editor.path(uri), diagnostic)
        for uri, params in editor.published.items()
        if uri.startswith(project.root.as_uri())
        for diagnostic in params.diagnostics
        if diagnostic.severity == types.DiagnosticSeverity.Error
    ]


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("other.xml", lambda xml: xml, "other.xml"),
        ("treewright.toml", lambda xml: "grammar = [", "TOML"),
        ("treewright.toml", lambda xml: 'grammar = "lost.xml"', "lost.xml"),
        ("grammar.xml", lambda xml: xml[:600], "XML"),
    ],
    ids=["two grammars", "bad toml", "missing grammar", "truncated grammar"],
)
async def test_a_project_that_cannot_be_loaded_says_so(editor, project, name, text, said):
    xml = project.grammar.read_text()
    culprit = project.write(name, text(xml))
    editor.open(project.lemmas)
    [(path, found)] = await editor.until(lambda: errors_in(editor, project))
    assert path.is_file()
    assert said in found.message
    assert len(await editor.outline(project.lemmas)) == 3
    culprit.unlink()
    project.write("grammar.xml", xml)
    editor.replace(project.lemmas, "*ACC: 1", "*ACC: 2")
    await editor.until(lambda: not errors_in(editor, project))


async def test_a_truncated_archive_says_so(editor, project):
    packed = project.root / "grammar.xml.gz"
    packed.write_bytes(gzip.compress(project.grammar.read_bytes())[:-40])
    project.grammar.unlink()
    editor.open(project.lemmas)
    assert [d.severity for d in await editor.shows(packed)] == [1]


async def test_an_untitled_document_gets_the_checks_that_need_no_other_file(editor, project):
    uri = "untitled:Untitled-1"
    editor.open(uri, project.lemmas.read_text("utf-8"))
    assert await editor.checked(uri) == []
    editor.replace(uri, "*ENTRY: hum", "ENTRY: hum")
    assert [d.code for d in await editor.checked(uri)] == ["syntax"]
    assert len(await editor.outline(uri)) == 3
    assert await editor.definition(uri, "*FAM: ‸name") == []
    editor.close(uri)
    await editor.clears(uri)


async def test_odd_uris_do_no_harm(editor, project):
    ignored = [f"git:{project.lemmas}?ref=HEAD", "file:///a%00b.lex", "file:", "", "x"]
    for uri in [*ignored, f"{project.root.as_uri()}/{'n' * 300}.lex", project.root.as_uri()]:
        editor.open(uri, "*ENTRY: broken")
        editor.replace(uri, "broken", "b")
    for uri in ignored:
        assert await editor.outline(uri) is None
    for uri in list(editor.texts):
        editor.close(uri)
    editor.open(project.lemmas)
    assert await editor.checked(project.lemmas) == []
    assert not editor.published.keys() & ignored


async def test_diagnostics_come_under_the_uri_as_the_editor_spells_it(editor, make_project):
    project = make_project("é [1] 50%#?")
    uri = project.lemmas.as_uri().replace("%C3%A9", "é").replace("%5B", "%5b")
    editor.open(uri, project.lemmas.read_text("utf-8").replace("*FAM: name", "*FAM: nane"))
    assert [d.code for d in await editor.checked(uri)] == ["unknown-family"]


async def test_a_project_behind_a_symbolic_link_keeps_its_spelling(editor, project, tmp_path):
    (tmp_path / "link").symlink_to(project.root)
    lemmas, forms = tmp_path / "link" / "words.lex", tmp_path / "link" / "words.mph"
    editor.open(lemmas)
    editor.replace(lemmas, "hum", "ham")
    assert len(await editor.shows(forms, "unknown-lemma")) == 2


async def test_a_flood_of_problems_is_cut_short_with_errors_kept(editor, project):
    flood = "".join(f"w{n} l{n} [pos = n;]\n" for n in range(1200)) + "lost ]\n"
    editor.open(project.forms, flood)
    found = await editor.checked(project.forms)
    assert len(found) == 1000
    assert (found[0].code, found[-1].code) == ("syntax", "too-many-problems")


async def test_frames_and_types_follow_the_disk(editor, project):
    editor.open(project.forms)
    await editor.checked(project.forms)
    frame = '<frame><fs><ctype><type val="event"/></ctype></fs></frame>'
    entry = f"<entry><family>Hum</family>{frame}</entry>"
    frames = project.write("frames.xml", f"<grammar>{entry}</grammar>")
    await editor.shows(frames, "no-types")
    types_file = project.write("more.mac", "<type_info>")
    await editor.shows(types_file, "syntax")
    await editor.clears(frames)
    project.rewrite(types_file, "<type_info>", "<type_info/>")
    await editor.clears(types_file)
