import os

from support.commands import run
from treewright.version import __version__, version_and_form


def test_the_version_says_which_form_runs(tmp_path):
    """A checkout is pure. `.ci/run` tests the compiled form too."""
    expected = f"{__version__} ({os.environ.get('EXPECTED_FORM', 'pure Python')})"
    assert version_and_form() == expected
    assert run(tmp_path, "--version").stdout == f"treewright {expected}\n"
