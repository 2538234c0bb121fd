import { basename } from "node:path";
import * as vscode from "vscode";
import { reveal } from "./places";
import type { Place, Problem } from "./protocol";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** VS Code makes a link of `[label](target)` and an icon of `$(name)`; a user's text stays text. */
export function plain(text: string): string {
  return text.replace(/[\]$](?=\()/g, "$&\u200b");
}

export function notifyError(message: string): void {
  void vscode.window.showErrorMessage(plain(message));
}

/** Why a file was not written. */
export async function tellRefusal(lead: string, problems: Problem[]): Promise<void> {
  const errors = problems.filter((problem) => problem.severity === "error");
  const first = errors[0] ?? problems[0];
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more)` : "";
  // A problem of a whole file, which may not even exist, has an empty place at its top.
  const hasLine = first?.line && (first.end_line !== 1 || first.end_column !== 1);
  const place = hasLine ? `${basename(first.file ?? "")}, line ${first.line}: ` : "";
  const message = plain(`${lead} ${place}${first?.message ?? ""}${more}`);
  if (await vscode.window.showErrorMessage(message, ...(place ? ["Go to Error"] : []))) {
    await reveal(first as Place);
  }
}
