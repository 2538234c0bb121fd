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
  semantics?: string[];
}

export interface ParseParams {
  uri: string;
  sentence: string;
  max: number;
  offset: number;
}

export interface ParseResult {
  tokens: string[];
  /** Rounded when large: show `count_text`. Null if a limit stopped the parse. */
  count: number | "infinite" | null;
  count_text: string | null;
  parses: Parse[];
  problems: Problem[];
}

export interface ConvertResult {
  output: string | null;
  problems: Problem[];
}

/** All that the panel shows. `index` counts among all parses, from 0. */
export type View =
  | { state: "parsing"; sentence: string }
  | { state: "failed"; sentence: string; message: string }
  | { state: "parsed"; sentence: string; result: ParseResult; offset: number; index: number };

export type PanelRequest =
  | { kind: "ready" }
  | { kind: "parse"; sentence: string }
  | { kind: "turnTo"; index: number }
  | { kind: "open"; place: Place };
