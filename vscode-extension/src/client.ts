import * as vscode from "vscode";
import { CloseAction, type CloseHandlerResult, LanguageClient } from "vscode-languageclient/node";
import { plain } from "./notices";
import type { Program } from "./programs";
import type { Status } from "./status";

const LANGUAGES = ["mg", "smg", "lex", "mph", "mac", "suite", "rcg", "cfg"].map(
  (suffix) => `treewright-${suffix}`,
);
const SECONDS_TO_START = 60;

/**
 * A language client that fails to start by throwing, and in no other way. The stock one would
 * retry a broken program five times, with several notifications for each try.
 */
export class Client extends LanguageClient {
  private hasRun = false;

  constructor(
    { command, args }: Program,
    cwd: string,
    fileEvents: vscode.FileSystemWatcher,
    log: vscode.LogOutputChannel,
    status: Status,
  ) {
    super(
      "treewright",
      "Treewright",
      { command, args: [...args, "--stdio"], options: { cwd } },
      {
        documentSelector: LANGUAGES.flatMap((language) =>
          ["file", "untitled"].map((scheme) => ({ scheme, language })),
        ),
        synchronize: { fileEvents },
        outputChannel: log,
        middleware: {
          // A refusal names the project's words and files, and VS Code shows it in a notification.
          sendRequest: (type, params, token, next) =>
            next(type, params, token).catch((error: unknown) => {
              if (error instanceof Error) error.message = plain(error.message);
              throw error;
            }),
          // Left to itself, the server shows the examples of a code action as a message.
          executeCommand: (name, given: { show?: boolean }[], next): unknown =>
            name === "treewright.examples" && given[0]?.show
              ? vscode.commands.executeCommand("treewright.showExamples", given[0])
              : next(name, given),
          handleWorkDoneProgress: (token, advance, next) => {
            status.follow(token, advance);
            // A message may hold the name of a class or a folder.
            if (advance.message) advance.message = plain(advance.message);
            if (advance.kind === "begin") advance.title = plain(advance.title);
            next(token, advance);
          },
        },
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
