import pytest

from treewright.editing.offsets import Text
from treewright.project.workspace import Workspace


@pytest.mark.parametrize("text", ["", "\n" * 4096, "a" * 2047 + "\n" + "b" * 5000 + "\nc\n\nd"])
def test_offsets_and_positions_correspond(tmp_path, text):
    workspace = Workspace()
    workspace.set_text(tmp_path / "a.mph", text)
    file, line, column = Text(workspace, tmp_path / "a.mph"), 1, 1
    for offset, character in enumerate(f"{text}$"):
        assert (file.position(offset), file.offset(line, column)) == ((line, column), offset)
        line, column = (line + 1, 1) if character == "\n" else (line, column + 1)
    assert file.offset(line + 1, 1) == file.offset(line, 10**6) == len(text)
