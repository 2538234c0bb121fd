// The panels and their commands.

import * as vscode from "vscode";
import { Panel } from "./panel";
import { parseSentence } from "./parse";
import { Preview } from "./preview";
import { type Server, WATCHED } from "./server";

const PART_OF_A_GRAMMAR = /(\.(lex|mph|mac|mg|xmg|smg|rcg|cfg|xml|xml\.gz)|\/treewright\.toml)$/i;

export function registerPanels(
  context: vscode.ExtensionContext,
  server: Server,
  command: (id: string, run: () => Promise<void>) => vscode.Disposable,
): void {
  const panel = new Panel(context, server);
  const preview = new Preview(context, server);
  const changed = (uri: vscode.Uri) => {
    if (uri.scheme !== "file" || !PART_OF_A_GRAMMAR.test(uri.path)) return;
    panel.changed();
    preview.changed();
  };
  const watcher = vscode.workspace.createFileSystemWatcher(WATCHED);
  context.subscriptions.push(
    panel,
    preview,
    watcher,
    watcher.onDidChange(changed),
    watcher.onDidCreate(changed),
    watcher.onDidDelete(changed),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) changed(document.uri);
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => preview.follow(textEditor)),
    vscode.window.onDidChangeActiveTextEditor((editor) => preview.follow(editor)),
    command("treewright.parseSentence", () => parseSentence(panel, context.workspaceState)),
    command("treewright.showPreview", () => preview.show(vscode.window.activeTextEditor)),
  );
}
