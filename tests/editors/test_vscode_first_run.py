"""From a machine without the server, and a window without a folder, to a checked project."""

import os

import pytest

from support.code_server import SERVER, eventually

pytestmark = pytest.mark.editor


def test_the_server_is_installed_and_a_new_project_is_opened(vscode):
    home = vscode.folder.parent
    storage = home / "data" / "User" / "globalStorage" / "treewright.treewright" / "servers"
    link, project = home / "bin" / SERVER.name, home / "my grammar $(x)"
    link.unlink()
    vscode.is_elsewhere = True
    try:
        vscode.page(["goto", f"http://{vscode.address}/?ew=true"])
        vscode.page(["locator", ".statusbar-item"], ["first"], ["waitFor"])
        vscode.run("Treewright: New Project")
        eventually(vscode.status, "Treewright: stopped".__eq__)
        vscode.answer("Folder", f"~/{project.name}")
        vscode.notice("was not found")
        vscode.screenshot("first_run_offer")
        vscode.click(".notification-list-item .monaco-button", "Install")
        vscode.notice("Installing Treewright")
        assert vscode.status() == "Treewright: installing"
        vscode.screenshot("first_run_install")
        eventually(lambda: vscode.page(["url"]), lambda url: "folder=" in url)
        assert (project / "treewright.toml").is_file()

        # The window has reloaded, and finds the install without asking.
        vscode.page(["locator", '.explorer-item[aria-label$="english.suite"]'], ["click"])
        eventually(vscode.status, "Treewright: ready".__eq__)
        (environment,) = storage.iterdir()
        log = max((home / "data" / "logs").rglob("Treewright.log"), key=os.path.getmtime)
        eventually(log.read_text, lambda text: f"Starting {environment}" in text)
        assert "pip" not in log.read_text()
        eventually(lambda: "1 parse" in "".join(vscode.texts(".view-line")))
        vscode.screenshot("new_project")
    finally:
        link.symlink_to(SERVER)
