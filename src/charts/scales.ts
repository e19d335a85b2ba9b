import { scaleLinear, type ScaleContinuousNumeric } from "d3-scale";
import { extent } from "../core/arrays.ts";
import { decimalsFor, fixed } from "../core/format.ts";

export type Scale = ScaleContinuousNumeric<number, number>;
export type Tick = { at: number; label: string };
type Format = (value: number) => string;

/** How one side of a chart places values, and which of them it names. */
export type Axis = {
  label?: string;
  /** Draws a line across the chart at each tick. */
  grid?: boolean;
  /** `values` are those of all the chart's marks. */
  scale: (values: number[], range: [number, number]) => Scale;
  ticks: (scale: Scale, zoom: number) => Tick[];
};

/** About the width of a letter, in pixels. */
export const LETTER_WIDTH = 6.6;
const LONGEST_LEVEL_LABEL = 9;
const KEY_STEP = 0.02;

function lengthOf(scale: Scale): number {
  const range = scale.range();
  return Math.abs(range.at(-1)! - range[0]);
}

/** Round ticks about `gap` pixels apart. */
function roundTicks(scale: Scale, gap: number, format?: Format): Tick[] {
  const count = Math.max(2, Math.round(lengthOf(scale) / gap));
  const label = format ?? scale.tickFormat(count);
  return scale.ticks(count).map((value) => ({ at: scale(value), label: label(value) }));
}

export type LinearOptions = {
  /** Fixed ends. Without them the axis covers its marks and ends on round numbers, so small changes move nothing. */
  domain?: [number, number];
  /** More values to cover, which hold the axis still while the marks change. */
  reach?: readonly number[];
  /** Room beyond the values, as a share of their span. */
  padding?: number;
  /** Pixels between ticks. */
  gap?: number;
  format?: Format;
  grid?: boolean;
};

export function linearAxis(label: string, options: LinearOptions = {}): Axis {
  const { domain, reach = [], padding = 0.04, gap = 48, format, grid = true } = options;
  return {
    label,
    grid,
    scale(values, range) {
      if (domain) return scaleLinear(domain, range);
      const [low, high] = extent([...values, ...reach]);
      const flat = high - low <= 1e-9 * Math.max(1, Math.abs(high));
      const room = flat ? Math.max(0.5, Math.abs(high) * 0.01) : (high - low) * padding;
      return scaleLinear([low - room, high + room], range).nice(8);
    },
    ticks: (scale, zoom) => roundTicks(scale, gap * zoom, format),
  };
}

/** A column of equal width for each of the rising values, whatever their sizes. Upright, the first is on top. */
export function bandAxis(values: readonly number[], label?: string, format?: Format): Axis {
  // One more than the values, as a scale needs two.
  const domain = [...values, values.at(-1)! + 1];
  return {
    label,
    scale: (_, range) =>
      scaleLinear(
        domain,
        domain.map((_value, at) => ((at + 0.5) * Math.max(...range)) / values.length),
      ),
    ticks(scale, zoom) {
      if (!format) return [];
      const longest = Math.max(...values.map((value) => format(value).length));
      const needed = Math.ceil(((6 + LETTER_WIDTH * zoom * longest) * values.length) / lengthOf(scale));
      // Counted from the end, a long run of numbers keeps its round ones.
      const every = values.length > 25 ? 5 * Math.ceil(needed / 5) : needed;
      const first = values.length > 25 ? (values.length - 1) % every : 0;
      return values
        .filter((_, at) => at % every === first)
        .map((value) => ({ at: scale(value), label: format(value) }));
    },
  };
}

/** A feature along one side of a chart: from `low` to `high`, or its levels in equal bands. */
export type FeatureSpan = {
  name: string;
  /** What its axis says. Default: its name. */
  label?: string;
  low: number;
  high: number;
  levels?: readonly string[];
};

/** Marks on it are placed from 0 to 1, unless `domain` says otherwise. */
export function featureAxis(feature: FeatureSpan, domain: number[] = [0, 1]): Axis {
  const { low, high, levels } = feature;
  return {
    label: feature.label ?? feature.name,
    scale: (_, range) => scaleLinear(domain, range),
    ticks(scale, zoom) {
      const range = scale.range();
      if (!levels) return roundTicks(scaleLinear([low, high], range), 60 * zoom);
      const band = scaleLinear([0, levels.length], range);
      const labels = levels.map((level) =>
        level.length > LONGEST_LEVEL_LABEL ? `${level.slice(0, LONGEST_LEVEL_LABEL - 1)}…` : level,
      );
      const upright = range[0] > range[1];
      const room = upright ? 13 : 6 + 7 * Math.max(...labels.map(({ length }) => length));
      const every = Math.ceil((room * levels.length) / lengthOf(scale));
      return labels.map((label, at) => ({ at: band(at + 0.5), label })).filter((_, at) => at % every === 0);
    },
  };
}

/** The feature's value, or level, at a position from 0 to 1. */
export function valueAlong({ low, high, levels }: FeatureSpan, position: number): number | string {
  return levels
    ? levels[Math.min(levels.length - 1, Math.floor(position * levels.length))]
    : low + position * (high - low);
}

/** "age = 42" */
export function placeText(feature: FeatureSpan, position: number): string {
  const value = valueAlong(feature, position);
  const decimals = decimalsFor((feature.high - feature.low) / 50);
  return `${feature.name} = ${typeof value === "number" ? fixed(value, decimals) : value}`;
}

/** Moves a position by whole levels, or by small steps along a number. */
export function stepAlong({ levels }: FeatureSpan, position: number, steps: number): number {
  const size = levels ? 1 / levels.length : KEY_STEP;
  const edge = levels ? size / 2 : 0;
  return Math.min(1 - edge, Math.max(edge, position + steps * size));
}
