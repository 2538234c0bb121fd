import * as vscode from "vscode";
import type { Place } from "./protocol";

/** An untitled document may know where it is to be saved. */
export function fileOf(uri: vscode.Uri): vscode.Uri {
  return uri.scheme === "untitled" && uri.path.startsWith("/") ? uri.with({ scheme: "file" }) : uri;
}

export async function reveal(place: Place, viewColumn?: vscode.ViewColumn): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.file(place.file));
  const range = new vscode.Range(
    position(document, place.line, place.column),
    position(document, place.end_line, place.end_column),
  );
  // Only the cursor moves: a selection would become the next sentence to parse.
  const selection = new vscode.Range(range.start, range.start);
  const editor = await vscode.window.showTextDocument(document, { selection, viewColumn });
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** Places count code points, and VS Code counts UTF-16 units. The file may have shrunk since. */
function position(document: vscode.TextDocument, line: number, column: number): vscode.Position {
  const { lineNumber, text } = document.lineAt(Math.min(line, document.lineCount) - 1);
  const before = Array.from(text).slice(0, column - 1);
  return new vscode.Position(lineNumber, before.join("").length);
}
