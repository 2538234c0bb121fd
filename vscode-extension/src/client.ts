import * as vscode from "vscode";
import { CloseAction, type CloseHandlerResult, LanguageClient } from "vscode-languageclient/node";

const LANGUAGES = ["treewright-mg", "treewright-lex", "treewright-mph", "treewright-mac"];
const SECONDS_TO_START = 60;

/**
 * A language client that fails to start by throwing, and in no other way. The stock one would
 * retry a broken program five times, with several notifications for each try.
 */
export class Client extends LanguageClient {
  private hasRun = false;

  constructor(command: string, fileEvents: vscode.FileSystemWatcher, log: vscode.LogOutputChannel) {
    super(
      "treewright",
      "Treewright",
      { command, args: ["--stdio"] },
      {
        documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language })),
        synchronize: { fileEvents },
        outputChannel: log,
        initializationFailedHandler: () => false,
        errorHandler: {
          error: (...report) => stock.error(...report),
          closed: (): CloseHandlerResult | Promise<CloseHandlerResult> =>
            this.hasRun ? stock.closed() : { action: CloseAction.DoNotRestart, handled: true },
        },
      },
    );
    const stock = this.createDefaultErrorHandler();
  }

  async launch(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise((resolve) => (timer = setTimeout(resolve, SECONDS_TO_START * 1000)));
    await Promise.race([this.start(), timeUp]).finally(() => clearTimeout(timer));
    if (!this.isRunning()) throw new Error("the server did not answer");
    this.hasRun = true;
  }

  override error(message: string, data?: unknown, notify?: boolean | "force"): void {
    super.error(message, data, this.hasRun ? notify : false);
  }
}
