// Where each array starts. src/core/forest/search/screen/memory.ts sets these, and says what the arrays hold.

export let table: usize = 0;
export let arms: usize = 0;
export let rows: usize = 0;
export let cuts: usize = 0;
export let nodeOfRow: usize = 0;
export let sides: usize = 0;
export let targets: usize = 0;
export let armStarts: usize = 0;
export let estimates: usize = 0;
export let totals: usize = 0;
export let addends: usize = 0;
export let drawn: usize = 0;
export let scales: usize = 0;
export let cellsOfRows: usize = 0;
export let histograms: usize = 0;
export let sweeps: usize = 0;
export let missingLeft: usize = 0;
export let records: usize = 0;
export let highest: usize = 0;
export let binTotals: usize = 0;
export let rankRanges: usize = 0;
export let firstInBin: usize = 0;
export let nextInBin: usize = 0;
export let keys: usize = 0;
export let listed: usize = 0;

export let armCount: usize = 0;
export let planeCount: usize = 0;
export let planeBytes: usize = 0;

export const VECTOR: usize = 16;

/** A plane has a vector for each row. Plane 0 holds its count and sum, and each other one its ranks in eight features. */
export function planeOf(place: usize): usize {
  return 1 + place / 8;
}

/** From a row's count and sum to its rank in a feature. */
export function rankOffset(place: usize): usize {
  return planeOf(place) * planeBytes + 2 * (place % 8);
}
