// Sends rows left or right by their ranks. src/core/forest/search/screen/rank-table.ts writes a cut for each node.

import { cuts, listed, nodeOfRow, planeBytes, planeCount, sides, table, targets, VECTOR } from "./memory";

const OFFSET = 0;
const MASK = 4;
const LEFT_BELOW = 8;
const UNDECIDED = 12;
const LEFT_CHILD = 16;
const CACHE_LINE: usize = 64;
const CUT_BYTES: usize = 20;
/** Few enough rows that their ranks stay in the cache from one level to the next. */
const BATCH_BYTES: usize = 4 * 256;

/** Negative for a row that goes left. */
function pastCut(row: usize, cut: usize): i32 {
  return ((<i32>load<i16>(row + load<u32>(cut, OFFSET))) & load<i32>(cut, MASK)) - load<i32>(cut, LEFT_BELOW);
}

function isUndecided(past: i32, cut: usize): u32 {
  return <u32>(<u32>past < load<u32>(cut, UNDECIDED));
}

/** Writes 1 for left, 0 for right and 2 for undecided, and returns the number of ones. */
export function findSides(node: usize, count: usize, id: usize): usize {
  const cut = cuts + id * CUT_BYTES;
  let leftCount: u32 = 0;
  for (let side = sides, end = side + count; side < end; side++, node += VECTOR) {
    const past = inline.always(pastCut(node, cut));
    store<u8>(side, ((<u32>past) >> 31) + 2 * inline.always(isUndecided(past, cut)));
    leftCount += (<u32>past) >> 31;
  }
  return leftCount;
}

/** Reads a stretch of the table into the cache. In order, that is far quicker than a miss at a time. */
function fetchRanks(firstRow: usize, lastRow: usize): void {
  if (lastRow - firstRow > 4 * BATCH_BYTES) return;
  let seen: u32 = 0;
  for (let plane = table + planeBytes; plane < table + planeCount * planeBytes; plane += planeBytes)
    for (let at = plane + firstRow * VECTOR, end = plane + lastRow * VECTOR; at < end; at += CACHE_LINE)
      seen ^= load<u32>(at);
  // Without a use, the reads would be compiled away.
  store<u8>(sides, <u8>seen);
}

/**
 * Takes each training row in `listed` down to the first node that ranks do not decide, as a leaf's never do.
 * A batch goes down a level at a time: row by row, the processor would have to guess at every turn.
 */
export function descend(count: usize): void {
  const firstCut = cuts;
  const firstRow = table;
  const rows = listed;
  const nodes = nodeOfRow;
  const moving = targets;
  memory.fill(nodes, 0, 4 * count);
  for (let batch: usize = 0; batch < 4 * count; batch += BATCH_BYTES) {
    let end = moving + min(BATCH_BYTES, 4 * count - batch);
    fetchRanks(load<u32>(rows + batch), load<u32>(rows + batch + end - moving - 4));
    for (let turn = moving; turn < end; turn += 4) store<u32>(turn, batch + turn - moving);
    while (end > moving) {
      for (let turn = moving; turn < end; turn += 4) {
        const at = <usize>load<u32>(turn);
        const node = load<u32>(nodes + at);
        const cut = firstCut + <usize>node * CUT_BYTES;
        const past = inline.always(pastCut(firstRow + <usize>load<u32>(rows + at) * VECTOR, cut));
        const stays = inline.always(isUndecided(past, cut));
        const child = load<u32>(cut, LEFT_CHILD) + 1 - ((<u32>past) >> 31);
        store<u32>(nodes + at, child + ((node - child) & (0 - stays)));
        // The lowest bit of an offset is free, and marks the rows that leave the batch.
        store<u32>(turn, at + stays);
      }
      let kept = moving;
      for (let turn = moving; turn < end; turn += 4) {
        const at = load<u32>(turn);
        store<u32>(kept, at);
        kept += 4 - 4 * (at & 1);
      }
      end = kept;
    }
  }
}
