// Turns ranks into the bins of one node. Bin 0 holds the missing values, whose rank is −1.

import { planeBytes, planeCount, scales, VECTOR } from "./memory";

// A plane's scale has three vectors: its features' low ranks, their high ranks, and a factor.
export const LOW = 0;
export const HIGH = 16;
export const FACTOR = 32;
const TOP_RANK: i32 = 0x7fff;
const SAMPLED_ROWS: usize = 32;

export function scaleOf(plane: usize): usize {
  return scales + plane * 3 * VECTOR;
}

/** Spreads each feature's bins over the ranks that a few of the node's rows have. Any spread is correct. */
export function chooseScales(node: usize, count: usize, binCount: i32): void {
  const step = max<usize>(1, count / SAMPLED_ROWS);
  const steps = f32x4.splat(<f32>((binCount - 2) << 15));
  for (let plane: usize = 1; plane < planeCount; plane++) {
    let low = i16x8.splat(<i16>TOP_RANK);
    let high = i16x8.splat(0);
    for (let index: usize = 0; index < count; index += step) {
      const rank = v128.load(node + plane * planeBytes + index * VECTOR);
      low = i16x8.min_u(low, rank);
      high = i16x8.max_s(high, rank);
    }
    low = i16x8.min_s(low, high);
    // The other rows reach a little further.
    const margin = step > 1 ? i16x8.shr_s(i16x8.sub(high, low), 3) : i16x8.splat(0);
    low = i16x8.sub_sat_u(low, margin);
    high = i16x8.add_sat_s(high, margin);
    const width = i16x8.sub(high, low);
    const factor = i16x8.narrow_i32x4_s(
      stepsPerRank(steps, i32x4.extend_low_i16x8_s(width)),
      stepsPerRank(steps, i32x4.extend_high_i16x8_s(width)),
    );
    v128.store(scaleOf(plane), low, LOW);
    v128.store(scaleOf(plane), high, HIGH);
    v128.store(scaleOf(plane), factor, FACTOR);
  }
}

function stepsPerRank(steps: v128, width: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.div(steps, f32x4.add(f32x4.convert_i32x4_s(width), f32x4.splat(1))));
}

export function binsOf(rank: v128, low: v128, high: v128, factor: v128): v128 {
  const within = i16x8.sub_sat_u(i16x8.min_s(rank, high), low);
  const present = i16x8.gt_s(rank, i16x8.splat(-1));
  return v128.and(i16x8.sub(i16x8.q15mulr_sat_s(within, factor), present), present);
}
