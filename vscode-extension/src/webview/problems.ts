// Why a sentence failed.

import type { ClashValue, Place, Problem, Related } from "../protocol";
import { type Child, h, type Section, section, send } from "./dom";

/** `after` gives what goes below the clashes of an analysis. */
export function problemSections(
  problems: Problem[],
  tokens: string[],
  after: (analysis: number) => Section[] = () => [],
): Section[] {
  const groups = new Map<number | undefined, Problem[]>();
  for (const problem of problems) {
    groups.set(problem.analysis, [...(groups.get(problem.analysis) ?? []), problem]);
  }
  const analyses = [...groups.keys()].filter((analysis) => analysis !== undefined);
  return [...groups].flatMap(([analysis, group]) => {
    const cards = () => group.map((problem) => card(problem, tokens));
    if (analysis === undefined)
      return [section([group, tokens], () => h("section", {}, ...cards()))];
    const clashes = group.length === 1 ? "one clash" : `${group.length} clashes`;
    const which = analysis === analyses[0] ? "The closest analysis" : "Another analysis";
    const build = () => h("section", {}, h("h2", {}, `${which} has ${clashes}`), ...cards());
    return [section([group, tokens], build), ...after(analysis)];
  });
}

function card(problem: Problem, tokens: string[]): HTMLElement {
  const { values, path, related, where } = problem;
  return h(
    "article",
    { className: `problem ${problem.severity}` },
    !!problem.tokens?.length && highlighted(tokens, problem.tokens),
    h("p", { className: "message" }, problem.message, ...(hasPlace(problem) ? link(problem) : [])),
    values && h("table", {}, ...values.map((value) => valueRow(value, problem, tokens))),
    !!path?.length &&
      h(
        "details",
        {},
        h("summary", {}, "The way from one value to the other"),
        where && h("p", { className: "where" }, `They meet ${where}.`),
        h("ol", { className: "path" }, ...path.map(step)),
      ),
    // A clash's related places are its values and its path again.
    !values && !!related?.length && h("ul", {}, ...related.map(step)),
  );
}

function hasPlace(problem: Problem): problem is Problem & Place {
  return problem.file !== undefined;
}

function highlighted(tokens: string[], chosen: number[]): HTMLElement {
  const words = tokens.map((token, i) => (chosen.includes(i) ? h("mark", {}, token) : token));
  return h("p", { className: "tokens", dir: "auto" }, ...words.flatMap((word) => [word, " "]));
}

function valueRow(value: ClashValue, { feature }: Problem, tokens: string[]): HTMLElement {
  const { written, shown_at } = value;
  const same = written.file === shown_at.file && written.line === shown_at.line;
  const places = same || !canOpen(written) ? [shown_at] : [shown_at, written];
  const word = value.token === null ? undefined : tokens[value.token];
  const equation = feature ? `${feature}=${value.value}` : value.value;
  // The message stands alone elsewhere; here its start would repeat the cell before it.
  const start = `${equation}, `;
  const origin = value.message.startsWith(start)
    ? value.message.slice(start.length)
    : value.message;
  return h(
    "tr",
    { className: "value" },
    h("th", { scope: "row" }, h("bdi", {}, word)),
    h("td", {}, h("code", {}, equation)),
    h("td", {}, origin, ...places.flatMap(link)),
  );
}

function step(related: Related): HTMLElement {
  return h("li", {}, related.message, ...link(related));
}

export function canOpen(place: Place): boolean {
  return place.file !== "" && !/\.gz$/i.test(place.file);
}

export function link(place: Place): Child[] {
  if (!canOpen(place)) return [];
  const name = place.file.split(/[/\\]/).at(-1) ?? "";
  const onclick = () => send({ kind: "open", place });
  const properties = { className: "place", title: place.file, onclick };
  return [" ", h("button", properties, `${name}:${place.line}`)];
}
