// What the headers of both panels have.

import type { Switches } from "../protocol";
import { h, send } from "./dom";

/** The way through `total` things. `prefix` starts the ids. */
export function pager(
  prefix: string,
  what: string,
  index: number,
  total: number,
  go: (index: number) => void,
): HTMLElement {
  const last = Math.min(total, Number.MAX_SAFE_INTEGER) - 1;
  const turnTo = (wanted: number) => {
    go(Number.isNaN(wanted) ? index : Math.max(0, Math.min(last, Math.floor(wanted))));
  };
  // A button that is `disabled` would drop the keyboard's focus at either end.
  const step = (id: string, arrow: string, title: string, to: number) => {
    const isOff = to < 0 || to > last;
    const onclick = () => isOff || turnTo(to);
    const properties = { title, ariaLabel: title, ariaDisabled: String(isOff), onclick };
    return h("button", { id: prefix + id, ...properties }, arrow);
  };
  const number = h("input", {
    id: `${prefix}number`,
    className: "number",
    type: "number",
    ariaLabel: `Number of the ${what}`,
    value: String(index + 1),
    onchange: () => {
      const wanted = number.valueAsNumber - 1;
      number.value = String(index + 1); // Until the other one is shown.
      turnTo(wanted);
    },
  });
  return h(
    "nav",
    { ariaLabel: `Choose a ${what}` },
    step("previous", "‹", `Previous ${what}`, index - 1),
    number,
    step("next", "›", `Next ${what}`, index + 1),
  );
}

/** The buttons, and a function that brings them up to date. */
export function switches(
  pinning: string,
): [HTMLElement[], (state: Switches & { busy: boolean }) => void] {
  const toggle = (name: keyof Switches, label: string, title: string) => {
    const onclick = () => send({ kind: "switch", name, on: button.ariaPressed !== "true" });
    const button: HTMLElement = h("button", { id: name, title, onclick }, label);
    return button;
  };
  const features = toggle("features", "Features", "Show feature matrices");
  const pinned = toggle("pinned", "Pin", pinning);
  return [
    [features, pinned],
    (state) => {
      features.ariaPressed = String(state.features);
      pinned.ariaPressed = String(state.pinned);
      document.body.dataset.busy = String(state.busy);
    },
  ];
}

export function cancelButton(id = "cancel"): HTMLElement {
  return h("button", { id, onclick: () => send({ kind: "cancel" }) }, "Cancel");
}
