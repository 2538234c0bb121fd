// The panel's page.

import type { ParseResult, View } from "../protocol";
import { h, send } from "./dom";
import { pager, parseSections } from "./parses";
import { problemSections } from "./problems";

const input = h("input", { id: "sentence", ariaLabel: "Sentence", dir: "auto", spellcheck: false });
const submit = () => {
  if (input.value.trim()) send({ kind: "parse", sentence: input.value.trim() });
};
input.onkeydown = (event) => {
  if (event.key === "Enter" && !event.isComposing) submit();
};
const status = h("h1", { id: "status", ariaLive: "polite" });
const controls = h("nav", { ariaLabel: "Parses" });
const main = h("main", {});
document.body.append(
  h(
    "header",
    {},
    h("div", {}, input, h("button", { id: "parse", onclick: submit }, "Parse")),
    h("div", {}, status, controls),
  ),
  main,
);

let shownSentence: string | undefined;

function draw(view: View): void {
  const focused = document.activeElement?.id;
  // Leave alone what the user has typed since.
  if (view.sentence !== shownSentence) input.value = shownSentence = view.sentence;
  document.body.dataset.state = view.state;
  controls.replaceChildren();
  main.replaceChildren();
  if (view.state === "parsing") {
    status.textContent = "Parsing…";
  } else if (view.state === "failed") {
    status.textContent = "Could not parse";
    main.append(h("p", { className: "problem error" }, view.message));
  } else {
    const { result, index, offset } = view;
    const parse = result.parses[index - offset];
    status.textContent = verdict(result);
    if (parse && result.count !== 1) controls.append(...pager(index, result));
    main.append(...(parse ? parseSections(parse) : []), ...problemSections(result));
  }
  if (focused) document.getElementById(focused)?.focus();
}

function verdict({ count, count_text }: ParseResult): string {
  if (count === null || count_text === null) return "Stopped at a limit";
  if (count === "infinite") return "Infinitely many parses";
  if (count === 0) return "No parse";
  return count === 1 ? "1 parse" : `${BigInt(count_text).toLocaleString("en")} parses`;
}

window.addEventListener("message", (event: MessageEvent<View>) => draw(event.data));
send({ kind: "ready" });
