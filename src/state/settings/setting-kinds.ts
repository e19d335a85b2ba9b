/** The kinds of entry in a table of settings `S`. An entry describes its control and its form in a link. */

type Common<S, T> = {
  default: T;
  /** Plain words. */
  label: string;
  /** The paper's name for it. */
  term?: string;
  /** One sentence on what it does. */
  help: string;
  /** Why it has no effect under these settings, if it has none. */
  idle?: (settings: S) => string | false;
};

export type NumberSetting<S> = Common<S, number | null> & {
  kind: "number";
  /** The slider's positions, rising. A link may give any value between the first and the last. */
  stops: (settings: S) => number[];
  whole: boolean;
  format: (value: number) => string;
  /** What `null` stands for. */
  automatic?: (settings: S) => number;
};

export type Choice = { value: string; label: string };

export type ChoiceSetting<S> = Common<S, string | null> & {
  kind: "choice";
  choices: (settings: S) => Choice[];
  automatic?: (settings: S) => string;
};

export type FlagSetting<S> = Common<S, boolean> & { kind: "flag" };

/** Without `choices` it takes any names, and whoever uses it checks them. */
export type ListSetting<S> = Common<S, string[]> & { kind: "list"; choices?: (settings: S) => Choice[] };

/** Text that some other part of the page writes. It has no control of its own. */
export type TextSetting<S> = Common<S, string> & { kind: "text"; valid: (text: string) => boolean };

export type Setting<S> =
  TextSetting<S> | NumberSetting<S> | ChoiceSetting<S> | FlagSetting<S> | ListSetting<S>;

export function steps(first: number, last: number, step: number): number[] {
  const length = Math.round((last - first) / step) + 1;
  return Array.from({ length }, (_, index) => Number((first + index * step).toFixed(6)));
}

export function labelled(labels: Record<string, string>): () => Choice[] {
  return () => Object.entries(labels).map(([value, label]) => ({ value, label }));
}

export function allows<S>(setting: Setting<S>, value: unknown, settings: S): boolean {
  if (value === setting.default) return true;
  if (setting.kind === "flag") return typeof value === "boolean";
  if (setting.kind === "text") return typeof value === "string" && setting.valid(value);
  if (setting.kind === "number") {
    const stops = setting.stops(settings);
    if (typeof value !== "number" || (setting.whole && !Number.isInteger(value))) return false;
    return value >= stops[0] && value <= stops.at(-1)!;
  }
  const offered = (item: unknown): boolean =>
    setting.choices?.(settings).some((choice) => choice.value === item) ?? true;
  if (setting.kind === "choice") return offered(value);
  return Array.isArray(value) && value.every(offered) && new Set(value).size === value.length;
}

export function toText(value: unknown): string {
  return typeof value === "boolean" ? String(Number(value)) : String(value);
}

/** The value that a link's text stands for. It may still be one that the setting does not allow. */
export function fromText<S>(setting: Setting<S>, text: string): unknown {
  if (setting.kind === "flag")
    return ["1", "true"].includes(text) || (["0", "false"].includes(text) ? false : text);
  if (setting.kind === "number") return text.trim() === "" ? NaN : Number(text);
  if (setting.kind === "list") return text.split(",").filter((item) => item !== "");
  return text;
}
