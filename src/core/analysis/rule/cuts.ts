import { mean, pick } from "../../arrays.ts";
import { ANY_NUMBER } from "../../methods/simple-rule.ts";
import { binOf } from "../../table/bins.ts";
import type { Feature } from "../../table/features.ts";

const QUANTILES = 24;
/** Cuts are rounded to at most this share of the interquartile range, so that they are easy to read. */
const ROUNDING = 1 / 12;

/**
 * A feature in ordered bins. A cut after bin b asks "is it at most `steps[b]`?", or for a category
 * "is it one of the levels `steps[0..b]`?". Everything else, missing values too, is in the last bin.
 */
export type FeatureCuts = { feature: number; steps: number[]; bins: Uint8Array };

/** `lead` orders a category's levels: how much better one arm is than another, for each row. */
export function cutsOf(
  feature: number,
  { levels }: Feature,
  column: Float64Array,
  lead: Float64Array,
): FeatureCuts {
  // The last cut of a number parts only the gaps from the rest, and a new person above it is no gap.
  const steps = levels ? levelSteps(column, lead) : [...numberSteps(column).slice(0, -1), ANY_NUMBER];
  const bins = Uint8Array.from(column, (value) => {
    const bin = levels ? steps.indexOf(value) : binOf(steps, value);
    return bin < 0 ? steps.length : bin;
  });
  return { feature, steps, bins };
}

function levelSteps(column: Float64Array, lead: Float64Array): number[] {
  const rowsOf = new Map<number, number[]>();
  column.forEach((level, row) => {
    if (!Number.isNaN(level)) (rowsOf.get(level) ?? rowsOf.set(level, []).get(level)!).push(row);
  });
  return [...rowsOf]
    .toSorted((a, b) => b[1].length - a[1].length)
    .slice(0, QUANTILES)
    .map(([level, rows]) => ({ level, lead: mean(pick(lead, rows)) }))
    .toSorted((a, b) => a.lead - b.lead)
    .map(({ level }) => level);
}

function numberSteps(column: Float64Array): number[] {
  const sorted = column.filter((value) => !Number.isNaN(value)).toSorted();
  const distinct = [...new Set(sorted)];
  if (distinct.length <= QUANTILES) return distinct;
  const quantiles = Array.from(
    { length: QUANTILES },
    (_, step) => sorted[Math.ceil(((step + 1) * sorted.length) / QUANTILES) - 1],
  );
  const range = distinct[Math.floor(0.75 * distinct.length)] - distinct[Math.floor(0.25 * distinct.length)];
  const power = Math.floor(Math.log10(range * ROUNDING));
  const digits = sorted.every(Number.isInteger) ? Math.max(0, power) : power;
  const rounded = quantiles.map((value, step) => {
    const units = step === QUANTILES - 1 ? Math.ceil(value / 10 ** digits) : Math.round(value / 10 ** digits);
    return Number(`${units}e${digits}`);
  });
  return [...new Set(rounded.filter(Number.isFinite))];
}
