// What the Python extension knows, if it is installed.

import * as vscode from "vscode";

const SECONDS_TO_ANSWER = 10;

interface Environments {
  getActiveEnvironmentPath(resource?: vscode.Uri): unknown;
  resolveEnvironment(path: unknown): Promise<{ executable: { uri?: vscode.Uri } } | undefined>;
  onDidChangeActiveEnvironmentPath: vscode.Event<unknown>;
}

export class PythonExtension implements vscode.Disposable {
  private subscription: vscode.Disposable | undefined;

  constructor(
    private readonly onChange: () => void,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** One for each workspace folder. An untrusted workspace could choose them, so it gets none. */
  async interpreters(): Promise<string[]> {
    if (!vscode.workspace.isTrusted) return [];
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error("no answer")), SECONDS_TO_ANSWER * 1000);
    });
    try {
      return await Promise.race([this.ask(), timeUp]);
    } catch (error) {
      this.log.warn(`The Python extension could not be asked: ${String(error)}`);
      return [];
    } finally {
      clearTimeout(timer);
    }
  }

  dispose(): void {
    this.subscription?.dispose();
  }

  private async ask(): Promise<string[]> {
    const extension = vscode.extensions.getExtension<{ environments: Environments }>(
      "ms-python.python",
    );
    if (!extension) return [];
    const { environments } = await extension.activate();
    this.subscription ??= environments.onDidChangeActiveEnvironmentPath(this.onChange);
    const resources = vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [undefined];
    const resolved = await Promise.all(
      resources.map((uri) =>
        environments.resolveEnvironment(environments.getActiveEnvironmentPath(uri)),
      ),
    );
    return resolved.flatMap((environment) => environment?.executable.uri?.fsPath ?? []);
  }
}
