/** 0, 1, …, length − 1. */
export function indices(length: number): Int32Array {
  const all = new Int32Array(length);
  for (let index = 0; index < length; index++) all[index] = index;
  return all;
}

export function pick(values: ArrayLike<number>, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Root mean squared distance from the mean. */
export function spread(values: ArrayLike<number>): number {
  const centre = mean(values);
  let squares = 0;
  for (let index = 0; index < values.length; index++) squares += (values[index] - centre) ** 2;
  return Math.sqrt(squares / values.length);
}

export function extent(values: ArrayLike<number>): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let index = 0; index < values.length; index++) {
    if (values[index] < low) low = values[index];
    if (values[index] > high) high = values[index];
  }
  return [low, high];
}

/** The position of the first largest value. */
export function largestAt(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}

export function addInto(total: Float64Array, part: Float64Array): void {
  for (let index = 0; index < total.length; index++) total[index] += part[index];
}

/** A copy of `array` with room for `length` items. */
export function resized<T extends Float64Array | Int32Array | Uint8Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}

export function innerProduct(a: Float64Array, b: Float64Array, weights?: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at] * (weights ? weights[at] : 1);
  return total;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function weightedMean(values: Float64Array, weights?: Float64Array): number {
  return weights ? innerProduct(values, weights) / sum(weights) : mean(values);
}

/** The sum of the values in each group, for groups coded 0, 1, 2, … */
export function sumsByGroup(
  values: ArrayLike<number>,
  groups: ArrayLike<number>,
  groupCount: number = extent(groups)[1] + 1,
): Float64Array {
  const sums = new Float64Array(groupCount);
  for (let index = 0; index < groups.length; index++) sums[groups[index]] += values[index];
  return sums;
}

/** Codes 0, 1, 2, … for the different values, in the order in which they first come. */
export function groupCodes(values: ArrayLike<unknown>): Int32Array {
  const codes = new Map<unknown, number>();
  return Int32Array.from(values, (value) => codes.get(value) ?? codes.set(value, codes.size).size - 1);
}

export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}
