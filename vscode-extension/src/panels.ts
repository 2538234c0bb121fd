// The panels and their commands.

import type * as vscode from "vscode";
import { Panel } from "./panel";
import { parseSentence } from "./parse";
import type { Server } from "./server";

export function registerPanels(
  context: vscode.ExtensionContext,
  server: Server,
  command: (id: string, run: () => Promise<void>) => vscode.Disposable,
): void {
  const panel = new Panel(context.extensionUri, server);
  context.subscriptions.push(
    panel,
    command("treewright.parseSentence", () => parseSentence(panel, context.workspaceState)),
  );
}
