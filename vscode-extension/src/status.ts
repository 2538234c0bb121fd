// The status item, and its menu.

import * as vscode from "vscode";
import type {
  ProgressToken,
  WorkDoneProgressBegin,
  WorkDoneProgressEnd,
  WorkDoneProgressReport,
} from "vscode-languageclient/node";

export const MENU_COMMAND = "treewright.showMenu";

export type Phase = "installing" | "starting" | "ready" | "stopped";
export type Advance = WorkDoneProgressBegin | WorkDoneProgressReport | WorkDoneProgressEnd;

export class Status implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status");
  private phase: Phase = "starting";
  private detail = "";
  /** What the server is busy with, and whether that is compiling. */
  private readonly work = new Map<ProgressToken, boolean>();

  constructor() {
    this.item.name = "Treewright";
    this.item.command = MENU_COMMAND;
    this.draw();
    this.item.show();
  }

  get tokens(): ProgressToken[] {
    return [...this.work.keys()];
  }

  enter(phase: Phase, detail = ""): void {
    this.phase = phase;
    this.detail = detail;
    if (phase !== "ready") this.work.clear();
    this.draw();
  }

  follow(token: ProgressToken, advance: Advance): void {
    if (advance.kind === "end") this.work.delete(token);
    else {
      const title = advance.kind === "begin" ? advance.title : "";
      const compiles = /^compiling/i.test(title) || /^compiling/.test(advance.message ?? "");
      this.work.set(token, compiles || (this.work.get(token) ?? false));
    }
    this.draw();
  }

  dispose(): void {
    this.item.dispose();
  }

  private draw(): void {
    const busy = [...this.work.values()].includes(true) ? "compiling" : "checking";
    const word = this.phase === "ready" && this.work.size > 0 ? busy : this.phase;
    const icon = word === "ready" ? "check" : word === "stopped" ? "error" : "sync~spin";
    this.item.text = `$(${icon}) Treewright: ${word}`;
    this.item.tooltip = this.detail;
    this.item.accessibilityInformation = { label: `Treewright: ${word}`, role: "button" };
    this.item.backgroundColor =
      word === "stopped" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
  }
}

export interface Choice extends vscode.QuickPickItem {
  run: () => unknown;
}

export async function showMenu(ofServer: Choice[]): Promise<void> {
  const command = (label: string, name: string): Choice => ({
    label,
    run: () => vscode.commands.executeCommand(`treewright.${name}`),
  });
  const choices = [
    ...ofServer,
    command("Restart Server", "restartServer"),
    command("Parse Sentence", "parseSentence"),
    command("Compile Metagrammar", "compileMetagrammar"),
    command("New Project", "newProject"),
  ];
  await (await vscode.window.showQuickPick(choices, { title: "Treewright" }))?.run();
}
