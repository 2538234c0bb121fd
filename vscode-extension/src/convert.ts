// "Convert to XML".

import { existsSync } from "node:fs";
import { basename } from "node:path";
import * as vscode from "vscode";
import { plain } from "./notices";
import { reveal } from "./places";
import type { Place, Problem } from "./protocol";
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
    const question = `${name} already exists. Replace it?`;
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, "Replace"))) return;
  }

  const result = await server.convert(document.uri, output);
  void (result.output ? announce(output) : refuse(name, result.problems));
}

async function announce(output: vscode.Uri): Promise<void> {
  const message = plain(`Wrote ${basename(output.fsPath)}.`);
  if (await vscode.window.showInformationMessage(message, "Open")) {
    await vscode.window.showTextDocument(output);
  }
}

async function refuse(name: string, problems: Problem[]): Promise<void> {
  const errors = problems.filter((problem) => problem.severity === "error");
  const first = errors[0] ?? problems[0];
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
  const line = first?.line ? `Line ${first.line}: ` : "";
  const message = plain(`${name} was not written. ${line}${first?.message ?? ""}${more}`);
  if (await vscode.window.showErrorMessage(message, ...(line ? ["Go to Error"] : []))) {
    await reveal(first as Place);
  }
}
