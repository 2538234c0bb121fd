// The page of either panel.

import type { PreviewView, View } from "../protocol";
import { send } from "./dom";
import { parsesPage } from "./parses";
import { previewPage } from "./preview";

const SHORTCUTS: Record<string, string> = {
  n: "next",
  p: "previous",
  ".": "step-next",
  ",": "step-previous",
  f: "features",
};

const draw = document.body.dataset.page === "preview" ? previewPage() : parsesPage();

document.addEventListener("keydown", (event) => {
  if (event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  const id = SHORTCUTS[event.key];
  if (id) document.getElementById(id)?.click();
});
window.addEventListener("message", (event: MessageEvent<View & PreviewView>) => draw(event.data));
send({ kind: "ready" });
