// One feature's bins in full precision: their totals, their lowest and highest ranks, and their rows as linked lists.

import { binsOf, FACTOR, HIGH, LOW, scaleOf } from "./binning";
import {
  armCount,
  binTotals,
  firstInBin,
  keys,
  listed,
  nextInBin,
  planeOf,
  rankOffset,
  rankRanges,
  VECTOR,
} from "./memory";
import { armStart } from "./rows";

export function sortIntoBins(node: usize, place: usize, binCount: usize): void {
  const binBytes = armCount * VECTOR;
  const scale = scaleOf(planeOf(place)) + 2 * (place % 8);
  const low = v128.load16_splat(scale, LOW);
  const high = v128.load16_splat(scale, HIGH);
  const factor = v128.load16_splat(scale, FACTOR);
  const ranks = node + rankOffset(place);
  const first = firstInBin;
  const next = nextInBin;
  const ranges = rankRanges;
  // The highest rank is kept with its bits inverted, so that one minimum serves both ends.
  const invertHighest = i32x4.splat(0xffff0000);
  memory.fill(binTotals, 0, binCount * binBytes);
  memory.fill(first, 0xff, 4 * binCount);
  memory.fill(ranges, 0xff, 4 * binCount);
  for (let arm: usize = 0; arm < armCount; arm++) {
    const armTotals = binTotals + arm * VECTOR;
    for (let index = armStart(arm), end = armStart(arm + 1); index < end; index++) {
      const rank = v128.load16_splat(ranks + index * VECTOR);
      const bins = inline.always(binsOf(rank, low, high, factor));
      const bin = <usize>i16x8.extract_lane_u(bins, 0);
      const cell = armTotals + bin * binBytes;
      v128.store(cell, f64x2.add(v128.load(cell), v128.load(node + index * VECTOR)));
      const range = i16x8.min_u(v128.load32_zero(ranges + 4 * bin), v128.xor(rank, invertHighest));
      v128.store32_lane(ranges + 4 * bin, range, 0);
      store<i32>(next + 4 * index, load<i32>(first + 4 * bin));
      store<i32>(first + 4 * bin, <i32>index);
    }
  }
  for (let cell = binTotals + 2 * binBytes; cell < binTotals + binCount * binBytes; cell += VECTOR)
    v128.store(cell, f64x2.add(v128.load(cell), v128.load(cell - binBytes)));
}

/** Writes the places of a bin's rows to `listed` and returns their number. A few are put in order of rank. */
export function listBin(node: usize, place: usize, bin: usize, mostSorted: usize): usize {
  const list = listed;
  let count: usize = 0;
  for (let index = load<i32>(firstInBin + 4 * bin); index >= 0; index = load<i32>(nextInBin + 4 * index))
    store<i32>(list + 4 * count++, index);
  if (count <= mostSorted) sortByRank(node + rankOffset(place), list, 4 * count);
  return count;
}

/** A row's position is the number of lower keys. Counting them takes no branch, and so beats a real sort on a few. */
function sortByRank(ranks: usize, list: usize, bytes: usize): void {
  const first = keys;
  const unsorted = first + bytes + VECTOR;
  for (let at: usize = 0; at < bytes; at += 4) {
    const index = load<u32>(list + at);
    store<i32>(first + at, ((<i32>load<i16>(ranks + <usize>index * VECTOR)) << 16) | (<i32>at));
    store<u32>(unsorted + at, index);
  }
  v128.store(first + bytes, i32x4.splat(i32.MAX_VALUE));
  for (let at: usize = 0; at < bytes; at += 4) {
    const key = v128.load32_splat(first + at);
    let lower = i32x4.splat(0);
    for (let other = first; other < first + bytes; other += VECTOR)
      lower = i32x4.sub(lower, i32x4.lt_s(v128.load(other), key));
    lower = i32x4.add(lower, i64x2.shuffle(lower, lower, 1, 0));
    const position = i32x4.extract_lane(lower, 0) + i32x4.extract_lane(lower, 1);
    store<u32>(list + 4 * <usize>position, load<u32>(unsorted + at));
  }
}
