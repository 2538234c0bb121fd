// The page of the preview.

import { PAGE, type PreviewResult, type PreviewView } from "../protocol";
import { cancelButton, pager, switches } from "./controls";
import { fill, h, type Section, section, send } from "./dom";
import { problemSections } from "./problems";
import { viewer } from "./viewer";

const HINT = "Put the cursor on a class, a family, an entry or a word of a suite.";

export function previewPage(): (view: PreviewView) => void {
  const status = h("h1", { id: "status", ariaLive: "polite" });
  const controls = h("div", {});
  const [buttons, update] = switches("Keep these trees when the cursor moves");
  const onclick = () => send({ kind: "unfold", on: unfold.ariaPressed !== "true" });
  const title = "Show the plain trees that factorised ones stand for";
  const unfold: HTMLElement = h("button", { id: "unfold", title, onclick }, "Unfold");
  buttons.unshift(unfold);
  const main = h("main", {});
  const header = h("header", {}, h("div", {}, status, cancelButton(), controls, ...buttons));
  document.body.append(header, main);

  return (view) => {
    const { result, failure, busy } = view;
    update(view);
    unfold.ariaPressed = String(view.unfold);
    unfold.hidden = !result?.factorised;
    const heading = result?.headings.join("; ") || (result?.subject.name ?? "Trees");
    if (status.textContent !== heading) status.textContent = heading;
    fill(controls, result && result.count > PAGE ? [pages(result)] : []);
    const note = failure ?? (result ? undefined : busy ? "Drawing…" : HINT);
    const className = failure ? "problem error" : "";
    fill(main, [
      ...(note ? [section(note, () => h("p", { className }, note))] : []),
      ...(result ? [...problemSections(result.problems, []), ...trees(result)] : []),
    ]);
  };
}

function pages({ offset, count }: PreviewResult): Section {
  return section([offset, count], () => {
    const total = Math.ceil(count / PAGE);
    const go = (index: number) => send({ kind: "turnTo", index });
    const controls = pager("", "page", Math.floor(offset / PAGE), total, go);
    controls.append(`of ${total}`);
    return controls;
  });
}

function trees({ drawings, places }: PreviewResult): Section[] {
  return drawings.map((drawing, i) =>
    section([i, drawing, places], () => viewer(`tree-${i}`, drawing, places)),
  );
}
