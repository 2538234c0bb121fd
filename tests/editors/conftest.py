import os
import shutil
import subprocess

import pytest

from support.code_server import ROOT, browser, code_server, is_installed
from support.vscode import VSCode


@pytest.fixture(scope="session")
def installed_editor():
    if not is_installed():
        reason = "VS Code is not installed for testing: run scripts/install-editor"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="module")
def page(installed_editor):
    with browser() as page:
        yield page


@pytest.fixture(scope="session")
def vsix(installed_editor):
    """The extension as the sources are now."""
    return subprocess.check_output(ROOT / "scripts" / "build-extension", text=True).strip()


@pytest.fixture(scope="session")
def window(vsix, tmp_path_factory):
    """One VS Code for all tests."""
    home = tmp_path_factory.mktemp("vscode")
    folder = shutil.copytree(ROOT / "examples" / "english", home / "english")
    # It is there from the start, so that VS Code is sure to be watching it.
    (folder / ".vscode").mkdir(exist_ok=True)
    (folder / ".vscode" / "settings.json").write_text("{}")
    with code_server(home, vsix) as address, browser() as page:
        yield VSCode(page, address, folder, "english.mph")


@pytest.fixture
def vscode(window, request):
    if window.is_elsewhere:
        window.load("english.mph")
    yield window
    window.screenshot(request.node.name.removeprefix("test_"))
    if not window.is_elsewhere:
        window.tidy_up()


@pytest.fixture
def others(vscode):
    """A folder inside the window's, with the other examples."""
    folder = vscode.folder / "others"
    shutil.copytree(ROOT / "examples", folder, ignore=shutil.ignore_patterns("english"))
    yield folder
    vscode.tidy_up()
    shutil.rmtree(folder)
    # For minutes VS Code holds on to closed files, whose includes would now be missing.
    vscode.is_elsewhere = True
