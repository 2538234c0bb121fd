from pathlib import Path

import pytest

from support.terminal_editors import FILE_TYPES, check_session, configuration, run_editor

pytestmark = pytest.mark.editor


def test_a_session_with_the_documented_configuration(tmp_path):
    init = tmp_path / "init.el"
    init.write_text(configuration("elisp"), "utf-8")
    script = Path(__file__).with_name("emacs.el")
    options = "--batch", "-f", "package-initialize", "-l", init, "-l", script
    check_session(run_editor(tmp_path, "emacs", *options))


def test_the_modes_of_rcg_cfg_and_smg(tmp_path):
    init = tmp_path / "init.el"
    init.write_text(configuration("elisp"), "utf-8")
    script = """(let ((seen (mapcar (lambda (name)
                                      (with-current-buffer (find-file-noselect (concat "~/" name))
                                        (or (eq major-mode 'treewright-mode) :json-false)))
                                    '("g.rcg" "g.cfg" "setup.cfg" "g.smg"))))
                  (nconc seen (list (with-current-buffer "g.smg" comment-start)))
                  (with-temp-file (getenv "SEEN") (insert (json-encode (vconcat seen)))))"""
    options = "--batch", "-f", "package-initialize", "-l", init, "--eval", script
    assert run_editor(tmp_path, "emacs", *options) == [*FILE_TYPES, "%% "]
