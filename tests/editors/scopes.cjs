// Colours files with VS Code's own tokenizer. Prints, for each, its tokens with their scopes.
const { readFileSync } = require("node:fs");
const { extname, join } = require("node:path");
const oniguruma = require("vscode-oniguruma");
const { INITIAL, Registry } = require("vscode-textmate");

const [syntaxes, ...files] = process.argv.slice(2);
const wasm = readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async (scope) => require(join(syntaxes, `${scope.split(".").at(-1)}.json`)),
});

async function tokensOf(file) {
  const grammar = await registry.loadGrammar(`source.treewright${extname(file)}`);
  const lines = readFileSync(file, "utf8").split(/\r\n|\r|\n/);
  let state = INITIAL;
  return lines.flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((each) => [line.slice(each.startIndex, each.endIndex), each.scopes[1] ?? ""]);
  });
}

Promise.all(files.map(tokensOf)).then((all) => console.log(JSON.stringify(all)));
