// Finding and running programs, always without a shell.

import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import * as path from "node:path";

export const WINDOWS = process.platform === "win32";
const SECONDS_TO_ANSWER = 30;
const KEPT_OUTPUT = 20_000;

export interface Program {
  command: string;
  args: string[];
}

/** Relative entries are left out: they would let the current folder supply a program. */
export function foldersOnPath(): string[] {
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((each) => (WINDOWS ? each.replaceAll('"', "") : each))
    .filter((each) => path.isAbsolute(each));
}

export function programsOf(environment: string): string {
  return path.join(environment, WINDOWS ? "Scripts" : "bin");
}

export function findAll(name: string, folders: string[]): string[] {
  const names = WINDOWS ? [`${name}.exe`, name] : [name];
  const files = folders.flatMap((folder) => names.map((each) => path.resolve(folder, each)));
  return [...new Set(files)].filter(isProgram);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

interface Options {
  cwd: string;
  signal?: AbortSignal;
  onLine?: (line: string) => void;
}

/** Gives all that it printed. If it fails, the error is the line that best says why. */
export function run(command: string, args: string[], options: Options): Promise<string> {
  const { cwd, onLine, signal = AbortSignal.timeout(SECONDS_TO_ANSWER * 1000) } = options;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    // In a process group of its own, so that what it starts can be ended with it.
    const child = spawn(command, args, {
      cwd,
      detached: !WINDOWS,
      stdio: ["ignore", "pipe", "pipe"],
      windowsHide: true,
    });
    const end = (): void => {
      try {
        if (WINDOWS || !child.pid) child.kill();
        else process.kill(-child.pid, "SIGKILL");
      } catch {
        // It has ended by itself.
      }
    };
    signal.addEventListener("abort", end);
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output = (output + text).slice(-KEPT_OUTPUT);
        linesOf(text).forEach((line) => onLine?.(line));
      });
    }
    child.on("error", reject).on("close", (status) => {
      signal.removeEventListener("abort", end);
      if (signal.aborted) reject(new Error("it did not answer"));
      else if (status === 0) resolve(output);
      else reject(new Error(cause(output) ?? `it ended with status ${status ?? "unknown"}`));
    });
  });
}

function linesOf(text: string): string[] {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
}

function cause(output: string): string | undefined {
  const lines = linesOf(output);
  const line = lines.filter((each) => /^error:/i.test(each)).at(-1) ?? lines.at(-1);
  return line?.replace(/^error:\s*/i, "").slice(0, 300);
}

/** By their leading numbers, so that `0.2.0.dev1` counts as `0.2.0`. */
export function isOlder(version: string, than: string): boolean {
  const [ours = [], theirs = []] = [version, than].map((each) =>
    (/^[\d.]*\d/.exec(each)?.[0] ?? "0").split(".").map(Number),
  );
  const differences = theirs.map((number, place) => (ours[place] ?? 0) - number);
  return (differences.find(Boolean) ?? 0) < 0;
}
