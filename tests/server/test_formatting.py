import pytest
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="session")

OPTIONS = types.FormattingOptions(tab_size=8, insert_spaces=False)
CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


async def formatted(editor, uri, text, lines=None):
    editor.open(uri, text)
    document = types.TextDocumentIdentifier(uri)
    if lines:
        place = types.Range(*(types.Position(line, 0) for line in lines))
        params = types.DocumentRangeFormattingParams(document, place, OPTIONS)
        edits = await editor.request(types.TEXT_DOCUMENT_RANGE_FORMATTING, params)
    else:
        params = types.DocumentFormattingParams(document, OPTIONS)
        edits = await editor.request(types.TEXT_DOCUMENT_FORMATTING, params)
    codec, width = CODECS[editor.encoding]
    old = [line.encode(codec) for line in text.splitlines(keepends=True)]
    data = b"".join(old)
    for edit in reversed(edits or []):
        ends = edit.range.start, edit.range.end
        start, end = (sum(map(len, old[: at.line])) + at.character * width for at in ends)
        data = data[:start] + edit.new_text.encode(codec) + data[end:]
    return data.decode(codec)


async def test_unsaved_text_with_its_mark_and_line_ends(each_editor, project):
    text = "\ufeff𐌰dá 𐌰da[pos=n] hüm hum[pos=v]\r\nhalf  [\r\n"
    assert await formatted(each_editor, project.forms.as_uri(), text) == (
        "\ufeff𐌰dá  𐌰da  [pos = n]\r\nhüm  hum  [pos = v]\r\nhalf  [\r\n"
    )


async def test_a_selection_of_lines(editor, project):
    uri, text = (project.root / "a.mg").as_uri(), "value  A\n value  B\n value  C\n"
    assert await formatted(editor, uri, text, (1, 2)) == "value  A\nvalue B\n value  C\n"


async def test_an_untitled_lexicon(editor):
    assert await formatted(editor, "untitled:1", "a a[pos=d]") == "a  a  [pos = d]\n"


async def test_other_files_get_no_edits(editor, project):
    text = 'axiom   =  "s"'
    assert await formatted(editor, (project.root / "treewright.toml").as_uri(), text) == text
