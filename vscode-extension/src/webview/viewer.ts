// A drawing that can be zoomed, panned, pointed at, walked by keyboard and exported.

import type { Drawing, Place } from "../protocol";
import { h, send } from "./dom";
import { canOpen } from "./problems";

/** A drawing shrinks to fit the panel only while its text stays legible; then it scrolls. */
const LEGIBLE = 0.75;
const ZOOM_STEP = 1.25;
const ITEMS = "[data-place], [data-cell], [data-class]";
const MOVES: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** The zoom that the user chose for each id. It outlasts paging and edits. */
const zooms = new Map<string, number>();

export function viewer(id: string, drawing: Drawing, places: Place[], label?: string): HTMLElement {
  const svg = parsed(drawing.svg, label ?? drawing.title);
  const figure = h("figure", { id: `${id}-figure`, tabIndex: 0, ariaLabel: drawing.title }, svg);
  const zoom = zoomable(id, figure, svg);
  pannable(figure);
  pointable(figure, svg, places);
  figure.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "+" || event.key === "=") zoom.by(ZOOM_STEP);
    else if (event.key === "-") zoom.by(1 / ZOOM_STEP);
    else if (event.key === "0") zoom.fit();
  });
  const tool = (className: string, text: string, title: string, onclick: () => void) =>
    h("button", { className, title, ariaLabel: title, onclick }, text);
  const save = (format: "svg" | "tex", text: string) => () =>
    send({ kind: "export", name: drawing.title, format, text });
  const tools = h(
    "div",
    { className: "tools" },
    h("h2", {}, drawing.title),
    tool("zoom-out", "−", "Zoom out", () => zoom.by(1 / ZOOM_STEP)),
    tool("zoom-in", "+", "Zoom in", () => zoom.by(ZOOM_STEP)),
    tool("fit", "Fit", "Fit the whole tree", zoom.fit),
    tool("export-svg", "SVG", "Export as SVG", save("svg", drawing.svg)),
    tool("export-latex", "LaTeX", "Export as LaTeX", save("tex", drawing.latex)),
  );
  return h("section", { id, className: "drawing" }, tools, figure);
}

/** The server escapes the text in its drawings, and the page's policy would run none of it. */
function parsed(source: string, label: string): Element {
  // The drawing's style sheet is for standing alone, and the policy forbids it here.
  const bare = source.replace(/<style>[^<]*<\/style>/, "");
  const svg = new DOMParser().parseFromString(bare, "image/svg+xml").documentElement;
  svg.setAttribute("role", "group");
  svg.setAttribute("aria-label", label);
  return svg;
}

function zoomable(id: string, figure: HTMLElement, svg: Element) {
  const width = Number(svg.getAttribute("width"));
  const height = Number(svg.getAttribute("height"));
  const across = () => (document.body.clientWidth - 48) / width;
  let scale = 1;
  const resize = (to: number) => {
    scale = Math.max(0.02, Math.min(8, to));
    svg.setAttribute("width", String(width * scale));
    svg.setAttribute("height", String(height * scale));
  };
  /** The point at `x` and `y` of the figure stays where it is. */
  const by = (factor: number, x = figure.clientWidth / 2, y = figure.clientHeight / 2) => {
    const [left, top] = [(figure.scrollLeft + x) / scale, (figure.scrollTop + y) / scale];
    resize(scale * factor);
    zooms.set(id, scale);
    figure.scrollTo(left * scale - x, top * scale - y);
  };
  const fit = () => {
    resize(Math.min(1, across(), (0.76 * window.innerHeight) / height));
    zooms.delete(id);
  };
  figure.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const box = figure.getBoundingClientRect();
      by(Math.exp(-event.deltaY / 400), event.clientX - box.x, event.clientY - box.y);
    },
    { passive: false },
  );
  resize(zooms.get(id) ?? Math.max(LEGIBLE, Math.min(1, across())));
  // Once it is in the page: start at what matters most.
  queueMicrotask(() => {
    const first = [".label.clash", ".label.marked", ".node"].map((each) => svg.querySelector(each));
    const box = first.find(Boolean)?.getBoundingClientRect();
    const frame = figure.getBoundingClientRect();
    if (!box) return;
    const down = box.bottom > frame.bottom - 60 ? box.y - frame.y - frame.height / 3 : 0;
    figure.scrollBy(box.x + box.width / 2 - frame.x - frame.width / 2, down);
  });
  return { by, fit };
}

function pannable(figure: HTMLElement): void {
  let last: PointerEvent | undefined;
  figure.onpointerdown = (event) => {
    const isOnDrawing = event.target instanceof SVGElement;
    last = isOnDrawing && event.button === 0 && event.pointerType === "mouse" ? event : undefined;
  };
  figure.onpointermove = (event) => {
    if (!last || event.buttons !== 1) return;
    const [x, y] = [last.clientX - event.clientX, last.clientY - event.clientY];
    if (!figure.hasPointerCapture(event.pointerId) && Math.hypot(x, y) < 4) return;
    // With the pointer captured, the end of the drag is no click on a node.
    figure.setPointerCapture(event.pointerId);
    figure.scrollBy(x, y);
    last = event;
  };
  figure.onpointerup = () => (last = undefined);
}

function pointable(figure: HTMLElement, svg: Element, places: Place[]): void {
  const items = [...svg.querySelectorAll<SVGElement>(ITEMS)];
  const placeOf = (item: SVGElement | undefined) => {
    const place = places[Number(item?.dataset.place)];
    return place && canOpen(place) ? place : undefined;
  };
  for (const item of items) {
    item.tabIndex = -1;
    if (placeOf(item)) item.setAttribute("role", "link");
    else delete item.dataset.place;
  }
  const itemAt = ({ target }: Event) =>
    (target instanceof Element && target.closest<SVGElement>(ITEMS)) || undefined;
  const light = (item: SVGElement | undefined) => {
    for (const other of items) {
      const shares = (key: string) =>
        !!item?.dataset[key] && other.dataset[key] === item.dataset[key];
      other.classList.toggle("lit", shares("cell") || shares("class"));
    }
  };
  const open = (item: SVGElement | undefined) => {
    const place = placeOf(item);
    if (place) send({ kind: "open", place });
  };
  figure.onpointerover = (event) => light(itemAt(event));
  figure.onpointerleave = () => light(undefined);
  figure.addEventListener("focusin", (event) => light(itemAt(event)));
  figure.onclick = (event) => open(itemAt(event));
  figure.onkeydown = (event) => {
    const item = itemAt(event);
    const move = MOVES[event.key];
    if (event.key === "Enter" && item) open(item);
    else if (event.key === "Enter") items[0]?.focus();
    else if (event.key === "Escape" && item) figure.focus();
    else if (item && move) items.at((items.indexOf(item) + move) % items.length)?.focus();
    else return;
    event.preventDefault();
  };
}
