import * as vscode from "vscode";
import { compileMetagrammar } from "./compile";
import { convertToXml } from "./convert";
import { showExamples } from "./examples";
import { Explorer } from "./explorer";
import { isForeign, sortDocuments } from "./foreign";
import { SETTING } from "./locate";
import { messageOf, notifyError } from "./notices";
import { registerPanels } from "./panels";
import { newProject } from "./project";
import { Server } from "./server";
import { MENU_COMMAND } from "./status";

let active: Server | undefined;
let hasStarted = false;

function start(): void {
  if (!hasStarted) void active?.restart();
  hasStarted = true;
}

export function activate(context: vscode.ExtensionContext): void {
  const server = (active = new Server(context));
  registerPanels(context, server, command);
  const explorer = new Explorer(server);
  context.subscriptions.push(
    explorer,
    // Names such as `treewright.parse` are taken: the client registers the server's commands.
    command("treewright.convertToXml", (file) => convertToXml(server, file)),
    command("treewright.compileMetagrammar", (file) => compileMetagrammar(server, file)),
    command("treewright.showExamples", (_, subject) => showExamples(server, subject)),
    command("treewright.updateSnapshot", (_, subject) => explorer.updateSnapshot(subject)),
    command("treewright.newProject", () => newProject(server)),
    command(MENU_COMMAND, () => server.showMenu()),
    command("treewright.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(SETTING)) void server.restart();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
  );
  // Another program's .cfg file is no reason to start the server, or to offer an install.
  if (!vscode.workspace.textDocuments.some(isForeign)) start();
  context.subscriptions.push(sortDocuments(start));
}

export async function deactivate(): Promise<void> {
  await active?.shutDown();
}

function command(
  id: string,
  run: (file?: vscode.Uri, argument?: unknown) => Promise<void>,
): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (argument: unknown) => {
    try {
      start();
      await run(argument instanceof vscode.Uri ? argument : undefined, argument);
    } catch (error) {
      notifyError(messageOf(error));
    }
  });
}
