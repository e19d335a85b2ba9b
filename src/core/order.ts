import { indices } from "./arrays.ts";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const LONGEST_INSERTION_RUN = 24;

/**
 * The rows in ascending order of value, stable, with NaN last.
 *
 * A radix sort on the values rounded to single precision does nearly all the work, several times
 * faster than a comparison sort. The few runs that rounding made equal are then put right.
 */
export function ascendingOrder(values: Float64Array): Int32Array {
  const keys = sortableKeys(values);
  let order = indices(values.length);
  let spare: Int32Array = new Int32Array(values.length);
  const starts = new Int32Array(DIGITS + 1);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    orderByDigit(keys, shift, order, spare, starts);
    [order, spare] = [spare, order];
  }
  let start = 0;
  for (let end = 1; end <= order.length; end++) {
    if (end < order.length && keys[order[end]] === keys[order[start]]) continue;
    if (end - start > 1 && !Number.isNaN(values[order[start]])) sortRows(order, start, end, values);
    start = end;
  }
  return order;
}

/** Sorts a stretch of rows in place by their values, stable, with NaN last. */
export function sortRows(rows: Int32Array, start: number, end: number, values: Float64Array): void {
  if (end - start > LONGEST_INSERTION_RUN && !isSorted(rows, start, end, values)) {
    rows.subarray(start, end).sort((a, b) => {
      if (comesBefore(values[a], values[b])) return -1;
      return comesBefore(values[b], values[a]) ? 1 : 0;
    });
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const row = rows[next];
    const value = values[row];
    let hole = next;
    for (; hole > start && comesBefore(value, values[rows[hole - 1]]); hole--) rows[hole] = rows[hole - 1];
    rows[hole] = row;
  }
}

/** Long runs are mostly of one value, and need no sorting. */
function isSorted(rows: Int32Array, start: number, end: number, values: Float64Array): boolean {
  for (let at = start + 1; at < end; at++)
    if (comesBefore(values[rows[at]], values[rows[at - 1]])) return false;
  return true;
}

function comesBefore(a: number, b: number): boolean {
  return a < b || (Number.isNaN(b) && !Number.isNaN(a));
}

/** Bit patterns whose unsigned order is the order of the values. */
function sortableKeys(values: Float64Array): Int32Array {
  const rounded = new Float32Array(values);
  const keys = new Int32Array(rounded.buffer);
  for (let row = 0; row < keys.length; row++) {
    const bits = rounded[row] === 0 ? 0 : keys[row];
    keys[row] = Number.isNaN(rounded[row]) ? -1 : bits ^ ((bits >> 31) | 0x80000000);
  }
  return keys;
}

function orderByDigit(
  keys: Int32Array,
  shift: number,
  from: Int32Array,
  to: Int32Array,
  starts: Int32Array,
): void {
  starts.fill(0);
  for (let row = 0; row < keys.length; row++) starts[((keys[row] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let index = 0; index < from.length; index++) {
    const row = from[index];
    to[starts[(keys[row] >>> shift) & (DIGITS - 1)]++] = row;
  }
}
