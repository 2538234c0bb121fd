// The flat semantics of a parse, and its scope readings.

import type { Parse } from "../protocol";
import { h, type Section, section } from "./dom";

export function meaningSections(parse: Parse, tokens: string[]): Section[] {
  const { semantics = [], semantics_tokens: words = [], readings } = parse;
  const { reading_count_text: count = null, reading_problems: problems = [] } = parse;
  const sections: Section[] = [];
  if (semantics.length > 0) {
    sections.push(section([semantics, words, tokens], () => formulas(semantics, words, tokens)));
  }
  if (readings) {
    const build = () =>
      h(
        "section",
        { id: "readings" },
        h("h2", {}, heading(count, readings.length)),
        h("ol", {}, ...readings.map((reading) => h("li", {}, h("code", {}, reading)))),
        ...problems.map(({ severity, message }) =>
          h("p", { className: `problem ${severity}` }, message),
        ),
      );
    sections.push(section([readings, count, problems], build));
  }
  return sections;
}

function heading(count: string | null, shown: number): string {
  if (count === null) return "The readings were not counted";
  if (count === "0") return "No reading";
  const all = count === "1" ? "1 reading" : `${BigInt(count).toLocaleString("en")} readings`;
  return BigInt(count) > shown ? `${all}, ${shown} shown` : all;
}

function formulas(semantics: string[], words: number[][], tokens: string[]): HTMLElement {
  const sentence = h("p", { className: "tokens", dir: "auto" });
  tokens.forEach((token, index) => {
    const word = h("span", {}, token);
    word.dataset.token = String(index);
    sentence.append(word, " ");
  });
  const items = semantics.map((formula) => h("li", { tabIndex: 0 }, h("code", {}, formula)));
  // When the pointer leaves, the formula with the keyboard's focus has its turn again.
  const focused = () => light(words[items.findIndex((item) => item === document.activeElement)]);
  items.forEach((item, index) => {
    item.onpointerenter = item.onfocus = () => light(words[index]);
    item.onpointerleave = focused;
    item.onblur = () => light();
  });
  // The trees may outlast the formulas that lit them.
  light();
  const list = h("ul", {}, ...items);
  return h("section", { id: "semantics" }, h("h2", {}, "Semantics"), sentence, list);
}

function light(tokens: number[] = []): void {
  for (const word of document.querySelectorAll<HTMLElement>("[data-token]")) {
    word.classList.toggle("meant", tokens.includes(Number(word.dataset.token)));
  }
}
