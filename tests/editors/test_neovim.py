from pathlib import Path

import pytest

from support.terminal_editors import FILE_TYPES, check_session, configuration, run_editor

pytestmark = pytest.mark.editor


def test_a_session_with_the_documented_configuration(tmp_path):
    init = tmp_path / "init.lua"
    init.write_text(configuration("lua"), "utf-8")
    script = f"lua dofile([[{Path(__file__).with_name('neovim.lua')}]])"
    options = "--headless", "-n", "-i", "NONE", "-u", init, "-c", script
    check_session(run_editor(tmp_path, "nvim", *options))


def test_the_file_types_of_rcg_cfg_and_smg(tmp_path):
    init = tmp_path / "init.lua"
    init.write_text(configuration("lua"), "utf-8")
    script = (
        "lua local seen = {} for i, name in ipairs({ 'g.rcg', 'g.cfg', 'setup.cfg', 'g.smg' }) do "
        "vim.cmd('edit ../' .. name) seen[i] = vim.bo.filetype == 'treewright' end "
        "seen[5] = vim.bo.commentstring vim.fn.writefile({ vim.json.encode(seen) }, vim.env.SEEN)"
    )
    options = "--headless", "-n", "-i", "NONE", "-u", init, "-c", script, "-c", "qall!"
    assert run_editor(tmp_path, "nvim", *options) == [*FILE_TYPES, "%% %s"]
