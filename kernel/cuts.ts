// The inner loops of a regression tree's search, in AssemblyScript. src/core/methods/learners/trees/screen.ts
// lays out the memory. A cell is one vector: a weight and a weighted sum. The 64 cells start at address 0.

const CELL: usize = 16;

/** Copies the cells of a node's rows next to each other, so that each feature reads them in order. */
export function gather(rows: usize, count: usize, pairs: usize, gathered: usize): void {
  for (const end = rows + count * 4; rows < end; rows += 4, gathered += CELL) {
    v128.store(gathered, v128.load(pairs + <usize>load<u32>(rows) * CELL));
  }
}

/** The larger of `highest` and a feature's best gain, or −1 if the feature is constant. It leaves the cells empty. */
export function bestGain(
  codes: usize,
  rows: usize,
  count: usize,
  gathered: usize,
  size: f64,
  average: f64,
  minLeaf: f64,
  highest: f64,
): f64 {
  let used: u64 = 0;
  for (const end = rows + count * 4; rows < end; rows += 4, gathered += CELL) {
    const bin = <usize>load<u8>(codes + <usize>load<u32>(rows));
    used |= (<u64>1) << (<u64>bin);
    v128.store(bin * CELL, f64x2.add(v128.load(bin * CELL), v128.load(gathered)));
  }
  const constant = (used & (used - 1)) === 0;
  let left: f64 = 0;
  let sum: f64 = 0;
  while (true) {
    const cell = <usize>ctz(used) * CELL;
    left += load<f64>(cell);
    sum += load<f64>(cell, 8);
    v128.store(cell, f64x2.splat(0));
    used &= used - 1;
    if (used === 0) break;
    const surplus = sum - average * left;
    const balance = left * (size - left);
    if (surplus * surplus > highest * balance && left >= minLeaf && size - left >= minLeaf) {
      highest = (surplus * surplus) / balance;
    }
  }
  return constant ? -1 : highest;
}
