// The life of the language server, and the two requests that the commands make of it.

import * as vscode from "vscode";
import { ExecuteCommandRequest, State } from "vscode-languageclient/node";
import { Client } from "./client";
import { locateServer, SETTING } from "./locate";
import { messageOf, plain } from "./notices";
import type { ConvertResult, ParseParams, ParseResult } from "./protocol";

const WATCHED = "**/{*.lex,*.mph,*.mac,*.mg,*.xmg,*.xml,*.xml.gz,treewright.toml}";

export class Server {
  private readonly log = vscode.window.createOutputChannel("Treewright", { log: true });
  private readonly watcher = vscode.workspace.createFileSystemWatcher(WATCHED);
  private client: Client | undefined;
  private failure = "";
  /** Starts and stops take turns on this chain. */
  private settled = Promise.resolve();
  private restartIsQueued = false;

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

  async parse(params: ParseParams, token: vscode.CancellationToken): Promise<ParseResult> {
    return (await this.running()).sendRequest("treewright/parse", params, token);
  }

  async convert(source: vscode.Uri, output: vscode.Uri): Promise<ConvertResult> {
    const client = await this.running();
    return (await client.sendRequest(ExecuteCommandRequest.type, {
      command: "treewright.convert",
      arguments: [{ uri: source.toString(), output: output.toString() }],
    })) as ConvertResult;
  }

  async shutDown(): Promise<void> {
    await this.settled;
    await this.stop();
    this.watcher.dispose();
    this.log.dispose();
  }

  private async running(): Promise<Client> {
    await this.settled;
    // The user may have installed the server since the last try.
    if (!this.client || this.client.state === State.Stopped) await this.restart();
    if (!this.client) throw new Error(this.failure);
    return this.client;
  }

  private async start(): Promise<void> {
    let command: string | undefined;
    try {
      command = locateServer();
      this.log.info(`Starting ${command}`);
      this.client = new Client(command, this.watcher, this.log);
      await this.client.launch();
    } catch (error) {
      this.log.error(messageOf(error));
      this.failure = command
        ? `The server ${command} did not start. The output channel "Treewright" says why.`
        : messageOf(error);
      await this.stop();
      void this.offerHelp();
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

  private async offerHelp(): Promise<void> {
    const message = plain(this.failure);
    const choice = await vscode.window.showErrorMessage(message, "Open Setting", "Show Log");
    if (choice === "Show Log") this.log.show();
    else if (choice) await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
  }
}
