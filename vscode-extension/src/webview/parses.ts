// The page of parses.

import type { Parse, Parsed, ParseResult, Repairs, View } from "../protocol";
import { cancelButton, pager, switches } from "./controls";
import { fill, h, type Section, section, send } from "./dom";
import { meaningSections } from "./meaning";
import { link, problemSections } from "./problems";
import { viewer } from "./viewer";

const WAITING = { parsing: "Parsing…", cancelled: "Cancelled", failed: "Could not parse" };

export function parsesPage(): (view: View) => void {
  const input = h("input", {
    id: "sentence",
    ariaLabel: "Sentence",
    dir: "auto",
    spellcheck: false,
  });
  const submit = () => {
    if (input.value.trim()) send({ kind: "parse", sentence: input.value.trim() });
  };
  input.onkeydown = (event) => {
    if (event.key === "Enter" && !event.isComposing) submit();
  };
  const status = h("h1", { id: "status", ariaLive: "polite" });
  const controls = h("div", {});
  const [buttons, update] = switches("Keep this result while the grammar is edited");
  const main = h("main", {});
  document.body.append(
    h(
      "header",
      {},
      h("div", {}, input, h("button", { id: "parse", onclick: submit }, "Parse")),
      h("div", {}, status, cancelButton(), controls, ...buttons),
    ),
    main,
  );

  let shownSentence: string | undefined;
  return (view) => {
    // Leave alone what the user has typed since.
    if (view.sentence !== shownSentence) input.value = shownSentence = view.sentence;
    document.body.dataset.state = view.state;
    update(view);
    const heading = view.state === "parsed" ? verdict(view.result) : WAITING[view.state];
    if (status.textContent !== heading) status.textContent = heading;
    fill(controls, view.state === "parsed" ? controlsOf(view) : []);
    if (view.state === "failed") {
      const build = () => h("p", { className: "problem error" }, view.message);
      fill(main, [section(view.message, build)]);
    } else {
      fill(main, view.state === "parsed" ? sectionsOf(view) : []);
    }
  };
}

function verdict({ count, count_text }: ParseResult): string {
  if (count === null || count_text === null) return "Stopped at a limit";
  return count === 0 ? "No parse" : parses(count_text).replace("inf", "Inf");
}

function parses(count: string): string {
  if (count === "infinite") return "infinitely many parses";
  return count === "1" ? "1 parse" : `${BigInt(count).toLocaleString("en")} parses`;
}

function controlsOf({ result: { count, parses }, index, repairs }: Parsed): Section[] {
  if (repairs?.state === "found" && repairs.repairs.length > 0) {
    const { length } = repairs.repairs;
    const onclick = () => document.querySelector<HTMLElement>("#repairs button")?.focus();
    const label = length === 1 ? "1 repair" : `${length} repairs`;
    return [section(label, () => h("button", { id: "to-repairs", onclick }, label))];
  }
  if (parses.length === 0 || count === 1) return [];
  const total = count === "infinite" ? Infinity : (count ?? 1);
  const go = (to: number) => send({ kind: "turnTo", index: to });
  return [section([index, count], () => pager("", "parse", index, total, go))];
}

function sectionsOf(view: Parsed): Section[] {
  const { result, repairs, stepping } = view;
  const parse = result.parses[0];
  return [
    ...(parse?.differences.length ? [section(parse, () => differences(parse))] : []),
    ...(parse && parse.has_steps !== false ? [stepper(view, null)] : []),
    ...(parse && !stepping ? parseSections(parse, result) : []),
    ...problemSections(result.problems, result.tokens, (analysis) => [stepper(view, analysis)]),
    ...(repairs ? [section(repairs, () => repairList(repairs))] : []),
    ...(parse ? [section("behind", behind)] : []),
  ];
}

function behind(): HTMLElement {
  const button = (what: "forest" | "rcg", label: string) =>
    h("button", { id: `show-${what}`, onclick: () => send({ kind: "showText", what }) }, label);
  const buttons = [button("forest", "Open the shared forest"), button("rcg", "Open the RCG")];
  return h("section", { className: "stepper" }, ...buttons);
}

function differences({ differences, compared_with }: Parse): HTMLElement {
  const items = differences.map(({ message, place }) =>
    h("li", {}, h("span", {}, message), ...(place ? link(place) : [])),
  );
  const heading = h("h2", {}, `Unlike in parse ${(compared_with ?? 0) + 1}`);
  return h("section", { id: "differences" }, heading, h("ul", {}, ...items));
}

function parseSections(parse: Parse, { places, tokens }: ParseResult): Section[] {
  type Id = "derived" | "derivation" | "dependencies" | "frame";
  const drawn = (id: Id, title: string, label?: string): Section[] => {
    const [svg, latex] = [parse[`${id}_svg`], parse[`${id}_latex`]];
    if (!svg || !latex) return [];
    const drawing = { title, svg, latex };
    return [section([drawing, places], () => viewer(id, drawing, places, label))];
  };
  return [
    ...meaningSections(parse, tokens),
    ...drawn("derived", "Derived tree", parse.derived),
    ...drawn("derivation", "Derivation tree"),
    ...drawn("frame", "Frame"),
    ...drawn("dependencies", "Dependencies"),
  ];
}

function stepper({ stepping }: Parsed, analysis: number | null): Section {
  const go = (step: number) => send({ kind: "stepTo", analysis, step });
  // One id for both buttons keeps the keyboard's focus there.
  const id = `steps-${analysis ?? "of-parse"}`;
  if (stepping?.analysis !== analysis) {
    const start = h("button", { id, onclick: () => go(0) }, "Step through the derivation");
    return section(id, () => h("section", { className: "stepper" }, start));
  }
  const { step, count, caption, clashes, drawings, places } = stepping.result;
  return section(stepping, () => {
    const controls = pager("step-", "step", step, count, go);
    controls.prepend("Step");
    const close = h("button", { id, onclick: () => send({ kind: "stopStepping" }) }, "Close");
    controls.append(h("span", { id: "step-count" }, `of ${count}`), close);
    return h(
      "section",
      { id: "steps", className: "stepper" },
      controls,
      h("p", { id: "caption", className: clashes ? "clash" : "", role: "status" }, caption),
      h(
        "div",
        { className: "drawings" },
        ...drawings.map((d, i) => viewer(`step-${i}`, d, places)),
      ),
    );
  });
}

function repairList(repairs: Repairs): HTMLElement {
  const list = h("section", { id: "repairs" }, h("h2", {}, "Repairs"));
  list.dataset.state = repairs.state;
  if (repairs.state === "looking") {
    list.append(
      h("p", {}, "Looking for single changes that make it parse… ", cancelButton("stop")),
    );
  } else if (repairs.state === "stopped") {
    list.append(h("p", {}, repairs.message));
  } else {
    const items = repairs.repairs.map(({ message, count_text, sentence, edit }, index) => {
      const onclick = () => send({ kind: "repair", index });
      const label = sentence === null ? "Apply" : "Parse that";
      const button = !!(sentence ?? edit) && h("button", { onclick }, label);
      return h("li", {}, message, count_text ? ` (${parses(count_text)}) ` : " ", button);
    });
    list.append(items.length ? h("ul", {}, ...items) : h("p", {}, "No single change was found."));
    if (!repairs.complete) list.append(h("p", {}, "A limit left some changes untried."));
  }
  return list;
}
