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

export interface Section {
  key: string;
  build: () => HTMLElement;
}

/** A part of the page that is built again only when its `data` changes. */
export function section(data: unknown, build: () => HTMLElement): Section {
  return { key: JSON.stringify(data), build };
}

const keys = new WeakMap<Element, string>();

/** What has not changed stays in place, with its focus and its scroll position. */
export function fill(parent: HTMLElement, sections: Section[]): void {
  const focused = document.activeElement?.id;
  const old = new Map([...parent.children].map((child) => [keys.get(child), child]));
  const wanted = sections.map(({ key, build }) => {
    const element = old.get(key) ?? build();
    old.delete(key);
    keys.set(element, key);
    return element;
  });
  for (const child of old.values()) child.remove();
  wanted.forEach((element, i) => {
    if (parent.children[i] !== element) parent.insertBefore(element, parent.children[i] ?? null);
  });
  if (focused && document.activeElement?.id !== focused) {
    document.getElementById(focused)?.focus({ preventScroll: true });
  }
}
