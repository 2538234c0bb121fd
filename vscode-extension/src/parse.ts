// "Parse Sentence": which sentence, and with the project of which file.

import * as vscode from "vscode";
import type { Panel } from "./panel";

const LAST_SENTENCE = "lastSentence";
const SOURCE = /\.(lex|mph|mac|mg|xmg|smg|rcg|cfg|xml|gz|toml)$/i;

export async function parseSentence(panel: Panel, memory: vscode.Memento): Promise<void> {
  const active = vscode.window.activeTextEditor;
  // The log is a text editor too.
  const editor = active?.document.uri.scheme === "output" ? undefined : active;
  const file = projectFile(editor, panel);
  if (!file) throw new Error("Open a file of your grammar's folder first.");
  const typed =
    (editor && sentenceIn(editor)) ||
    (await vscode.window.showInputBox({
      prompt: "Sentence to parse",
      value: panel.sentence ?? memory.get<string>(LAST_SENTENCE),
      ignoreFocusOut: true,
    }));
  const sentence = typed?.trim().replace(/\s+/g, " ");
  if (!sentence) return;
  await Promise.all([panel.show(file, sentence), memory.update(LAST_SENTENCE, sentence)]);
}

function sentenceIn({ document, selection }: vscode.TextEditor): string {
  if (!selection.isEmpty) return document.getText(selection).trim();
  if (document.languageId.startsWith("treewright-") || SOURCE.test(document.uri.path)) return "";
  // A list of examples has judgements and expected counts around its sentences.
  const line = document.lineAt(selection.active).text;
  return line.replace(/^\s*\*|\s=>\s*(\d+|infinite)\s*$/g, "").trim();
}

/** The focus may be in the panel, in an untitled file, or nowhere. */
function projectFile(editor: vscode.TextEditor | undefined, panel: Panel): vscode.Uri | undefined {
  const candidates = [
    editor?.document.uri,
    panel.file,
    ...vscode.window.visibleTextEditors.map((each) => each.document.uri),
    ...(vscode.workspace.workspaceFolders ?? []).map((folder) =>
      vscode.Uri.joinPath(folder.uri, "treewright.toml"),
    ),
  ];
  return candidates.find((uri) => uri?.scheme === "file");
}
