// What both panels are: a webview that draws the state that it is sent.

import * as vscode from "vscode";
import { messageOf, notifyError } from "./notices";
import { reveal } from "./places";
import type { Action, PanelRequest, Place, Switches } from "./protocol";

/** Of requests of one kind, only the latest counts. */
export class Latest {
  private source: vscode.CancellationTokenSource | undefined;

  start(): vscode.CancellationToken {
    this.cancel();
    return (this.source = new vscode.CancellationTokenSource()).token;
  }

  cancel(): void {
    this.source?.cancel();
  }
}

export abstract class Page implements vscode.Disposable {
  /** A file of the project that is shown. */
  file: vscode.Uri | undefined;
  protected readonly switches: Switches;
  private panel: vscode.WebviewPanel | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Work that waits for the panel to come into view. */
  private overdue: (() => Promise<void>) | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly name: string,
    private readonly title: string,
    features: boolean,
  ) {
    features = context.workspaceState.get(`${name}.features`, features);
    this.switches = { features, pinned: false };
  }

  dispose(): void {
    this.panel?.dispose();
  }

  protected abstract view(): object;

  protected abstract act(action: Action): Promise<void>;

  /** Cancel all requests. */
  protected abstract stop(): void;

  protected reveal(): void {
    this.panel?.reveal(undefined, true);
    this.panel ??= this.create();
  }

  protected draw(): void {
    if (!this.panel) return;
    this.panel.title = this.switches.pinned ? `${this.title} (pinned)` : this.title;
    void this.panel.webview.postMessage(this.view());
  }

  /** After a pause in the typing, and only for a panel in view. It replaces earlier such work. */
  protected soon(milliseconds: number, work: () => Promise<void>): void {
    this.dropPlans();
    if (this.panel?.visible) this.timer = setTimeout(() => guarded(work()), milliseconds);
    else if (this.panel) this.overdue = work;
  }

  protected dropPlans(): void {
    clearTimeout(this.timer);
    this.overdue = undefined;
  }

  protected open(place: Place): Promise<void> {
    return reveal(place, this.editorColumn);
  }

  protected get editorColumn(): vscode.ViewColumn {
    const { One, Two } = vscode.ViewColumn;
    return this.panel?.viewColumn === One ? Two : One;
  }

  private async answer(request: PanelRequest): Promise<void> {
    switch (request.kind) {
      case "ready":
        // The page is loaded anew each time that its tab comes back into view.
        this.draw();
        if (this.overdue) this.soon(0, this.overdue);
        return;
      case "open":
        return this.open(request.place);
      case "export":
        return this.save(request.name, request.format, request.text);
      case "switch":
        this.switches[request.name] = request.on;
        void this.context.workspaceState.update(`${this.name}.features`, this.switches.features);
        this.draw();
    }
    return this.act(request);
  }

  private async save(name: string, format: "svg" | "tex", text: string): Promise<void> {
    const stem = name
      .replace(/[^\p{L}\p{M}\p{N}_]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60);
    const target = await vscode.window.showSaveDialog({
      defaultUri: this.file && vscode.Uri.joinPath(this.file, "..", `${stem || "tree"}.${format}`),
      filters: { [format === "svg" ? "SVG" : "LaTeX"]: [format] },
    });
    if (target) await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(text));
  }

  private create(): vscode.WebviewPanel {
    const dist = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    const media = vscode.Uri.joinPath(this.context.extensionUri, "media");
    const panel = vscode.window.createWebviewPanel(
      `treewright.${this.name}`,
      this.title,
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
          <title>${this.title}</title>
        </head>
        <body data-page="${this.name}"><script src="${address(dist, "panel.js")}"></script></body>
      </html>`;
    webview.onDidReceiveMessage((request: PanelRequest) => guarded(this.answer(request)));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.switches.pinned = false;
      this.dropPlans();
      this.stop();
    });
    return panel;
  }
}

function guarded(work: Promise<void>): void {
  work.catch((error: unknown) => notifyError(messageOf(error)));
}
