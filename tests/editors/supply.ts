// Runs the extension's search or install without VS Code. The argument and the output are JSON.
import { Environment } from "../../vscode-extension/src/environment";
import { locateServer } from "../../vscode-extension/src/locate";

const given = JSON.parse(process.argv[2]);
const around = { ...given, interpreters: async () => given.interpreters, log: console.error };
const own = new Environment(given.wheels, given.storage, around);
const control = new AbortController();
const actions = {
  locate: () => locateServer(around),
  look: async () => ({
    current: await own.current(),
    earlier: await own.earlier(),
    wasInstalled: await own.wasInstalled(),
  }),
  install: () => own.install(control.signal, (step) => step === given.cancelAt && control.abort()),
};
actions[given.action]()
  .catch((error) => ({ error: error.message }))
  .then((answer) => console.log(JSON.stringify(answer)));
