// "Convert to XML".

import { existsSync } from "node:fs";
import { basename } from "node:path";
import * as vscode from "vscode";
import { plain, tellRefusal } from "./notices";
import type { Server } from "./server";

export async function convertToXml(server: Server, file?: vscode.Uri): Promise<void> {
  const document = file
    ? await vscode.workspace.openTextDocument(file)
    : vscode.window.activeTextEditor?.document;
  if (!document || !["treewright-lex", "treewright-mph"].includes(document.languageId)) {
    throw new Error("Open the .lex or .mph file that you want to convert.");
  }
  if (document.uri.scheme !== "file") throw new Error("Save the file before you convert it.");

  // The suffix stays, since english.lex and english.mph must not both become english.xml.
  const output = document.uri.with({ path: `${document.uri.path}.xml` });
  const name = basename(output.fsPath);
  if (existsSync(output.fsPath)) {
    const question = plain(`${name} already exists. Replace it?`);
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, "Replace"))) return;
  }

  const result = await server.convert(document.uri, output);
  if (result.output) void announce(output);
  else void tellRefusal(`${name} was not written.`, result.problems);
}

async function announce(output: vscode.Uri): Promise<void> {
  const message = plain(`Wrote ${basename(output.fsPath)}.`);
  if (await vscode.window.showInformationMessage(message, "Open")) {
    await vscode.window.showTextDocument(output);
  }
}
