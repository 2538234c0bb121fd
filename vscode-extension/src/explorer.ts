// The suites in the Test Explorer. The server lists their tests, and runs them.

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient/node";
import { messageOf, plain } from "./notices";
import { fileOf } from "./places";
import { type Server, WATCHED } from "./server";
import { rangeOf, runTests } from "./testing";

interface Suite {
  uri: string;
  project: string;
}

interface Test {
  id: string;
  label: string;
  range: Range | null;
}

/** Milliseconds for a burst of edits to arrive. */
const PAUSE = 150;
const MARKS_A_PROJECT = "**/{treewright.toml,*.suite}";
const NOT_THE_USERS = "**/{node_modules,site-packages,.*}/**";

export class Explorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("treewright", "Treewright");
  private readonly subscriptions: { dispose(): unknown }[];
  /** The suites whose tests are to be listed again; or all, and the suites themselves. */
  private stale: Set<string> | "all" = "all";
  private listed = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {
    const { controller } = this;
    controller.refreshHandler = async () => {
      await server.running();
      this.stale = "all";
      await this.catchUp();
    };
    controller.createRunProfile("Parse", vscode.TestRunProfileKind.Run, this.run, true);
    const watchers = [WATCHED, "**/*.snap"].map((files) =>
      vscode.workspace.createFileSystemWatcher(files),
    );
    const all = () => this.outdate("all");
    const isSuite = (document: vscode.TextDocument) => document.languageId === "treewright-suite";
    this.subscriptions = [
      controller,
      ...watchers.flatMap((watcher) => [
        watcher,
        watcher.onDidCreate(all),
        watcher.onDidDelete(all),
        watcher.onDidChange((uri) => this.changed(uri)),
      ]),
      server.onReady(all),
      vscode.workspace.onDidChangeWorkspaceFolders(all),
      vscode.workspace.onDidOpenTextDocument((document) => isSuite(document) && all()),
      vscode.workspace.onDidCloseTextDocument((document) => isSuite(document) && all()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const isOurs = document.languageId.startsWith("treewright-");
        if (isOurs && contentChanges.length > 0) this.changed(document.uri);
      }),
    ];
  }

  /** For an item of the explorer, a file, or the active editor. */
  async updateSnapshot(subject: unknown): Promise<void> {
    const { uri } = Object(subject) as Partial<vscode.TestItem>;
    const active = vscode.window.activeTextEditor?.document;
    const given = subject instanceof vscode.Uri ? subject : uri;
    const suite = given ?? (active?.languageId === "treewright-suite" ? active.uri : undefined);
    if (!suite) throw new Error("Open the suite whose snapshot you want to update.");
    if (suite.scheme === "untitled") throw new Error("Save the suite first.");
    const written = await this.server.withProgress<{ output: string }>(
      "Updating the snapshot",
      "treewright.snapshot",
      { uri: suite.toString() },
    );
    if (!written) return;
    const name = vscode.workspace.asRelativePath(vscode.Uri.parse(written.output));
    void vscode.window.showInformationMessage(plain(`Wrote ${name}.`));
    this.outdate(suite.toString());
    const item = this.controller.items.get(suite.toString());
    if (item) await this.run(new vscode.TestRunRequest([item]));
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private readonly run = async (request: vscode.TestRunRequest): Promise<void> => {
    await this.catchUp();
    await runTests(this.server, this.controller, request);
  };

  private changed(uri: vscode.Uri): void {
    if (this.controller.items.get(uri.toString())) this.outdate(uri.toString());
    else if (uri.path.endsWith("/treewright.toml")) this.outdate("all");
    if (!fileOf(uri).path.endsWith(".suite") && !uri.path.endsWith(".snap")) {
      this.controller.invalidateTestResults();
    }
  }

  private outdate(suite: string): void {
    if (suite === "all") this.stale = suite;
    else if (this.stale !== "all") this.stale.add(suite);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.catchUp(), PAUSE);
  }

  /** It never starts the server, which would repeat any notice of why that fails. */
  private catchUp(): Promise<void> {
    this.listed = this.listed.then(async () => {
      if (!this.server.isReady) return;
      const { stale } = this;
      this.stale = new Set();
      try {
        if (stale === "all") await this.listSuites();
        for (const [id, suite] of [...this.controller.items]) {
          if (stale === "all" || stale.has(id)) await this.listTests(suite);
        }
      } catch (error) {
        this.stale = "all";
        this.server.log.warn(`The suites could not be listed: ${messageOf(error)}`);
      }
    });
    return this.listed;
  }

  private async listSuites(): Promise<void> {
    const files = [
      ...(vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri),
      ...(await vscode.workspace.findFiles(MARKS_A_PROJECT, NOT_THE_USERS)),
      ...vscode.workspace.textDocuments
        .filter((document) => document.languageId === "treewright-suite")
        .map((document) => document.uri),
    ];
    const uris = files.filter((uri) => uri.scheme === "file").map(String);
    const suites = await this.server.ask<Suite[]>("treewright/suites", { uris });
    const { items } = this.controller;
    items.replace(
      suites.map((suite) => {
        const uri = vscode.Uri.parse(suite.uri);
        const name = plain(vscode.workspace.asRelativePath(fileOf(uri)));
        const id = uri.toString();
        return items.get(id) ?? this.controller.createTestItem(id, name, uri);
      }),
    );
  }

  private async listTests(suite: vscode.TestItem): Promise<void> {
    let tests: Test[] = [];
    try {
      tests = await this.server.ask("treewright/tests", { uri: suite.id });
      suite.error = undefined;
    } catch (error) {
      suite.error = messageOf(error);
    }
    const edited: vscode.TestItem[] = [];
    suite.children.replace(
      tests.map(({ id, label, range }) => {
        const known = suite.children.get(id);
        const item = known ?? this.controller.createTestItem(id, plain(label), suite.uri);
        if (item.label !== plain(label)) edited.push(item);
        item.label = plain(label);
        item.range = range ? rangeOf(range) : undefined;
        return item;
      }),
    );
    if (edited.length > 0) this.controller.invalidateTestResults(edited);
  }
}
