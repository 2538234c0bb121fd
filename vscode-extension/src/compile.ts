// "Compile Metagrammar".

import { basename } from "node:path";
import * as vscode from "vscode";
import { plain, tellRefusal } from "./notices";
import type { Problem } from "./protocol";
import type { Server } from "./server";

interface Compiled {
  output: string | null;
  summary: string | null;
  problems: Problem[];
}

export async function compileMetagrammar(server: Server, file?: vscode.Uri): Promise<void> {
  const candidates = [
    file,
    vscode.window.activeTextEditor?.document.uri,
    ...vscode.window.visibleTextEditors.map((editor) => editor.document.uri),
    ...(vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri),
  ];
  const uri = candidates.find((each) => each?.scheme === "file")?.toString();
  if (!uri) throw new Error("Open the metagrammar that you want to compile.");

  const compile = (output?: vscode.Uri): Promise<Compiled | undefined> =>
    server.withProgress("Compiling", "treewright.compile", { uri, output: output?.toString() });
  let result = await compile();
  const taken = result?.problems.find((problem) => problem.code === "output-exists");
  if (taken?.file) {
    const output = await vscode.window.showSaveDialog({
      title: `${basename(taken.file)} holds something else. Compile to:`,
      defaultUri: vscode.Uri.file(taken.file.replace(/\.xml$/, "-compiled.xml")),
    });
    result = output && (await compile(output));
  }
  if (!result) return;
  if (result.output) void announce(vscode.Uri.parse(result.output), result);
  else void tellRefusal("Nothing was written.", result.problems);
}

async function announce(output: vscode.Uri, { summary, problems }: Compiled): Promise<void> {
  const count = problems.length;
  const remark = count ? `, with ${count} ${count === 1 ? "problem" : "problems"}` : "";
  const message = plain(`Wrote ${summary} to ${basename(output.fsPath)}${remark}.`);
  const buttons = count ? ["Open", "Show Problems"] : ["Open"];
  const choice = await vscode.window.showInformationMessage(message, ...buttons);
  if (choice === "Open") await vscode.commands.executeCommand("vscode.open", output);
  else if (choice) await vscode.commands.executeCommand("workbench.actions.view.problems");
}
