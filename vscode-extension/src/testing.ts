// One run of the Test Explorer.

import * as vscode from "vscode";
import type { Location, Range } from "vscode-languageclient/node";
import { messageOf } from "./notices";
import type { Server } from "./server";

interface Failure {
  message: string;
  expected: string;
  actual: string;
  causes: { message: string; location: Location }[];
}

type Result = { id: string; seconds: number } & ({ passed: true } | ({ passed: false } & Failure));

export function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export async function runTests(
  server: Server,
  controller: vscode.TestController,
  request: vscode.TestRunRequest,
): Promise<void> {
  const run = controller.createTestRun(request);
  const isCancelled = () => run.token.isCancellationRequested;
  const chosen = choose(controller, request);
  for (const tests of chosen.values()) tests.forEach((test) => run.enqueued(test));
  for (const [suite, waiting] of chosen) {
    if (isCancelled()) break;
    const startNext = () => {
      const next = waiting.values().next();
      if (!next.done) run.started(next.value);
    };
    const take = (item: unknown) => {
      const result = item as Result;
      const test = waiting.get(result.id);
      waiting.delete(result.id);
      if (test) report(run, test, result);
      startNext();
    };
    try {
      startNext();
      const params = { uri: suite.id, ids: [...waiting.keys()] };
      await server.stream("treewright/runTests", params, take, run.token);
    } catch (error) {
      if (!isCancelled()) {
        run.errored(suite, new vscode.TestMessage(messageOf(error)));
        run.appendOutput(forTerminal(`${suite.label}: ${messageOf(error)}`));
      }
    }
    waiting.forEach((test) => run.skipped(test));
  }
  run.end();
}

/** For each suite, its tests by id. */
function choose(
  controller: vscode.TestController,
  { include, exclude }: vscode.TestRunRequest,
): Map<vscode.TestItem, Map<string, vscode.TestItem>> {
  const chosen = new Map<vscode.TestItem, Map<string, vscode.TestItem>>();
  const [included, excluded] = [new Set(include), new Set(exclude)];
  for (const [, suite] of controller.items) {
    const isWhole = !excluded.has(suite) && (!include || included.has(suite));
    const tests = [...suite.children].filter(
      ([, test]) => included.has(test) || (isWhole && !excluded.has(test)),
    );
    // The order in which the server runs them.
    const line = (test: vscode.TestItem) => test.range?.start.line ?? Number.MAX_SAFE_INTEGER;
    tests.sort(([, one], [, other]) => line(one) - line(other));
    if (isWhole || tests.length > 0) chosen.set(suite, new Map(tests));
  }
  return chosen;
}

function report(run: vscode.TestRun, test: vscode.TestItem, result: Result): void {
  if (result.passed) {
    run.passed(test, result.seconds * 1000);
    return;
  }
  const { message, expected, actual, causes } = result;
  const place = test.uri && new vscode.Location(test.uri, test.range ?? new vscode.Position(0, 0));
  // A diff shows only the first line of its message, so each cause is a message of its own.
  const first =
    expected === actual
      ? new vscode.TestMessage(message)
      : vscode.TestMessage.diff(message, expected, actual);
  first.location = place;
  const messages = [first];
  // Of the messages on one line, VS Code shows the first beside it, and peeks at the last.
  const beside: vscode.TestMessage[] = [];
  for (const { message: text, location } of causes) {
    if (text === message) continue;
    const cause = new vscode.TestMessage(text);
    cause.location = new vscode.Location(vscode.Uri.parse(location.uri), rangeOf(location.range));
    const { uri, range } = cause.location;
    const isBeside =
      uri.toString() === place?.uri.toString() && range.start.line === place.range.start.line;
    (isBeside ? beside : messages).push(cause);
  }
  run.failed(test, [...beside, ...messages], result.seconds * 1000);
  run.appendOutput(forTerminal(`${test.label}: ${message}\n`), undefined, test);
}

function forTerminal(text: string): string {
  return `${text}\n`.replace(/\p{Cc}/gu, (control) => (control === "\n" ? "\r\n" : " "));
}
