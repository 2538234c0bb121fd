from pathlib import Path

import pytest

from support.terminal_editors import check_session, configuration, run_editor

pytestmark = pytest.mark.editor


def test_a_session_with_the_documented_configuration(tmp_path):
    init = tmp_path / "init.lua"
    init.write_text(configuration("lua"), "utf-8")
    script = f"lua dofile([[{Path(__file__).with_name('neovim.lua')}]])"
    options = "--headless", "-n", "-i", "NONE", "-u", init, "-c", script
    check_session(run_editor(tmp_path, "nvim", *options))
