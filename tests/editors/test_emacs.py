from pathlib import Path

import pytest

from support.terminal_editors import check_session, configuration, run_editor

pytestmark = pytest.mark.editor


def test_a_session_with_the_documented_configuration(tmp_path):
    init = tmp_path / "init.el"
    init.write_text(configuration("elisp"), "utf-8")
    script = Path(__file__).with_name("emacs.el")
    options = "--batch", "-f", "package-initialize", "-l", init, "-l", script
    check_session(run_editor(tmp_path, "emacs", *options))
