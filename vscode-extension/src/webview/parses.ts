// One parse, and the way to the others.

import type { Parse, ParseResult } from "../protocol";
import { drawing, h, send } from "./dom";

export function pager(index: number, { count, parses }: ParseResult): HTMLElement[] {
  const total = count === "infinite" ? Infinity : (count ?? parses.length);
  const last = Math.min(total, Number.MAX_SAFE_INTEGER) - 1;
  const turnTo = (wanted: number) => {
    const valid = Number.isNaN(wanted) ? index : Math.max(0, Math.min(last, Math.floor(wanted)));
    send({ kind: "turnTo", index: valid });
  };
  // A button that is `disabled` would drop the keyboard's focus at either end.
  const step = (id: string, label: string, to: number) =>
    h("button", { id, ariaDisabled: String(to < 0 || to > last), onclick: () => turnTo(to) }, label);
  const number = h("input", {
    id: "number",
    type: "number",
    ariaLabel: "Number of the parse",
    value: String(index + 1),
    onchange: () => turnTo(number.valueAsNumber - 1),
  });
  return [step("previous", "‹ Previous", index - 1), number, step("next", "Next ›", index + 1)];
}

export function parseSections(parse: Parse): HTMLElement[] {
  const sections = [
    tree("derived", "Derived tree", drawing(parse.derived_svg, parse.derived)),
    tree("derivation", "Derivation tree", drawing(parse.derivation_svg, "Derivation tree")),
  ];
  if (parse.semantics?.length) {
    const literals = parse.semantics.map((literal) => h("li", {}, h("code", {}, literal)));
    sections.push(
      h("section", { id: "semantics" }, h("h2", {}, "Semantics"), h("ul", {}, ...literals)),
    );
  }
  return sections;
}

function tree(id: string, title: string, svg: Element): HTMLElement {
  const figure = h("figure", { tabIndex: 0 }, svg);
  // Shrink to fit the panel, but only while the text stays legible; then scroll.
  figure.style.setProperty("--natural-width", `${svg.getAttribute("width") ?? 0}px`);
  return h("section", { id }, h("h2", {}, title), figure);
}
