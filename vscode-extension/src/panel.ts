// The panel of parses. This half holds the state, and the webview draws it.

import * as vscode from "vscode";
import { messageOf } from "./notices";
import { Latest, Page } from "./page";
import type {
  Action,
  Outcome,
  Parsed,
  ParseParams,
  ParseResult,
  Repair,
  Repairs,
  StepResult,
  Stepping,
  View,
} from "./protocol";
import type { Server } from "./server";

const PAUSE = 300;
const LAST_STEP = Number.MAX_SAFE_INTEGER;

interface Step {
  analysis: number | null;
  step: number;
}

export class Panel extends Page {
  sentence: string | undefined;
  private axiom: string | undefined;
  private outcome: Outcome = { state: "parsing" };
  private busy = false;
  /** How many changes of the project there have been, and how many the outcome knows of. */
  private changes = 0;
  private known = 0;
  private readonly parsing = new Latest();
  private readonly repairing = new Latest();

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    super(context, "parses", "Parses", true);
  }

  async show(file: vscode.Uri, sentence: string, axiom?: string): Promise<void> {
    this.file = file;
    this.axiom = axiom;
    this.reveal();
    await this.parse(sentence);
  }

  /** A file of a grammar has changed. */
  changed(): void {
    this.changes += 1;
    this.repairing.cancel();
    if (this.parsed?.repairs) {
      // Their edits are for the text as it was.
      const { pinned } = this.switches;
      const message = "The grammar has changed. Parse again for repairs.";
      this.parsed.repairs = pinned ? { state: "stopped", message } : { state: "looking" };
      this.draw();
    }
    if (!this.switches.pinned && this.outcome.state !== "cancelled") {
      this.soon(PAUSE, () => this.refresh());
    }
  }

  protected view(): View {
    return { ...this.outcome, ...this.switches, sentence: this.sentence ?? "", busy: this.busy };
  }

  protected stop(): void {
    this.parsing.cancel();
    this.repairing.cancel();
    this.dropPlans();
    this.busy = false;
  }

  protected async act(action: Action): Promise<void> {
    const parsed = this.parsed;
    switch (action.kind) {
      case "parse":
        return this.parse(action.sentence);
      case "turnTo":
        return this.fetch(action.index, parsed?.stepping && { analysis: null, step: 0 });
      case "stepTo":
        return this.isStale ? this.fetch(parsed?.index ?? 0, action) : this.stepTo(action);
      case "stopStepping":
        if (parsed) delete parsed.stepping;
        this.draw();
        return;
      case "showText":
        return this.showText(action.what);
      case "switch":
        if (action.name === "features" || (!action.on && this.isStale)) return this.refresh();
        this.dropPlans();
        return;
      case "cancel":
        this.stop();
        if (this.outcome.state === "parsing") this.outcome = { state: "cancelled" };
        if (parsed?.repairs?.state === "looking") {
          parsed.repairs = { state: "stopped", message: "The search was cancelled." };
        }
        this.draw();
        return;
      case "repair":
        if (parsed?.repairs?.state === "found")
          await this.apply(parsed.repairs.repairs[action.index]);
    }
  }

  private get isStale(): boolean {
    return this.known !== this.changes;
  }

  private get parsed(): Parsed | undefined {
    return this.outcome.state === "parsed" ? this.outcome : undefined;
  }

  private parse(sentence: string): Promise<void> {
    this.stop();
    this.sentence = sentence;
    this.outcome = { state: "parsing" };
    return this.fetch(0);
  }

  /** The same parse and step, as far as they are still there. */
  private refresh(): Promise<void> {
    const { index, stepping } = this.parsed ?? { index: 0 };
    const step = stepping?.result.clashes ? LAST_STEP : (stepping?.result.step ?? 0);
    return this.fetch(index, stepping && { analysis: stepping.analysis, step });
  }

  private params(offset: number): ParseParams {
    const uri = this.file?.toString() ?? "";
    const { sentence = "", axiom = null } = this;
    return { uri, sentence, axiom, max: 1, offset, features: this.switches.features };
  }

  private async fetch(index: number, wanted?: Step): Promise<void> {
    const repairs = this.isStale ? undefined : this.parsed?.repairs;
    this.dropPlans();
    await this.load(async (token) => {
      const ask = () =>
        this.server.request<ParseResult>("treewright/parse", this.params(index), token);
      let result = await ask();
      if (index > 0 && result.parses.length === 0) {
        index = 0; // An edit has left fewer parses.
        result = await ask();
      }
      const step = stepIn(result, wanted);
      const stepping = step && (await this.step(index, step, token));
      return { state: "parsed", result, index, stepping, repairs: repairs && this.parsed?.repairs };
    });
    const parsed = this.parsed;
    if (parsed?.result.count === 0 && !parsed.repairs && !this.busy) await this.findRepairs(parsed);
  }

  private async stepTo(step: Step): Promise<void> {
    const parsed = this.parsed;
    if (!parsed) return;
    await this.load(async (token) => {
      const stepping = await this.step(parsed.index, step, token);
      return { ...parsed, stepping };
    });
  }

  private async step(index: number, at: Step, token: vscode.CancellationToken): Promise<Stepping> {
    const params = { ...this.params(index), analysis: at.analysis, step: at.step };
    const result = await this.server.request<StepResult>("treewright/step", params, token);
    return { analysis: at.analysis, result };
  }

  private async load(work: (token: vscode.CancellationToken) => Promise<Outcome>): Promise<void> {
    const token = this.parsing.start();
    const { changes } = this;
    this.busy = true;
    this.draw();
    const outcome = await work(token).catch((error: unknown): Outcome => ({
      state: "failed",
      message: messageOf(error),
    }));
    if (token.isCancellationRequested) return;
    this.outcome = outcome;
    this.known = changes;
    this.busy = false;
    this.draw();
  }

  private async findRepairs(parsed: Parsed): Promise<void> {
    const token = this.repairing.start();
    parsed.repairs = { state: "looking" };
    this.draw();
    const repairs = await this.server
      .request<{ repairs: Repair[]; complete: boolean }>(
        "treewright/repairs",
        this.params(0),
        token,
      )
      .then(
        (found): Repairs => ({ state: "found", ...found }),
        (error: unknown): Repairs => ({ state: "stopped", message: messageOf(error) }),
      );
    if (token.isCancellationRequested || !this.parsed) return;
    this.parsed.repairs = repairs;
    this.draw();
  }

  private async showText(what: "forest" | "rcg"): Promise<void> {
    const params = { ...this.params(0), what };
    const { text } = await this.server.request<{ text: string }>(
      "treewright/export",
      params,
      new Latest().start(),
    );
    const language = what === "rcg" ? "treewright-rcg" : "plaintext";
    const document = await vscode.workspace.openTextDocument({ content: text, language });
    await vscode.window.showTextDocument(document, this.editorColumn);
  }

  private async apply(repair: Repair | undefined): Promise<void> {
    if (repair?.sentence) return this.parse(repair.sentence);
    if (!repair?.edit) return;
    const { start, end } = repair.edit.range;
    const uri = vscode.Uri.parse(repair.edit.uri);
    const range = new vscode.Range(start.line, start.character, end.line, end.character);
    // The edit is left unsaved and in view, where it can be undone.
    const selection = new vscode.Range(range.start, range.start);
    await vscode.window.showTextDocument(uri, { selection, viewColumn: this.editorColumn });
    const edit = new vscode.WorkspaceEdit();
    edit.replace(uri, range, repair.edit.newText);
    if (!(await vscode.workspace.applyEdit(edit))) throw new Error("The file could not be edited.");
    await this.parse(this.sentence ?? "");
  }
}

/** The step that is wanted if its derivation is there; else the closest analysis at its clash. */
function stepIn({ parses, problems }: ParseResult, wanted: Step | undefined): Step | undefined {
  if (parses[0]?.has_steps === false) return undefined;
  if (parses.length > 0) return wanted?.analysis === null ? wanted : undefined;
  const analyses = problems.flatMap((problem) => problem.analysis ?? []);
  if (analyses.some((analysis) => analysis === wanted?.analysis)) return wanted;
  return analyses[0] === undefined ? undefined : { analysis: analyses[0], step: LAST_STEP };
}
