// Keeps each node's rows next to each other in every plane, so that they are read in order.
// `node` is the address of a node's first vector in plane 0, and `start` its first place in `rows`.

import {
  armCount,
  arms,
  armStarts,
  nextInBin,
  planeBytes,
  planeCount,
  rows,
  sides,
  table,
  targets,
  totals,
  VECTOR,
} from "./memory";

export function copyTreeRows(root: usize, count: usize): void {
  for (let plane: usize = 0; plane < planeCount * planeBytes; plane += planeBytes) {
    const from = table + plane;
    for (let row = rows, last = row + 4 * count, to = root + plane; row < last; row += 4, to += VECTOR)
      v128.store(to, v128.load(from + <usize>load<u32>(row) * VECTOR));
  }
}

/** A node's rows lie arm after arm. */
export function findArmStarts(start: usize, count: usize): void {
  let low: usize = 0;
  for (let arm: usize = 0; arm <= armCount; arm++) {
    for (let high = count; low < high;) {
      const middle = (low + high) / 2;
      if (<usize>load<u8>(arms + <usize>load<u32>(rows + 4 * (start + middle))) < arm) low = middle + 1;
      else high = middle;
    }
    store<u32>(armStarts + 4 * arm, low);
  }
}

export function armStart(arm: usize): usize {
  return <usize>load<u32>(armStarts + 4 * arm);
}

export function tally(node: usize, start: usize, count: usize): void {
  findArmStarts(start, count);
  for (let arm: usize = 0; arm < armCount; arm++) {
    let total = f64x2.splat(0);
    for (
      let at = node + armStart(arm) * VECTOR, end = node + armStart(arm + 1) * VECTOR;
      at < end;
      at += VECTOR
    )
      total = f64x2.add(total, v128.load(at));
    v128.store(totals + arm * VECTOR, total);
  }
}

/** Moves the rows whose side is 1 to the front, and notes in `targets` where each row went. */
export function partition(start: usize, count: usize, leftCount: usize): void {
  const first = rows + 4 * start;
  const spare = nextInBin;
  const side = sides;
  const target = targets;
  for (let index: usize = 0, left: usize = 0; index < count; index++) {
    const goesLeft = <usize>load<u8>(side + index);
    const right = leftCount + index - left;
    // A branch would be a coin toss.
    const to = right + ((left - right) & (0 - goesLeft));
    store<u32>(target + 4 * index, to * VECTOR);
    store<u32>(spare + 4 * to, load<u32>(first + 4 * index));
    left += goesLeft;
  }
  memory.copy(first, spare, 4 * count);
}

export function movePlanes(
  node: usize,
  children: usize,
  count: usize,
  firstPlane: usize,
  endPlane: usize,
): void {
  const last = targets + 4 * count;
  for (let plane = firstPlane * planeBytes; plane < endPlane * planeBytes; plane += planeBytes) {
    const to = children + plane;
    for (let target = targets, from = node + plane; target < last; target += 4, from += VECTOR)
      v128.store(to + <usize>load<u32>(target), v128.load(from));
  }
}
