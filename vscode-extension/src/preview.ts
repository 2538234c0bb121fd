// The preview: the trees of the class, family or entry at the cursor.

import * as vscode from "vscode";
import { messageOf } from "./notices";
import { Latest, Page } from "./page";
import { type Action, PAGE, type Place, type PreviewResult, type PreviewView } from "./protocol";
import type { Server } from "./server";

const PAUSE = 80;

export class Preview extends Page {
  private state: Pick<PreviewView, "busy" | "result" | "failure"> = { busy: false };
  /** The editor whose cursor has moved since the last answer. */
  private moved: vscode.TextEditor | undefined;
  /** Where a click in a tree led. Going there must not take that tree away. */
  private visited: Place | undefined;
  private unfold = false;
  private readonly request = new Latest();

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    super(context, "preview", "Trees", false);
  }

  async show(editor: vscode.TextEditor | undefined): Promise<void> {
    if (!isSource(editor))
      throw new Error("Put the cursor in a metagrammar, lexicon or suite first.");
    this.switches.pinned = false;
    this.moved = editor;
    this.reveal();
    await this.fetch();
  }

  follow(editor: vscode.TextEditor | undefined): void {
    if (this.switches.pinned || !isSource(editor)) return;
    const { visited } = this;
    const line = editor.selection.active.line + 1;
    // The server and VS Code spell a drive letter in different cases.
    const file = visited && vscode.Uri.file(visited.file).fsPath;
    if (file === editor.document.uri.fsPath && visited?.line === line) {
      this.moved = undefined;
      return;
    }
    this.moved = editor;
    this.changed();
  }

  /** A file of a grammar has changed. Pinned trees follow that too. */
  changed(): void {
    this.soon(PAUSE, () => this.fetch());
  }

  protected view(): PreviewView {
    return { ...this.state, ...this.switches, unfold: this.unfold };
  }

  protected stop(): void {
    this.request.cancel();
    this.state = { busy: false };
  }

  protected override async open(place: Place): Promise<void> {
    this.visited = place;
    await super.open(place);
    this.moved = undefined;
  }

  protected async act(action: Action): Promise<void> {
    if (action.kind === "cancel") {
      this.request.cancel();
      this.state.busy = false;
      this.draw();
    } else if (action.kind === "turnTo") {
      this.moved = undefined;
      await this.fetch(action.index * PAGE);
    } else if (action.kind === "unfold") {
      this.unfold = action.on;
      await this.fetch(0);
    } else if (action.kind === "switch") {
      if (this.switches.pinned) this.moved = undefined;
      await this.fetch();
    }
  }

  private async fetch(offset = this.state.result?.offset ?? 0): Promise<void> {
    const token = this.request.start();
    const { moved, file } = this;
    const shown = this.state.result;
    const ask = (uri: vscode.Uri, what: object) => {
      const { features } = this.switches;
      const params = { uri: uri.toString(), max: PAGE, features, unfold: this.unfold, ...what };
      return this.server.request<PreviewResult | null>("treewright/preview", params, token);
    };
    this.state.busy = true;
    this.draw();
    try {
      let result: PreviewResult | null = null;
      let source = file;
      if (moved) {
        const { line, character } = moved.selection.active;
        result = await ask(moved.document.uri, { position: { line, character } });
        if (result) source = moved.document.uri;
      }
      // Between entries the last trees stay, and within one, so does the page.
      const isSame = JSON.stringify(result?.subject) === JSON.stringify(shown?.subject);
      if (shown && source && (!result || (isSame && offset > 0))) {
        result = await ask(source, { ...shown.subject, offset });
      }
      if (token.isCancellationRequested) return;
      if (!isSame && moved && result) this.visited = undefined;
      this.file = source;
      this.state = { busy: false, result: result ?? undefined };
    } catch (error) {
      if (token.isCancellationRequested) return;
      this.state = { busy: false, result: shown, failure: messageOf(error) };
    }
    this.draw();
  }
}

function isSource(editor: vscode.TextEditor | undefined): editor is vscode.TextEditor {
  const document = editor?.document;
  return document?.uri.scheme === "file" && document.languageId.startsWith("treewright-");
}
