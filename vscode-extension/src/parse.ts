// "Parse Sentence": which sentence, and with the project of which file.

import * as vscode from "vscode";
import type { Panel } from "./panel";
import { fileOf } from "./places";
import { visible } from "./typography";

const LAST_SENTENCE = "lastSentence";
const SUITE = "treewright-suite";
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
  const shown = panel.show(file, sentence, editor && axiomAt(editor));
  await Promise.all([shown, memory.update(LAST_SENTENCE, sentence)]);
}

function sentenceIn({ document, selection }: vscode.TextEditor): string {
  if (!selection.isEmpty) return document.getText(selection).trim();
  const { languageId, uri } = document;
  if (languageId !== SUITE && (languageId.startsWith("treewright-") || SOURCE.test(uri.path))) {
    return "";
  }
  // A list of examples has judgements and expected counts around its sentences.
  const text = visible(document.lineAt(selection.active).text);
  const line = languageId === SUITE ? text.replace(/^\s*@.*|(^|\s)%.*/, "") : text;
  return line.replace(/^\s*[*∗⁎＊]|(=>|⇒)\s*(\d+|infinite)\s*$/gi, "").trim();
}

/** In a suite, what the last `@axiom` above the cursor says. */
function axiomAt({ document, selection }: vscode.TextEditor): string | undefined {
  if (document.languageId !== SUITE) return undefined;
  const above = document.getText(new vscode.Range(0, 0, selection.start.line + 1, 0));
  return [...visible(above).matchAll(/^\s*@axiom[^\S\r\n]+(\S+)/gim)].at(-1)?.[1];
}

/** The focus may be in the panel, in an untitled file, or nowhere. */
function projectFile(editor: vscode.TextEditor | undefined, panel: Panel): vscode.Uri | undefined {
  const candidates = [
    editor && fileOf(editor.document.uri),
    panel.file,
    ...vscode.window.visibleTextEditors.map((each) => each.document.uri),
    ...(vscode.workspace.workspaceFolders ?? []).map((folder) =>
      vscode.Uri.joinPath(folder.uri, "treewright.toml"),
    ),
  ];
  return candidates.find((uri) => uri?.scheme === "file");
}
