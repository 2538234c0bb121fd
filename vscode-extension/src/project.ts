// "New Project".

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Server } from "./server";

export async function newProject(server: Server): Promise<void> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const proposal = path.join(homedir(), "my-grammar");
  const typed = await vscode.window.showInputBox({
    title: "New Project",
    prompt: "Folder for a small grammar of English to start from. No file is overwritten.",
    value: proposal,
    valueSelection: [proposal.length - "my-grammar".length, proposal.length],
    ignoreFocusOut: true,
    validateInput: (text) => (text.trim() ? undefined : "Name a folder."),
  });
  if (!typed) return;
  const name = typed.trim().replace(/^~(?=[/\\]|$)/, () => homedir());
  const folder = vscode.Uri.file(path.resolve(folders[0]?.uri.fsPath ?? homedir(), name));
  const { files } = await server.execute<{ files: string[] }>("treewright.init", {
    uri: folder.toString(),
  });
  if (vscode.workspace.getWorkspaceFolder(folder)) {
    const suite = files.find((file) => file.endsWith(".suite"));
    if (suite) await vscode.window.showTextDocument(vscode.Uri.parse(suite));
  } else {
    const options = folders.length ? { forceNewWindow: true } : { forceReuseWindow: true };
    await vscode.commands.executeCommand("vscode.openFolder", folder, options);
  }
}
