// The histogram search's inner loops, in AssemblyScript. src/core/forest/search/histogram/kernel.ts says what
// they do, and simd-kernel.ts there lays out the memory. A cell is one vector: a count and a sum.

const BINS: usize = 64;
const CELL: usize = 16;
const LOOK_AHEAD: usize = 64;
const FEATURE_BYTES: usize = BINS * CELL;

function addToCell(histogram: usize, code: usize, pair: v128): void {
  const cell = histogram + <usize>load<u8>(code) * CELL;
  v128.store(cell, f64x2.add(v128.load(cell), pair));
}

// Exported so that the reads behind it are not optimised away.
export let touched: u32 = 0;

// WebAssembly cannot prefetch. Reading a byte of each coming row lets their cache misses overlap.
function touchRows(rows: usize, rowCount: usize, pairs: usize, codes: usize, featureCount: usize): void {
  let bits: u32 = 0;
  for (let at: usize = 0; at < rowCount; at++) {
    const row = <usize>load<u32>(rows + 4 * at);
    bits ^=
      load<u8>(pairs + row * CELL) ^
      load<u8>(codes + row * featureCount) ^
      load<u8>(codes + (row + 1) * featureCount);
  }
  touched = bits;
}

/** All four cells are read before any is written, so that no read waits for a write. */
function addToFourCells(histogram: usize, featureBytes: usize, code: usize, pair: v128): void {
  const a = histogram + <usize>load<u8>(code) * CELL;
  const b = histogram + featureBytes + <usize>load<u8>(code, 1) * CELL;
  const c = histogram + featureBytes * 2 + <usize>load<u8>(code, 2) * CELL;
  const d = histogram + featureBytes * 3 + <usize>load<u8>(code, 3) * CELL;
  const first = f64x2.add(v128.load(a), pair);
  const second = f64x2.add(v128.load(b), pair);
  const third = f64x2.add(v128.load(c), pair);
  const fourth = f64x2.add(v128.load(d), pair);
  v128.store(a, first);
  v128.store(b, second);
  v128.store(c, third);
  v128.store(d, fourth);
}

export function add(
  slot: usize,
  sign: f64,
  rows: usize,
  rowCount: usize,
  arms: usize,
  pairs: usize,
  codes: usize,
  featureCount: usize,
  featureBytes: usize,
): void {
  for (let at: usize = 0; at < rowCount; at++) {
    if (at % LOOK_AHEAD === 0)
      touchRows(rows + 4 * at, min(LOOK_AHEAD, rowCount - at), pairs, codes, featureCount);
    const row = <usize>load<u32>(rows + 4 * at);
    const pair = f64x2.mul(v128.load(pairs + row * CELL), f64x2.splat(sign));
    let histogram = slot + <usize>load<u8>(arms + row) * featureCount * featureBytes;
    let code = codes + row * featureCount;
    const last = code + featureCount;
    for (; code + 4 <= last; code += 4, histogram += 4 * featureBytes)
      inline.always(addToFourCells(histogram, featureBytes, code, pair));
    for (; code < last; code++, histogram += featureBytes) inline.always(addToCell(histogram, code, pair));
  }
}

export function subtractNext(slot: usize, slotBytes: usize): void {
  for (let cell = slot, last = slot + slotBytes; cell < last; cell += 2 * CELL) {
    const next = cell + slotBytes;
    v128.store(cell, f64x2.sub(v128.load(cell), v128.load(next)));
    v128.store(cell, f64x2.sub(v128.load(cell, 16), v128.load(next, 16)), 16);
  }
}

// Each vector holds the left child in one lane and the right child in the other.
export function scoreCuts(
  histogram: usize,
  armBytes: usize,
  armCount: usize,
  binCount: usize,
  missingLeft: bool,
  totals: usize,
  estimates: usize,
  minSplit: f64,
  nReg: f64,
  minSide: f64,
  work: usize,
  scores: usize,
  leftSizes: usize,
): f64 {
  const bests = work;
  const sizes = work + FEATURE_BYTES;
  const binBytes = binCount * CELL;
  for (let at: usize = 0; at < binBytes; at += CELL) {
    v128.store(bests + at, f64x2.splat(-Infinity));
    v128.store(sizes + at, f64x2.splat(0));
  }

  const fewest = f64x2.splat(minSplit);
  const priorRows = f64x2.splat(nReg);
  for (let arm: usize = 0; arm < armCount; arm++, histogram += armBytes) {
    const total = v128.load(totals + arm * CELL);
    const parent = v128.load_splat<f64>(estimates + 8 * arm);
    const prior = f64x2.mul(priorRows, parent);
    let left = missingLeft ? v128.load(histogram + FEATURE_BYTES - CELL) : f64x2.splat(0);
    for (let at: usize = 0; at < binBytes; at += CELL) {
      left = f64x2.add(left, v128.load(histogram + at));
      const right = f64x2.sub(total, left);
      const counts = v128.shuffle<f64>(left, right, 0, 2);
      const sums = v128.shuffle<f64>(left, right, 1, 3);
      const own = f64x2.div(f64x2.add(sums, prior), f64x2.add(counts, priorRows));
      const estimate = v128.bitselect(own, parent, f64x2.ge(counts, fewest));
      v128.store(bests + at, f64x2.pmax(v128.load(bests + at), estimate));
      v128.store(sizes + at, f64x2.add(v128.load(sizes + at), counts));
    }
  }

  let highest: f64 = -Infinity;
  for (let bin: usize = 0; bin < binCount; bin++) {
    const size = v128.load(sizes + bin * CELL);
    const weighted = f64x2.mul(size, v128.load(bests + bin * CELL));
    const score = f64x2.extract_lane(weighted, 0) + f64x2.extract_lane(weighted, 1);
    store<f64>(scores + 8 * bin, score);
    store<f64>(leftSizes + 8 * bin, f64x2.extract_lane(size, 0));
    if (score > highest && i64x2.all_true(f64x2.ge(size, f64x2.splat(minSide)))) highest = score;
  }
  return highest;
}
