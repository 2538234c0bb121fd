// Getting a server to start: one that is found, or else the extension's own.

import * as vscode from "vscode";
import { Environment } from "./environment";
import { locateServer, SETTING, type Surroundings, workingFolder } from "./locate";
import { messageOf } from "./notices";
import type { Program } from "./programs";
import { PythonExtension } from "./python";
import type { Status } from "./status";

/** There is no server, but the extension could install one. */
export class NotInstalled extends Error {}

export class Supply implements vscode.Disposable {
  private readonly python: PythonExtension;
  private installing: AbortController | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
    private readonly status: Status,
    onChange: () => void,
  ) {
    this.python = new PythonExtension(onChange, log);
  }

  get workingFolder(): string {
    return workingFolder(this.surroundings());
  }

  /** `agreed`: the user has asked for an install. Throws a message for the user. */
  async server(agreed: boolean): Promise<Program> {
    const around = this.surroundings();
    const { found, unfit } = await locateServer(around);
    if (found) return found;
    const storage = vscode.Uri.joinPath(this.context.globalStorageUri, "servers").fsPath;
    const own = new Environment(this.context.asAbsolutePath("dist"), storage, around);
    const current = await own.current();
    if (current) return current;
    if (await own.wasInstalled()) return this.upgrade(own);
    if (agreed) return this.install(own, "Installing Treewright");
    const restricted = vscode.workspace.isTrusted
      ? ""
      : " (Restricted Mode ignores the workspace's environment and settings)";
    throw new NotInstalled(unfit[0] ?? `The Treewright server was not found${restricted}.`);
  }

  dispose(): void {
    this.installing?.abort();
    this.python.dispose();
  }

  private async upgrade(own: Environment): Promise<Program> {
    try {
      return await this.install(own, "Upgrading Treewright");
    } catch (error) {
      const earlier = await own.earlier();
      if (!earlier) throw error;
      this.log.warn(`The earlier install is used. ${messageOf(error)}`);
      return earlier;
    }
  }

  private async install(own: Environment, title: string): Promise<Program> {
    const control = (this.installing = new AbortController());
    this.status.enter("installing");
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    try {
      return await vscode.window.withProgress(options, (progress, token) => {
        token.onCancellationRequested(() => control.abort());
        return own.install(control.signal, (message) => progress.report({ message }));
      });
    } catch (error) {
      throw control.signal.aborted ? new NotInstalled("The install was cancelled.") : error;
    }
  }

  private surroundings(): Surroundings {
    const setting = vscode.workspace.getConfiguration().get<unknown>(SETTING);
    const folders = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders : undefined;
    return {
      setting: typeof setting === "string" ? setting.trim() : "",
      folders: (folders ?? []).flatMap(({ uri }) => (uri.scheme === "file" ? uri.fsPath : [])),
      interpreters: () => this.python.interpreters(),
      version: (this.context.extension.packageJSON as { version: string }).version,
      log: (line) => this.log.info(line),
    };
  }
}
