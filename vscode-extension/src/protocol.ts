// What the server sends, and what the extension and its panel say to each other.

/** Lines and code-point columns count from 1; the end is exclusive. */
export interface Place {
  file: string;
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

export interface Related extends Place {
  message: string;
}

export interface ClashValue {
  value: string;
  token: number | null;
  message: string;
  written: Place;
  /** What is underlined: `written`, or for compiled XML the line that chose the tree. */
  shown_at: Place;
}

export interface Problem extends Partial<Place> {
  code: string;
  severity: "error" | "warning" | "note";
  message: string;
  tokens?: number[];
  related?: Related[];
  feature?: string;
  where?: string;
  /** Clashes with one number belong to one derivation; other numbers are alternatives. */
  analysis?: number;
  values?: ClashValue[];
  path?: Related[];
}

export interface Parse {
  derived: string;
  derived_svg: string;
  derivation_svg: string;
  derived_latex: string;
  derivation_latex: string;
  /** The index of the parse that `differences` are from. */
  compared_with: number | null;
  /** Only the parses of tree grammars have steps. Older servers do not say. */
  has_steps?: boolean;
  differences: { message: string; place: Place | null }[];
  semantics?: string[];
  /** For each formula, the tokens of its words. */
  semantics_tokens?: number[][];
  /** The first few. */
  readings?: string[];
  reading_count_text?: string | null;
  reading_problems?: Problem[];
  frame_svg?: string;
  frame_latex?: string;
  dependencies_svg?: string;
  dependencies_latex?: string;
}

export interface ParseParams {
  uri: string;
  sentence: string;
  axiom: string | null;
  max: number;
  offset: number;
  features: boolean;
}

export interface ParseResult {
  tokens: string[];
  /** Rounded when large: show `count_text`. Null if a limit stopped the parse. */
  count: number | "infinite" | null;
  count_text: string | null;
  parses: Parse[];
  /** By the `data-place` of the drawings. */
  places: Place[];
  problems: Problem[];
}

export interface ConvertResult {
  output: string | null;
  problems: Problem[];
}

export interface Drawing {
  title: string;
  svg: string;
  latex: string;
}

export interface StepResult {
  count: number;
  step: number;
  caption: string;
  clashes: boolean;
  drawings: Drawing[];
  places: Place[];
}

export interface Subject {
  name: string;
  kind: "class" | "lemma" | "form" | null;
  entry: number | null;
}

export interface PreviewResult {
  subject: Subject;
  headings: string[];
  count: number;
  /** Whether there is anything to unfold. Older servers do not say. */
  factorised?: boolean;
  offset: number;
  drawings: Drawing[];
  places: Place[];
  problems: Problem[];
}

interface Position {
  line: number;
  character: number;
}

export interface Repair {
  message: string;
  count_text: string | null;
  sentence: string | null;
  edit: { uri: string; range: { start: Position; end: Position }; newText: string } | null;
}

export type Repairs =
  | { state: "looking" }
  | { state: "stopped"; message: string }
  | { state: "found"; repairs: Repair[]; complete: boolean };

export interface Switches {
  features: boolean;
  pinned: boolean;
}

/** A step of the parse on show, or with a number, of that failed analysis. */
export interface Stepping {
  analysis: number | null;
  result: StepResult;
}

/** `index` counts among all parses, from 0. */
export interface Parsed {
  state: "parsed";
  result: ParseResult;
  index: number;
  stepping?: Stepping;
  repairs?: Repairs;
}

export type Outcome =
  { state: "parsing" } | { state: "cancelled" } | { state: "failed"; message: string } | Parsed;

/** All that the panel of parses shows. While it is `busy`, that may be out of date. */
export type View = Outcome & Switches & { sentence: string; busy: boolean };

export interface PreviewView extends Switches {
  busy: boolean;
  unfold: boolean;
  result?: PreviewResult;
  failure?: string;
}

/** Trees on one page of the preview. */
export const PAGE = 6;

/** What only one of the panels can answer. */
export type Action =
  | { kind: "switch"; name: keyof Switches; on: boolean }
  | { kind: "unfold"; on: boolean }
  | { kind: "turnTo"; index: number }
  | { kind: "cancel" }
  | { kind: "parse"; sentence: string }
  | { kind: "stepTo"; analysis: number | null; step: number }
  | { kind: "stopStepping" }
  | { kind: "showText"; what: "forest" | "rcg" }
  | { kind: "repair"; index: number };

export type PanelRequest =
  | Action
  | { kind: "ready" }
  | { kind: "open"; place: Place }
  | { kind: "export"; name: string; format: "svg" | "tex"; text: string };
