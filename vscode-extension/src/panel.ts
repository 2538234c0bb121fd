// The panel's half in the extension: it holds the state, and the webview draws it.

import * as vscode from "vscode";
import { messageOf, notifyError } from "./notices";
import { reveal } from "./places";
import type { PanelRequest, ParseResult, View } from "./protocol";
import type { Server } from "./server";

/** Parses are fetched this many at a time. */
const BATCH = 10;

export class Panel implements vscode.Disposable {
  /** A file of the project that parses. */
  file: vscode.Uri | undefined;
  private view: View | undefined;
  private panel: vscode.WebviewPanel | undefined;
  private request: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly home: vscode.Uri,
    private readonly server: Server,
  ) {}

  get sentence(): string | undefined {
    return this.view?.sentence;
  }

  async show(file: vscode.Uri, sentence: string): Promise<void> {
    this.file = file;
    this.panel?.reveal(undefined, true);
    this.panel ??= this.create();
    await this.parse(sentence);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private async parse(sentence: string): Promise<void> {
    this.draw({ state: "parsing", sentence });
    await this.fetch(sentence, 0);
  }

  private async turnTo(index: number): Promise<void> {
    const view = this.view;
    if (view?.state !== "parsed") return;
    if (view.result.parses[index - view.offset]) {
      this.request?.cancel();
      this.draw({ ...view, index });
    } else {
      await this.fetch(view.sentence, index);
    }
  }

  private async fetch(sentence: string, index: number): Promise<void> {
    if (!this.file) return;
    this.request?.cancel();
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const offset = index - (index % BATCH);
    const params = { uri: this.file.toString(), sentence, max: BATCH, offset };
    const view = await this.server.request<ParseResult>("treewright/parse", params, token).then(
      (result): View => ({ state: "parsed", sentence, result, offset, index }),
      (error: unknown): View => ({ state: "failed", sentence, message: messageOf(error) }),
    );
    if (token.isCancellationRequested) return;
    // An edit since the last batch may have left fewer parses.
    if (view.state === "parsed" && index > 0 && !view.result.parses[index - offset]) {
      await this.fetch(sentence, 0);
    } else {
      this.draw(view);
    }
  }

  private draw(view: View): void {
    this.view = view;
    void this.panel?.webview.postMessage(view);
  }

  private async answer(request: PanelRequest): Promise<void> {
    switch (request.kind) {
      case "ready":
        // The page is loaded anew each time that its tab comes back into view.
        if (this.view) this.draw(this.view);
        return;
      case "parse":
        return this.parse(request.sentence);
      case "turnTo":
        return this.turnTo(request.index);
      case "open": {
        const panelIsFirst = this.panel?.viewColumn === vscode.ViewColumn.One;
        return reveal(request.place, panelIsFirst ? vscode.ViewColumn.Two : vscode.ViewColumn.One);
      }
    }
  }

  private create(): vscode.WebviewPanel {
    const dist = vscode.Uri.joinPath(this.home, "dist");
    const media = vscode.Uri.joinPath(this.home, "media");
    const panel = vscode.window.createWebviewPanel(
      "treewright.parses",
      "Parses",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [dist, media] },
    );
    const { webview } = panel;
    const address = (folder: vscode.Uri, name: string) =>
      webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
    const policy = [
      "default-src 'none'",
      "base-uri 'none'",
      "form-action 'none'",
      `style-src ${webview.cspSource}`,
      `script-src ${webview.cspSource}`,
    ];
    // No text of the user's goes into this page: it arrives by message.
    webview.html = `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
          <link rel="stylesheet" href="${address(media, "panel.css")}">
          <title>Parses</title>
        </head>
        <body><script src="${address(dist, "panel.js")}"></script></body>
      </html>`;
    webview.onDidReceiveMessage((request: PanelRequest) =>
      this.answer(request).catch((error: unknown) => notifyError(messageOf(error))),
    );
    panel.onDidDispose(() => {
      this.request?.cancel();
      this.panel = undefined;
    });
    return panel;
  }
}
