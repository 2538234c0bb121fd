import shutil
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[3] / "examples" / "english"
GRAPH = "[label(x every(x1)) label(y a(y1)) label(z love) dom(x1 z) dom(y1 z)]"


@pytest.fixture
def english(tmp_path):
    """The example, with the other files that the help speaks of."""
    folder = shutil.copytree(EXAMPLE, tmp_path / "english")
    (folder / "sentences.txt").write_text("John sleeps\nJohn love Mary\n")
    (folder / "graph.clls").write_text(GRAPH)
    return folder
