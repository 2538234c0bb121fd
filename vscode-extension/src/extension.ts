import * as vscode from "vscode";
import { convertToXml } from "./convert";
import { SETTING } from "./locate";
import { messageOf, notifyError } from "./notices";
import { Panel } from "./panel";
import { parseSentence } from "./parse";
import { Server } from "./server";

let active: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (active = new Server());
  const panel = new Panel(context.extensionUri, server);
  context.subscriptions.push(
    panel,
    // `treewright.parse` and `treewright.convert` are taken: the client registers the server's.
    command("treewright.parseSentence", () => parseSentence(panel, context.workspaceState)),
    command("treewright.convertToXml", (file) => convertToXml(server, file)),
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
