// The exact search's inner loops, in AssemblyScript. Each has a twin in src/core/forest/search that says
// what it does, and sorted-kernel.ts there lays out the memory. A cell is one vector: a count and a sum.

const CELL: usize = 16;

export function copyMarked(rows: usize, count: usize, marks: usize, to: usize): usize {
  let kept = to;
  for (let at = rows; at < rows + 4 * count; at += 4) {
    const row = load<u32>(at);
    const mark = <usize>load<u8>(marks + row);
    store<u32>(kept, row);
    kept += 4 * mark;
  }
  return (kept - to) / 4;
}

export function moveMarkedFirst(rows: usize, count: usize, marks: usize, spare: usize): void {
  let kept = rows;
  let passed = spare;
  for (let at = rows; at < rows + 4 * count; at += 4) {
    const row = load<u32>(at);
    const step = 4 * <usize>load<u8>(marks + row);
    store<u32>(kept, row);
    store<u32>(passed, row);
    kept += step;
    passed += 4 - step;
  }
  memory.copy(kept, spare, passed - spare);
}

// From `left` on lie five arrays with a cell for each arm: the left side after and before the block, the
// node's totals, its estimates, and twice the block's excess.
export function nextBlock(
  rows: usize,
  start: i32,
  stop: i32,
  blockRows: i32,
  arms: usize,
  pairs: usize,
  left: usize,
  armCount: usize,
  size: f64,
  minSide: f64,
  minSplit: f64,
  nReg: f64,
  floor: f64,
): i32 {
  const bytes = armCount * CELL;
  const before = left + bytes;
  const totals = before + bytes;
  const estimates = totals + bytes;
  const excess = estimates + bytes;
  const zero = f64x2.splat(0);
  const enough = f64x2.splat(minSplit);
  let leftAfter: f64 = 0;
  for (let arm: usize = 0; arm < bytes; arm += CELL) leftAfter += load<f64>(left + arm);

  for (; start < stop && leftAfter < size - minSide; start += blockRows) {
    for (let arm: usize = 0; arm < bytes; arm += CELL) {
      v128.store(before + arm, v128.load(left + arm));
      store<f64>(excess + arm, 0);
    }
    const end = rows + 4 * <usize>min(stop, start + blockRows);
    for (let at = rows + 4 * <usize>start; at < end; at += 4) {
      const row = <usize>load<u32>(at);
      const arm = <usize>load<u8>(arms + row) * CELL;
      const pair = pairs + row * CELL;
      const above = load<f64>(pair, 8) - load<f64>(pair) * load<f64>(estimates + arm);
      v128.store(left + arm, f64x2.add(v128.load(left + arm), v128.load(pair)));
      store<f64>(excess + arm, load<f64>(excess + arm) + (above + abs(above)));
    }

    // The bound of score-bound.ts, with the left side in one lane and the right in the other.
    const leftBefore = leftAfter;
    leftAfter = 0;
    let best = f64x2.splat(-Infinity);
    for (let arm: usize = 0; arm < bytes; arm += CELL) {
      const parent = v128.load64_splat(estimates + arm);
      const leftFirst = v128.load(before + arm);
      const leftLast = v128.load(left + arm);
      const rightFirst = f64x2.sub(v128.load(totals + arm), leftFirst);
      const rightLast = f64x2.sub(v128.load(totals + arm), leftLast);
      const fewest = f64x2.shuffle(leftFirst, rightLast, 0, 2);
      const most = f64x2.shuffle(leftLast, rightFirst, 0, 2);
      const sums = f64x2.shuffle(leftFirst, rightLast, 1, 3);
      const surplus = f64x2.add(
        f64x2.sub(sums, f64x2.mul(fewest, parent)),
        f64x2.splat(0.5 * load<f64>(excess + arm)),
      );
      const rises = f64x2.gt(surplus, zero);
      const count = v128.bitselect(f64x2.pmax(fewest, enough), most, rises);
      const counts = f64x2.ge(v128.bitselect(most, fewest, rises), enough);
      const rise = v128.and(f64x2.div(surplus, f64x2.add(count, f64x2.splat(nReg))), counts);
      best = f64x2.pmax(best, f64x2.add(parent, rise));
      leftAfter += f64x2.extract_lane(leftLast, 0);
    }
    const bestLeft = f64x2.extract_lane(best, 0);
    const bestRight = f64x2.extract_lane(best, 1);
    const leftSize = select(leftAfter, leftBefore, bestLeft > bestRight);
    if (leftAfter >= minSide && leftSize * bestLeft + (size - leftSize) * bestRight >= floor) return start;
  }
  return -1;
}
