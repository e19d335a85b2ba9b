// One arm's histograms. A cell holds whole numbers: a count, the sum of the rows' surplus over the arm's
// estimate, and the sum of the positive surpluses alone. Whole numbers add up without rounding.

import { binsOf, FACTOR, HIGH, LOW, scaleOf } from "./binning";
import { addends, cellsOfRows, drawn, histograms, planeBytes, planeOf, VECTOR } from "./memory";

/** Each surplus is raised by this many units, which outweighs all the rounding of single precision. */
export const PADDING: f64 = 2;
const UNITS_IN_A_ROW: f64 = <f64>(1 << 20);
const UNITS_IN_AN_ARM: f64 = <f64>(1 << 29);
const SMALLEST_UNIT: f64 = 1e-13;
/** Adding 1.5·2⁵² to a double leaves the nearest whole number in its low bits. */
const ROUNDER: f64 = 6755399441055744;
const BATCH: usize = 8 * VECTOR;

/** The finest unit in which the surpluses of these rows fit a cell. */
export function unitOf(first: usize, count: usize, estimate: f64): f64 {
  let largest: f64 = 0;
  let sum: f64 = 0;
  for (let at = first, end = first + count * VECTOR; at < end; at += VECTOR) {
    const size = abs(load<f64>(at, 8) - load<f64>(at) * estimate);
    if (size > largest) largest = size;
    sum += size;
  }
  return max(SMALLEST_UNIT, max(largest / UNITS_IN_A_ROW, sum / UNITS_IN_AN_ARM));
}

/** Writes what each row adds to a cell, with zeros up to a whole batch, and returns the sum of it all. */
export function writeAddends(first: usize, count: usize, estimate: f64, unit: f64): v128 {
  const byOwn = f64x2(1, 1 / unit);
  const byWeight = f64x2(0, PADDING + 1 - estimate / unit);
  const lowest = i32x4(0, i32.MIN_VALUE, 0, 0);
  let total = i32x4.splat(0);
  let to = addends;
  for (let at = first, end = first + count * VECTOR; at < end; at += VECTOR, to += VECTOR) {
    const units = f64x2.add(f64x2.mul(v128.load(at), byOwn), f64x2.mul(v128.load64_splat(at), byWeight));
    const whole = f64x2.add(units, f64x2.splat(ROUNDER));
    const addend = i32x4.max_s(i32x4.shuffle(whole, whole, 0, 2, 2, 0), lowest);
    v128.store(to, addend);
    total = i32x4.add(total, addend);
  }
  for (const end = to + BATCH; to < end; to += VECTOR) v128.store(to, i32x4.splat(0));
  return total;
}

function addToCell(cell: usize, addend: v128): void {
  v128.store(cell, i32x4.add(v128.load(cell), addend));
}

/** Reads all eight addresses first: after a store, the processor would have to check that it had not changed them. */
function addToCells(
  histogram: usize,
  lane: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  e: v128,
  f: v128,
  g: v128,
  h: v128,
): void {
  const c0 = histogram + <usize>load<u16>(lane, 0);
  const c1 = histogram + <usize>load<u16>(lane, 16);
  const c2 = histogram + <usize>load<u16>(lane, 32);
  const c3 = histogram + <usize>load<u16>(lane, 48);
  const c4 = histogram + <usize>load<u16>(lane, 64);
  const c5 = histogram + <usize>load<u16>(lane, 80);
  const c6 = histogram + <usize>load<u16>(lane, 96);
  const c7 = histogram + <usize>load<u16>(lane, 112);
  inline.always(addToCell(c0, a));
  inline.always(addToCell(c1, b));
  inline.always(addToCell(c2, c));
  inline.always(addToCell(c3, d));
  inline.always(addToCell(c4, e));
  inline.always(addToCell(c5, f));
  inline.always(addToCell(c6, g));
  inline.always(addToCell(c7, h));
}

/** Fills the histograms of the drawn features from `from` to `to`, which share a plane, eight rows at a time. */
function fillPlane(first: usize, count: usize, plane: usize, from: usize, to: usize, bytes: usize): void {
  const low = v128.load(scaleOf(plane), LOW);
  const high = v128.load(scaleOf(plane), HIGH);
  const factor = v128.load(scaleOf(plane), FACTOR);
  const cells = cellsOfRows;
  const firstHistogram = histograms + from * bytes;
  const firstPlace = drawn + 4 * from;
  const lastPlace = drawn + 4 * to;
  memory.fill(firstHistogram, 0, (to - from) * bytes);
  let ranks = first + plane * planeBytes;
  for (let at = addends, end = at + count * VECTOR; at < end; at += BATCH, ranks += BATCH) {
    v128.store(cells, i16x8.shl(inline.always(binsOf(v128.load(ranks, 0), low, high, factor)), 4), 0);
    v128.store(cells, i16x8.shl(inline.always(binsOf(v128.load(ranks, 16), low, high, factor)), 4), 16);
    v128.store(cells, i16x8.shl(inline.always(binsOf(v128.load(ranks, 32), low, high, factor)), 4), 32);
    v128.store(cells, i16x8.shl(inline.always(binsOf(v128.load(ranks, 48), low, high, factor)), 4), 48);
    v128.store(cells, i16x8.shl(inline.always(binsOf(v128.load(ranks, 64), low, high, factor)), 4), 64);
    v128.store(cells, i16x8.shl(inline.always(binsOf(v128.load(ranks, 80), low, high, factor)), 4), 80);
    v128.store(cells, i16x8.shl(inline.always(binsOf(v128.load(ranks, 96), low, high, factor)), 4), 96);
    v128.store(cells, i16x8.shl(inline.always(binsOf(v128.load(ranks, 112), low, high, factor)), 4), 112);
    const a = v128.load(at, 0);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const e = v128.load(at, 64);
    const f = v128.load(at, 80);
    const g = v128.load(at, 96);
    const h = v128.load(at, 112);
    for (
      let place = firstPlace, histogram = firstHistogram;
      place < lastPlace;
      place += 4, histogram += bytes
    ) {
      const lane = cells + 2 * (<usize>load<u32>(place) % 8);
      inline.always(addToCells(histogram, lane, a, b, c, d, e, f, g, h));
    }
  }
}

/** Adds the addends to a histogram for each drawn feature. The features are in ascending order. */
export function fill(first: usize, count: usize, drawnCount: usize, bytes: usize): void {
  for (let from: usize = 0, to: usize = 0; from < drawnCount; from = to) {
    const plane = planeOf(load<u32>(drawn + 4 * from));
    while (to < drawnCount && planeOf(load<u32>(drawn + 4 * to)) === plane) to++;
    fillPlane(first, count, plane, from, to, bytes);
  }
}
