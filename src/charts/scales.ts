import { scaleLinear, type ScaleLinear } from "d3-scale";
import { extent } from "../core/arrays.ts";

export type Scale = ScaleLinear<number, number>;
export type Tick = { at: number; label: string };

/** A scale that covers the values and ends on round numbers, so that small changes in them move nothing. */
export function scaleOver(values: ArrayLike<number>, range: [number, number], padding: number = 0.04): Scale {
  const [low, high] = extent(values);
  const flat = high - low <= 1e-9 * Math.max(1, Math.abs(high));
  const room = flat ? Math.max(0.5, Math.abs(high) * 0.01) : (high - low) * padding;
  return scaleLinear([low - room, high + room], range).nice(8);
}

/** Round ticks about `gap` pixels apart. */
export function ticksOf(scale: Scale, gap: number, format?: (value: number) => string): Tick[] {
  const [from, to] = scale.range();
  const count = Math.max(2, Math.round(Math.abs(to - from) / gap));
  const label = format ?? scale.tickFormat(count);
  return scale.ticks(count).map((value) => ({ at: scale(value), label: label(value) }));
}
