import * as vscode from "vscode";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications turn `[label](target)` into a link, which a file's text or name must not get. */
export function plain(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

export function notifyError(message: string): void {
  void vscode.window.showErrorMessage(plain(message));
}
