import { scaleLog } from "d3-scale";
import type { Mark, Marks } from "../../../charts/chart.tsx";
import { type Dot, dots, dotsOf, labelRoom, lineLabels, lines } from "../../../charts/marks.tsx";
import type { Axis } from "../../../charts/scales.ts";
import type { Series } from "../../../charts/series.ts";
import { extent } from "../../../core/arrays.ts";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Rings for results that were computed in this browser. */
export function freshRings(fresh: readonly Dot[], radius: number = 5): Mark {
  return dots(fresh, radius, "fresh");
}

/** Stored results as labelled lines with a dot at each, and over them the fresh ones. */
export function resultMarks(series: readonly Series[], fresh: readonly Dot[]): Marks {
  const drawn = series.filter(({ points }) => points.length > 0);
  const dotted = drawn.filter(({ points, dashed }) => !dashed || points.length === 1);
  // A line that comes and goes with a control must not move the axes.
  const margin = { right: labelRoom(series.map(({ label }) => label)) };
  return [lines(drawn), dots(dotsOf(dotted), 2.8), freshRings(fresh), { ...lineLabels(drawn), margin }];
}

export function shortSize(size: number): string {
  return size < 1000 ? String(size) : `${size / 1000}k`;
}

export function sizeAxis(sizes: readonly number[]): Axis {
  return {
    label: "People per treatment",
    scale: (_, [from, to]) => scaleLog<number, number, never>([sizes[0], sizes.at(-1)!], [from + 8, to]),
    ticks: (scale) => sizes.map((size) => ({ at: scale(size), label: shortSize(size) })),
  };
}

function powerOfTen(exponent: number): string {
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]).join("");
  return `10${exponent < 0 ? "⁻" : ""}${digits}`;
}

/** Whole powers of ten around the values. It cuts off the bands, which may reach down to zero. */
export function logAxis(label: string, values: readonly number[]): Axis {
  const [low, high] = extent(values.filter((value) => value > 0).map(Math.log10));
  const [first, last] = [Math.floor(low), Math.ceil(high)];
  const exponents = Array.from({ length: last - first + 1 }, (_, step) => first + step);
  return {
    label,
    grid: true,
    scale: (_, range) => scaleLog<number, number, never>([10 ** first, 10 ** last], range).clamp(true),
    ticks: (scale) =>
      exponents.map((exponent) => ({
        at: scale(10 ** exponent),
        label: first < -3 ? powerOfTen(exponent) : String(Number(`1e${exponent}`)),
      })),
  };
}
