import type { PanelRequest } from "../protocol";

const editor = acquireVsCodeApi();

export function send(request: PanelRequest): void {
  editor.postMessage(request);
}

export type Child = Node | string | false | undefined;

/** An element. Strings become text nodes, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** The server escapes the text in its drawings, and the page's policy would run none of it. */
export function drawing(source: string, description: string): Element {
  // The drawing's style sheet is for standing alone, and the policy forbids it here.
  const bare = source.replace(/<style>[^<]*<\/style>/, "");
  const svg = new DOMParser().parseFromString(bare, "image/svg+xml").documentElement;
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", description);
  return svg;
}
