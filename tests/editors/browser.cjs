// Playwright at the end of a pipe. Each line in is a chain of calls on the page, such as
// [["locator", "h1"], ["innerText"]]; each line out is {"value": …} or {"error": …}.
const readline = require("node:readline");
const { chromium } = require("playwright-core");

async function main(executablePath) {
  const browser = await chromium.launch({
    executablePath,
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-gpu",
      "--disable-quic",
      "--disable-sync",
      "--no-first-run",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  for await (const line of readline.createInterface({ input: process.stdin })) {
    try {
      let value = page;
      for (const [name, ...args] of JSON.parse(line)) {
        value = typeof value[name] === "function" ? await value[name](...args) : value[name];
      }
      const isData = [Object, Array, String, Number, Boolean].includes(value?.constructor);
      console.log(JSON.stringify({ value: isData ? value : null }));
    } catch (error) {
      console.log(JSON.stringify({ error: error.message }));
    }
  }
  await browser.close();
}

main(process.argv[2]);
