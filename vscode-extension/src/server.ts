// The life of the language server, and the requests that the commands make of it.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import {
  ExecuteCommandRequest,
  ProgressType,
  State,
  WorkDoneProgress,
  WorkDoneProgressCancelNotification,
} from "vscode-languageclient/node";
import { Client } from "./client";
import { SETTING } from "./locate";
import { messageOf, plain } from "./notices";
import type { ConvertResult } from "./protocol";
import { type Choice, type Phase, showMenu, Status } from "./status";
import { NotInstalled, Supply } from "./supply";

export const WATCHED =
  "**/{*.lex,*.mph,*.mac,*.mg,*.xmg,*.smg,*.rcg,*.cfg,*.suite,*.xml,*.xml.gz,treewright.toml}";
const PHASES: Partial<Record<State, Phase>> = {
  [State.Starting]: "starting",
  [State.Running]: "ready",
};

export class Server {
  readonly log = vscode.window.createOutputChannel("Treewright", { log: true });
  private readonly watcher = vscode.workspace.createFileSystemWatcher(WATCHED);
  private readonly status = new Status();
  private readonly readiness = new vscode.EventEmitter<void>();
  readonly onReady = this.readiness.event;
  private readonly supply: Supply;
  private client: Client | undefined;
  private failure = "";
  /** Starts and stops take turns on this chain. */
  private settled = Promise.resolve();
  private restartIsQueued = false;
  /** Set while the server is missing and could be installed; it ends with the user's answer. */
  private offer: Promise<void> | undefined;
  private agreesToInstall = false;

  constructor(context: vscode.ExtensionContext) {
    this.supply = new Supply(context, this.log, this.status, () => void this.restart());
  }

  /** Start afresh. Requests that pile up are folded into one. */
  restart(): Promise<void> {
    if (!this.restartIsQueued) {
      this.restartIsQueued = true;
      this.settled = this.settled.then(async () => {
        await this.stop();
        this.restartIsQueued = false;
        await this.start();
      });
    }
    return this.settled;
  }

  async request<Result>(
    method: string,
    params: object,
    token: vscode.CancellationToken,
  ): Promise<Result> {
    return (await this.running()).sendRequest(method, params, token);
  }

  get isReady(): boolean {
    return this.client?.isRunning() ?? false;
  }

  /** A request that is not worth starting the server for. */
  async ask<Result>(method: string, params: object): Promise<Result> {
    if (!this.client?.isRunning()) throw new Error("the server is not running");
    return this.client.sendRequest(method, params);
  }

  /** A request whose answer is a list that comes in parts. */
  async stream(
    method: string,
    params: object,
    take: (item: unknown) => void,
    token: vscode.CancellationToken,
  ): Promise<void> {
    const client = await this.running();
    const partialResultToken = randomUUID();
    const listener = client.onProgress(new ProgressType<unknown[]>(), partialResultToken, (items) =>
      items.forEach(take),
    );
    try {
      await client.sendRequest(method, { ...params, partialResultToken }, token);
    } finally {
      listener.dispose();
    }
  }

  convert(source: vscode.Uri, output: vscode.Uri): Promise<ConvertResult> {
    const argument = { uri: source.toString(), output: output.toString() };
    return this.execute("treewright.convert", argument);
  }

  async execute<Result>(command: string, argument: object): Promise<Result> {
    const params = { command, arguments: [argument] };
    return (await (await this.running()).sendRequest(ExecuteCommandRequest.type, params)) as Result;
  }

  /** Shows the command's progress in a notification. Gives nothing if the user cancels it. */
  async withProgress<Result>(
    title: string,
    command: string,
    argument: object,
  ): Promise<Result | undefined> {
    const client = await this.running();
    const params = { command, arguments: [argument], workDoneToken: randomUUID() };
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return vscode.window.withProgress(options, async (progress, token) => {
      let shown = 0;
      const listener = client.onProgress(WorkDoneProgress.type, params.workDoneToken, (advance) => {
        if (advance.kind !== "report") return;
        const increment = Math.max(0, (advance.percentage ?? 0) - shown);
        shown += increment;
        progress.report({ message: plain(advance.message ?? ""), increment });
      });
      try {
        return (await client.sendRequest(ExecuteCommandRequest.type, params, token)) as Result;
      } catch (error) {
        if (token.isCancellationRequested || error instanceof vscode.CancellationError) return;
        throw error;
      } finally {
        listener.dispose();
        this.status.follow(params.workDoneToken, { kind: "end" });
      }
    });
  }

  showMenu(): Promise<void> {
    const choices: Choice[] = [{ label: "Show Log", run: () => this.log.show() }];
    if (this.offer) choices.unshift({ label: "Install Server", run: () => this.install() });
    if (this.status.tokens.length > 0) {
      choices.unshift({ label: "Cancel Compiling", run: () => this.cancelWork() });
    }
    return showMenu(choices);
  }

  async shutDown(): Promise<void> {
    this.supply.dispose();
    await this.settled;
    await this.stop();
    this.status.dispose();
    this.readiness.dispose();
    this.watcher.dispose();
    this.log.dispose();
  }

  private cancelWork(): void {
    for (const token of this.status.tokens) {
      void this.client?.sendNotification(WorkDoneProgressCancelNotification.type, { token });
    }
  }

  private install(): Promise<void> {
    this.agreesToInstall = true;
    return this.restart();
  }

  async running(): Promise<Client> {
    await this.settled;
    // The user may have installed the server since the last try.
    if (!this.client || this.client.state === State.Stopped) await this.restart();
    await this.offer;
    await this.settled;
    if (!this.client) throw new Error(this.failure);
    return this.client;
  }

  private async start(): Promise<void> {
    const agreed = this.agreesToInstall;
    this.agreesToInstall = false;
    this.offer = undefined;
    this.status.enter("starting");
    let name: string | undefined;
    try {
      const program = await this.supply.server(agreed);
      name = [program.command, ...program.args].join(" ");
      this.log.info(`Starting ${name}`);
      this.status.enter("starting", name);
      const cwd = this.supply.workingFolder;
      const client = new Client(program, cwd, this.watcher, this.log, this.status);
      client.onDidChangeState(({ newState }) => {
        if (client === this.client) this.status.enter(PHASES[newState] ?? "stopped", name);
        if (newState === State.Running) this.readiness.fire();
      });
      this.client = client;
      await client.launch();
    } catch (error) {
      this.log.error(messageOf(error));
      this.failure = name
        ? `The server ${name} did not start. The output channel "Treewright" says why.`
        : messageOf(error);
      await this.stop();
      this.status.enter("stopped", this.failure);
      if (error instanceof NotInstalled) this.offer = this.offerInstall();
      else void this.offerHelp();
    }
  }

  private async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    try {
      await client?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop in good order: ${messageOf(error)}`);
    }
  }

  private async offerInstall(): Promise<void> {
    const question =
      `${this.failure} Install it into an environment of this extension's own? ` +
      "That needs Python, and pip downloads a few packages.";
    const buttons = ["Install", "Open Setting"];
    const choice = await vscode.window.showWarningMessage(plain(question), ...buttons);
    if (choice === "Install") await this.install();
    else if (choice) await openSetting();
  }

  private async offerHelp(): Promise<void> {
    const buttons = ["Show Log", "Open Setting", "Try Again"];
    const choice = await vscode.window.showErrorMessage(plain(this.failure), ...buttons);
    if (choice === "Show Log") this.log.show();
    else if (choice === "Try Again") await this.restart();
    else if (choice) await openSetting();
  }
}

function openSetting(): Thenable<unknown> {
  return vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
}
