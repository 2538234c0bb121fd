// Many programs keep their settings in a .cfg file. Such a file is not ours.

import * as vscode from "vscode";
import { visible } from "./typography";

const RULE = /^\s*(#\s*nonterm\s|[^\s#;%=][^\s=]*?\s*(--?>|[→⟶]))/i;

/** As the server decides it, except that a file with nothing in it yet stays ours. */
export function isForeign(document: vscode.TextDocument): boolean {
  if (document.languageId !== "treewright-cfg" || document.isUntitled) return false;
  const lines = visible(document.getText(new vscode.Range(0, 0, 200, 0))).split("\n");
  const rules = lines.filter((line) => RULE.test(line)).length;
  const others = lines.filter((line) => /^\s*[^\s#%;]/.test(line) && !RULE.test(line));
  const hasSection = /^\s*\[[^\]]+\]\s*([#;].*)?\s*$/.test(others[0] ?? "");
  return hasSection ? rules <= others.length : 3 * rules < others.length;
}

/** Gives each file of settings back to VS Code, and calls `start` for any file of ours. */
export function sortDocuments(start: () => void): vscode.Disposable {
  const seen = new Set<string>(); // If the user then picks our language, it stays.
  const sort = (document: vscode.TextDocument) => {
    if (isForeign(document) && !seen.has(document.uri.toString())) {
      seen.add(document.uri.toString());
      void vscode.languages.setTextDocumentLanguage(document, "properties");
    } else if (document.languageId.startsWith("treewright-")) {
      start();
    }
  };
  vscode.workspace.textDocuments.forEach(sort);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(sort),
    // A change of language closes the document too, but leaves it among the open ones.
    vscode.workspace.onDidCloseTextDocument(({ isClosed, uri }) => {
      if (isClosed) seen.delete(uri.toString());
    }),
  );
}
