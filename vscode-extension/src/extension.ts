import * as vscode from "vscode";
import { compileMetagrammar } from "./compile";
import { convertToXml } from "./convert";
import { SETTING } from "./locate";
import { messageOf, notifyError } from "./notices";
import { Panel } from "./panel";
import { parseSentence } from "./parse";
import { newProject } from "./project";
import { Server } from "./server";
import { MENU_COMMAND } from "./status";

let active: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (active = new Server(context));
  const panel = new Panel(context.extensionUri, server);
  context.subscriptions.push(
    panel,
    // Names such as `treewright.parse` are taken: the client registers the server's commands.
    command("treewright.parseSentence", () => parseSentence(panel, context.workspaceState)),
    command("treewright.convertToXml", (file) => convertToXml(server, file)),
    command("treewright.compileMetagrammar", (file) => compileMetagrammar(server, file)),
    command("treewright.newProject", () => newProject(server)),
    command(MENU_COMMAND, () => server.showMenu()),
    command("treewright.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(SETTING)) void server.restart();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await active?.shutDown();
}

function command(id: string, run: (file?: vscode.Uri) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (argument: unknown) => {
    try {
      await run(argument instanceof vscode.Uri ? argument : undefined);
    } catch (error) {
      notifyError(messageOf(error));
    }
  });
}
