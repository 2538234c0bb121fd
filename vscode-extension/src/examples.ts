// "Show Examples": sentences for the family or lemma at the cursor, as an unsaved suite.

import * as vscode from "vscode";
import { plain } from "./notices";
import type { Server } from "./server";

interface Examples {
  name: string;
  examples: { sentence: string | null }[];
  notes: string[];
  suite: string;
  suite_uri: string;
}

/** A code action names its subject; the menus leave it to the cursor. */
export async function showExamples(server: Server, subject: unknown): Promise<void> {
  const find = (argument: object) =>
    server.withProgress<Examples | null>("Finding examples", "treewright.examples", argument);
  let found: Examples | null | undefined;
  if (typeof subject === "object" && subject && "name" in subject) {
    found = await find({ ...subject, show: false });
  } else {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.uri.scheme !== "file") {
      throw new Error("Open a lexicon or a metagrammar first.");
    }
    const uri = editor.document.uri.toString();
    const { line, character } = editor.selection.active;
    found = await find({ uri, position: { line, character } });
    if (found === null) {
      const name = await vscode.window.showInputBox({ prompt: "Family or lemma" });
      if (name?.trim()) found = await find({ uri, name: name.trim() });
    }
  }
  if (found) await open(found);
}

async function open({ name, examples, notes, suite, suite_uri }: Examples): Promise<void> {
  // With a path, the draft belongs to the project, and its lines get their counts.
  const uri = vscode.Uri.parse(suite_uri).with({ scheme: "untitled" });
  const document = await vscode.workspace.openTextDocument(uri);
  const edit = new vscode.WorkspaceEdit();
  edit.insert(uri, new vscode.Position(0, 0), suite);
  await vscode.workspace.applyEdit(edit);
  const first = suite.split("\n").findIndex((line) => !line.startsWith("@"));
  const selection = new vscode.Range(first, 0, first, 0);
  await vscode.window.showTextDocument(document, { selection, preview: false });
  const lacks = examples.every((each) => each.sentence === null);
  const remarks = [...(lacks ? [`No sentence was found for ${name}`] : []), ...notes];
  if (remarks.length > 0) void vscode.window.showWarningMessage(plain(remarks.join("; ")));
}
