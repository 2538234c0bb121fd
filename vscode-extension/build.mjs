// Bundle the client and the panel into dist/, with the licences of all that goes in.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const common = { bundle: true, minify: true, metafile: true, target: "es2022" };
const [client] = await Promise.all([
  build({
    ...common,
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    platform: "node",
    external: ["vscode"],
  }),
  build({ ...common, entryPoints: ["src/webview/main.ts"], outfile: "dist/panel.js" }),
]);

const folders = Object.keys(client.metafile.inputs).flatMap(
  (file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
);
const notices = [...new Set(folders)].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`)}`;
});
writeFileSync("dist/licenses.txt", [readFileSync("../LICENSE"), ...notices].join("\n-----\n"));
