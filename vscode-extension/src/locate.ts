// Finding the server's program. Nothing here knows VS Code.

import { homedir } from "node:os";
import * as path from "node:path";
import { findAll, foldersOnPath, isOlder, type Program, programsOf, run } from "./programs";

export const SETTING = "treewright.server.path";
const PROGRAM = "treewright-server";

export interface Surroundings {
  setting: string;
  /** Those of the workspace, if it is trusted: no other may supply a program. */
  folders: string[];
  /** The interpreters that the Python extension has chosen for them. */
  interpreters: () => Promise<string[]>;
  /** The oldest server that will do. */
  version: string;
  log: (line: string) => void;
}

export interface Search {
  found?: Program;
  /** What was passed over, and why. */
  unfit: string[];
}

export function workingFolder(around: Surroundings): string {
  return around.folders[0] ?? homedir();
}

/** The setting, else the active Python environment, else PATH. A wrong setting throws. */
export async function locateServer(around: Surroundings): Promise<Search> {
  if (around.setting) return { found: await fromSetting(around), unfit: [] };
  const unfit: string[] = [];
  const folders = [...(await activeFolders(around)), ...foldersOnPath()];
  for (const command of findAll(PROGRAM, folders)) {
    const found = { command, args: [] };
    const fault = await faultOf(found, around);
    if (!fault) return { found, unfit };
    unfit.push(fault);
    around.log(`Passed over: ${fault}`);
  }
  return { unfit };
}

/** Where the programs of the active Python environments are. */
export async function activeFolders(around: Surroundings): Promise<string[]> {
  const chosen = (await around.interpreters()).map((each) => path.dirname(each));
  const named = [process.env.VIRTUAL_ENV, process.env.CONDA_PREFIX].flatMap((each) =>
    each && path.isAbsolute(each) ? [each] : [],
  );
  const local = around.folders.map((folder) => path.join(folder, ".venv"));
  return [
    // On Windows, only a virtual environment has its interpreter among its programs.
    ...chosen.flatMap((folder) => [folder, programsOf(folder)]),
    ...[...named, ...local].map(programsOf),
  ];
}

async function fromSetting(around: Surroundings): Promise<Program> {
  const name = around.setting.replace(/^~(?=[/\\])/, () => homedir());
  const bare = path.basename(name) === name;
  const folders = path.isAbsolute(name) ? [""] : bare ? foldersOnPath() : around.folders;
  const [command] = findAll(name, folders);
  if (!command) {
    throw new Error(
      `The setting ${SETTING} names '${around.setting}', but there is no such program.`,
    );
  }
  const program = { command, args: [] };
  const fault = await faultOf(program, around);
  if (fault) throw new Error(`${fault} The setting ${SETTING} names it.`);
  return program;
}

/** Why this program cannot be the server, as a sentence. */
export async function faultOf(
  { command, args }: Program,
  around: Surroundings,
): Promise<string | undefined> {
  let answer: string;
  try {
    answer = await run(command, [...args, "--version"], { cwd: workingFolder(around) });
  } catch (error) {
    return `${command} did not start: ${(error as Error).message}.`;
  }
  const version = /^treewright-server (\S+)/m.exec(answer)?.[1];
  if (!version) return `${command} is not ${PROGRAM}.`;
  if (!isOlder(version, around.version)) return undefined;
  return (
    `${command} is version ${version}, but this extension needs ${around.version} or later: ` +
    "upgrade it with pip."
  );
}
