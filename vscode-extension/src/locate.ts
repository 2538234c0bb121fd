// Finding the server's program.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

export const SETTING = "treewright.server.path";
const PROGRAM = "treewright-server";
const WINDOWS = process.platform === "win32";

/** The setting, else a workspace's `.venv`, else PATH. Throws a message for the user. */
export function locateServer(): string {
  // A folder that is not trusted must not supply the program.
  const folders = vscode.workspace.isTrusted
    ? (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath)
    : [];
  const onPath = (process.env.PATH ?? "").split(path.delimiter).filter((f) => path.isAbsolute(f));

  const setting = vscode.workspace.getConfiguration().get<unknown>(SETTING);
  const chosen = typeof setting === "string" ? setting.trim() : "";
  if (chosen) {
    const name = chosen.replace(/^~(?=[/\\])/, () => homedir());
    const bare = path.basename(name) === name;
    const found = find(name, path.isAbsolute(name) ? [""] : bare ? onPath : folders);
    if (found) return found;
    throw new Error(`The setting ${SETTING} names '${chosen}', but there is no such program.`);
  }

  const environments = folders.map((f) => path.join(f, ".venv", WINDOWS ? "Scripts" : "bin"));
  const found = find(PROGRAM, [...environments, ...onPath]);
  if (found) return found;
  const searched = vscode.workspace.isTrusted
    ? "in the workspace's .venv or on PATH"
    : "on PATH (Restricted Mode ignores the workspace's .venv and settings)";
  throw new Error(
    `${PROGRAM} was not found ${searched}. Install Treewright with pip, or set ${SETTING}.`,
  );
}

function find(name: string, folders: string[]): string | undefined {
  const names = WINDOWS ? [`${name}.exe`, name] : [name];
  return folders.flatMap((folder) => names.map((n) => path.resolve(folder, n))).find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
