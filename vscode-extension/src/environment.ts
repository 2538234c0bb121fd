// The extension's own Python environment, for the wheel that it carries. It knows no VS Code.

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import * as path from "node:path";
import { activeFolders, faultOf, type Surroundings } from "./locate";
import {
  findAll,
  foldersOnPath,
  isOlder,
  type Program,
  programsOf,
  run,
  WINDOWS,
} from "./programs";

const OLDEST_PYTHON = "3.11";
const PYTHONS = ["python3", "python", "py", "python3.14", "python3.13", "python3.12", "python3.11"];
/** Python 2 can run it too. Debian leaves ensurepip to a package of its own. */
const PROBE = `
import sys
try:
    import ensurepip, venv
    pip = "with"
except ImportError:
    pip = "without"
print("Python %d.%d %s pip" % (sys.version_info[0], sys.version_info[1], pip))
`;
/** Written last: a folder without it is a half-finished install. */
const MARK = "installed";
/** For so long, another window may be installing into a folder, or starting from it. */
const IN_USE_MS = 60 * 60 * 1000;

/**
 * Each install gets a new folder, named after its wheel, since an environment cannot be moved.
 * So a failed upgrade leaves the last install whole, and two windows do not collide.
 */
export class Environment {
  constructor(
    private readonly wheels: string,
    private readonly storage: string,
    private readonly around: Surroundings,
  ) {}

  /** A working install of the carried wheel. */
  async current(): Promise<Program | undefined> {
    const folders = await this.finished();
    if (folders.length === 0) return undefined;
    const { prefix } = await this.wheel();
    const found = await this.working(folders.filter((f) => path.basename(f).startsWith(prefix)));
    if (found) await this.tidy(prefix);
    return found;
  }

  /** A working install of any wheel that is recent enough. */
  async earlier(): Promise<Program | undefined> {
    return this.working(await this.finished());
  }

  /** If so, the user has agreed to it, and upgrades and repairs need no question. */
  async wasInstalled(): Promise<boolean> {
    return (await this.finished()).length > 0;
  }

  /** Throws a message for the user. */
  async install(signal: AbortSignal, report: (step: string) => void): Promise<Program> {
    const { file, prefix } = await this.wheel();
    await mkdir(this.storage, { recursive: true });
    report("looking for Python");
    const python = await this.python(signal);
    const folder = await mkdtemp(path.join(this.storage, prefix));
    const server = serverIn(folder);
    const onLine = (line: string): void => {
      this.around.log(line);
      const name = /^Collecting ([\w.-]+)/.exec(line)?.[1];
      if (name) report(`fetching ${name}`);
      else if (line.startsWith("Installing collected")) report("installing the packages");
    };
    const step = async (failure: string, command: string, args: string[]): Promise<void> => {
      this.around.log(`Running ${[command, ...args].join(" ")}`);
      await run(command, args, { cwd: this.storage, signal, onLine }).catch((error: unknown) => {
        throw new Error(`${failure}: ${(error as Error).message}`);
      });
    };
    try {
      report("making an environment");
      await step(`${python} could not make an environment`, python, ["-I", "-m", "venv", folder]);
      const pip = "-I -m pip install --no-input --prefer-binary --disable-pip-version-check";
      const failure = "pip could not install Treewright, whose dependencies it must download";
      await step(failure, server.command, [...pip.split(" "), file]);
      const fault = await faultOf(server, this.around);
      if (fault) throw new Error(fault);
      await writeFile(path.join(folder, MARK), `${path.basename(file)}\n`);
    } catch (error) {
      await remove(folder);
      throw error;
    }
    await this.tidy(prefix);
    return server;
  }

  private async wheel(): Promise<{ file: string; prefix: string }> {
    const name = (await namesIn(this.wheels)).find((each) => each.endsWith(".whl"));
    if (!name) throw new Error("This build of the extension carries no wheel to install.");
    const file = path.join(this.wheels, name);
    const digest = createHash("sha256").update(await readFile(file));
    return { file, prefix: `${digest.digest("hex").slice(0, 8)}-` };
  }

  private async python(signal: AbortSignal): Promise<string> {
    const folders = [...(await activeFolders(this.around)), ...foldersOnPath()];
    const faults = new Map<string, string>();
    for (const python of PYTHONS.flatMap((name) => findAll(name, folders))) {
      signal.throwIfAborted();
      const answer = await run(python, ["-E", "-c", PROBE], { cwd: this.storage }).catch(() => "");
      const [said, version, pip] = /Python (\S+) (\w+) pip/.exec(answer) ?? [];
      if (!said || !version || faults.has(said)) continue;
      if (isOlder(version, OLDEST_PYTHON)) faults.set(said, `${python} is ${version}`);
      else if (pip === "with") return python;
      else faults.set(said, `${python} cannot make environments (install python${version}-venv)`);
    }
    const found = [...faults.values()].join("; ") || "there is no Python on PATH";
    throw new Error(
      `Treewright needs Python ${OLDEST_PYTHON} or later, but ${found}. ` +
        "Install one, then start VS Code again.",
    );
  }

  private async finished(): Promise<string[]> {
    const folders = (await namesIn(this.storage)).map((name) => path.join(this.storage, name));
    return folders.filter((folder) => existsSync(path.join(folder, MARK)));
  }

  /** An environment breaks when the Python that it was made from goes. */
  private async working(folders: string[]): Promise<Program | undefined> {
    for (const folder of folders) {
      const fault = await faultOf(serverIn(folder), this.around);
      if (!fault) {
        await utimes(folder, new Date(), new Date()).catch(() => undefined);
        return serverIn(folder);
      }
      this.around.log(`Passed over: ${fault}`);
    }
    return undefined;
  }

  private async tidy(prefix: string): Promise<void> {
    for (const name of await namesIn(this.storage)) {
      const folder = path.join(this.storage, name);
      if (name.startsWith(prefix) && existsSync(path.join(folder, MARK))) continue;
      const status = await stat(folder).catch(() => undefined);
      if (status && Date.now() - status.mtimeMs > IN_USE_MS) await remove(folder);
    }
  }
}

/** Not by the script that pip writes, which goes through a shell if its path has a space. */
function serverIn(folder: string): Program {
  const command = path.join(programsOf(folder), WINDOWS ? "python.exe" : "python");
  return { command, args: ["-I", "-m", "treewright_server"] };
}

async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).sort();
}

/** What cannot be removed now is tried again later. */
async function remove(folder: string): Promise<void> {
  await rm(path.join(folder, MARK), { force: true }).catch(() => undefined);
  await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}
