/** How a query reads a table's columns as a model's features, and what it says that it expects of them. */

import type { ModelFeature } from "../methods/forms.ts";
import { codeFeatures } from "../table/features.ts";
import { NO_WORDS, YES_WORDS } from "../table/read/spelling.ts";
import { type Dialect, escaped } from "./dialects.ts";

/** A category's codes, beside its levels' places. A gap is not NULL, so that a list of codes can hold it. */
const UNSEEN = -1;
export const GAP = -2;

const DAY_MICROSECONDS = 86_400e6;
/** The day number of 1 January 1970. */
const EPOCH_DAY = 25_569;

export function asText({ types }: Dialect, column: string): string {
  return `CAST(${column} AS ${types.text})`;
}

/** A numeric feature as a double, which may be NaN. A column that already holds the reader's numbers will do too. */
export function numberOf(dialect: Dialect, { name, form }: ModelFeature): string {
  const column = dialect.name(name);
  const text = asText(dialect, column);
  const asDouble = (value: string): string => `CAST(${value} AS ${dialect.types.double})`;
  const ifNumbers = `CASE WHEN ${dialect.holdsNumbers(column)} THEN`;
  if (form === "date") {
    // Only the division rounds, so a time gives the same double as in the reader.
    const elapsed = `${asDouble(dialect.microseconds(column))} + ${dialect.double(EPOCH_DAY * DAY_MICROSECONDS)}`;
    return `${ifNumbers} ${asDouble(text)} ELSE (${elapsed}) / ${dialect.double(DAY_MICROSECONDS)} END`;
  }
  if (form !== "yes/no") return asDouble(column);
  const answers = [NO_WORDS, YES_WORDS].map(
    (words, value) =>
      `WHEN lower(trim(${text})) IN (${[String(value), ...words].map(dialect.string).join(", ")}) THEN ${value}`,
  );
  return `${ifNumbers} ${dialect.number(column)} ${answers.join(" ")} END`;
}

/** The cells that `predict` takes for one of the `wanted` levels, as text and as numbers, each with its code. */
export function cellsOf(
  feature: ModelFeature,
  wanted: ReadonlySet<number>,
): { texts: [string, number][]; numbers: [number, number][] } {
  const coded = <Cell extends string | number>(all: Cell[]): [Cell, number][] => {
    const cells = [...new Set(all)];
    const [codes] = codeFeatures({ [feature.name]: cells }, [feature]);
    return cells.flatMap((cell, at) => (wanted.has(codes[at]) ? [[cell, codes[at]]] : []));
  };
  const texts = feature.levels!.flatMap((level) => [level, level.replace(/^="(.*)"$/, "$1")]);
  return { texts: coded(texts), numbers: coded(texts.map(Number).filter(Number.isFinite)) };
}

/** A category as its code. Levels that are not `wanted` count as unseen, as the model treats them alike. */
export function codeOf(dialect: Dialect, feature: ModelFeature, wanted: ReadonlySet<number>): string {
  const column = dialect.name(feature.name);
  const text = asText(dialect, column);
  const { texts, numbers } = cellsOf(feature, wanted);
  const lookUp = (value: string, cases: [string, number][]): string => {
    const otherwise = `CASE WHEN ${dialect.hasContent(text)} THEN ${UNSEEN} ELSE ${GAP} END`;
    const whens = cases.map(([cell, code]) => `WHEN ${cell} THEN ${code}`).join(" ");
    return whens ? `CASE ${value} ${whens} ELSE ${otherwise} END` : otherwise;
  };
  const byText = lookUp(
    text,
    texts.filter(([cell]) => dialect.canHold(cell)).map(([cell, code]) => [dialect.string(cell), code]),
  );
  if (!feature.levels!.some((level) => Number.isFinite(Number(level)))) return byText;
  // A database may well keep the codes 01 and 02 as numbers.
  const byNumber = lookUp(dialect.number(column), [
    ...numbers.map(([cell, code]): [string, number] => [dialect.double(cell), code]),
    [`CAST('NaN' AS ${dialect.types.double})`, GAP],
  ]);
  return `CASE WHEN ${dialect.holdsNumbers(column)} THEN ${byNumber} ELSE ${byText} END`;
}

const EXPECTATIONS = {
  number:
    "Numbers. NULL and NaN are missing. A word such as NA, or a code such as -999 that was read as missing, must be NULL.",
  formatted:
    "Plain numbers, though the experiment's file had signs, units or separators: 1200.5 for $1,200.50, 0.05 for 5%, and 200 for 00:03:20. What is missing must be NULL.",
  date: "Dates, timestamps, or text such as 2024-01-31 09:30:00. A time without a zone counts as UTC.",
  "yes/no": "Booleans, 1 and 0, or yes and no in any letter case. Other words are missing.",
  labels:
    "Labels, spelled as in this query. One in another letter case, with stray spaces or with a word such as NA is a label that the model never saw, so tidy those first. NULL and blank text are missing.",
};

/** Lines of a comment, one for each kind of column. */
export function expectationsOf(features: ModelFeature[]): string[] {
  return Object.entries(EXPECTATIONS).flatMap(([kind, words]) => {
    const own = features.filter(({ levels, form }) => kind === (levels ? "labels" : (form ?? "number")));
    return own.length > 0 ? `${own.map(({ name }) => inComment(name)).join(", ")}: ${words}` : [];
  });
}

/** A user's text, in a form that cannot end a comment. */
export function inComment(text: string): string {
  return escaped(JSON.stringify(text));
}
