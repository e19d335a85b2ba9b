/** Turns the ways in which experiments are exported into one labelled row for each person. */

import { largestAt, pick, sum } from "../../arrays.ts";
import { show } from "../../checks.ts";
import { showCount } from "../../format.ts";
import { readLabels, readNumbers } from "../../table/columns.ts";
import { LIMITS } from "../../table/read/limits.ts";
import type { Table } from "../../types.ts";
import { FEWEST_ROWS_IN_AN_ARM } from "../plan.ts";
import { responseLikeness, soundsLikeControl, soundsLikePeople, soundsLikeTrials } from "./names.ts";
import type { ColumnProfile } from "./profile.ts";
import type { Setup } from "./setup.ts";

/** The arm of the people whose label is empty. */
export const BLANK_ARM = "(blank)";
/** Fewer blanks than this are slips. */
const LEAST_BLANK_SHARE = 0.04;
/** A count that is typically smaller than this is more likely a fact about one person. */
const LEAST_TYPICAL_COUNT = 20;
const MOST_COUNTED_ROWS = 20_000;

export function hasBlankGroup({ values, present }: Pick<ColumnProfile, "values" | "present">): boolean {
  return values.length - present >= Math.max(FEWEST_ROWS_IN_AN_ARM, LEAST_BLANK_SHARE * values.length);
}

/** Blanks are the control where many of them have a response, and no label is one. */
export function blanksAreControl(arm: ColumnProfile, response: ColumnProfile): boolean {
  const measured = arm.values.filter((_, row) => !Number.isNaN(response.values[row]));
  return (
    hasBlankGroup({ values: measured, present: measured.filter(Number.isFinite).length }) &&
    !(arm.levels
      ? arm.levels.some((label) => label === "0" || soundsLikeControl(label))
      : arm.values.includes(0))
  );
}

export function labelBlanks(table: Table, treatment: string): Table {
  return {
    ...table,
    [treatment]: readLabels(table[treatment], treatment).map((label) => label ?? BLANK_ARM),
  };
}

/** The columns that could say how many of `count` converted. */
export function conversionsOf(count: ColumnProfile, columns: ColumnProfile[]): ColumnProfile[] {
  return columns.filter(
    (column) =>
      column !== count && isCount(column) && !column.values.some((value, row) => value > count.values[row]),
  );
}

function isCount({ levels, isDate, present, values }: ColumnProfile): boolean {
  return !levels && !isDate && present > 0 && !values.some((value) => value < 0 || value % 1 > 0);
}

/** The column of people in a table of counts: large whole numbers, with a telling name or too few rows for anything else. */
export function guessCountColumn(
  columns: ColumnProfile[],
  arm: ColumnProfile,
  response: string | undefined,
): ColumnProfile | undefined {
  if (arm.values.length > MOST_COUNTED_ROWS) return undefined;
  const others = columns.filter((column) => column !== arm);
  const hasFewRows = arm.counts.every((count) => count < FEWEST_ROWS_IN_AN_ARM);
  const isResponse = ({ name }: ColumnProfile): boolean =>
    response === undefined ? responseLikeness(name) > 0 : name === response;
  const candidates = others.filter(
    (column) =>
      column.name !== response &&
      isCount(column) &&
      column.values.toSorted()[column.present >> 1] >= LEAST_TYPICAL_COUNT &&
      (soundsLikePeople(column.name)
        ? hasFewRows || conversionsOf(column, others).some(isResponse)
        : hasFewRows && soundsLikeTrials(column.name)) &&
      conversionsOf(column, others).some((other) => response === undefined || other.name === response),
  );
  return candidates[largestAt(candidates.map(({ values }) => sum(values.filter(Number.isFinite))))];
}

/** Repeats each row for the people that it stands for, with a response of 1 for those who converted. */
export function expandCounts(table: Table, count: string, response: string): Table {
  const [people, converted] = [count, response].map((name) => readNumbers(table[name], name));
  const sizes = people.map((size, row) => (Number.isNaN(size + converted[row]) ? 0 : size));
  const bad = sizes.findIndex(
    (size, row) =>
      !Number.isNaN(people[row] + converted[row]) &&
      !(
        Number.isInteger(size) &&
        Number.isInteger(converted[row]) &&
        converted[row] >= 0 &&
        converted[row] <= size
      ),
  );
  if (bad >= 0) {
    throw new Error(
      `Row ${bad + 1} has ${converted[bad]} in ${show(response)} out of ${people[bad]} in ${show(count)}. ` +
        "A table of counts needs whole numbers: the people, and how many of them converted. For an amount, export one row for each person.",
    );
  }
  const total = sum(sizes);
  if (total > LIMITS.rows) {
    throw new Error(
      `The counts in ${show(count)} add up to ${showCount(total)} people, and the limit is ${showCount(LIMITS.rows)}. Export the counts of a random sample of them.`,
    );
  }
  const source = new Int32Array(total);
  const answers = new Float64Array(total);
  let start = 0;
  for (const [row, size] of sizes.entries()) {
    source.fill(row, start, start + size);
    answers.fill(1, start, start + Math.min(size, converted[row] || 0));
    start += size;
  }
  const repeated = Object.entries(table).map(([name, column]) => [
    name,
    column instanceof Float64Array ? pick(column, source) : Array.from(source, (row) => column[row]),
  ]);
  return { ...Object.fromEntries(repeated), [response]: answers };
}

/** The table that a set-up describes, with a row for each person and no label for those of other arms. */
export function peopleOf(table: Table, { treatment, response, count, arms }: Setup): Table {
  const expanded = count === undefined ? table : expandCounts(table, count, response);
  const labels = readLabels(expanded[treatment], treatment).map((label) => label ?? BLANK_ARM);
  return { ...expanded, [treatment]: labels.map((label) => (arms.includes(label) ? label : null)) };
}
