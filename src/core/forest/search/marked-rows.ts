// Stable filters over rows marked 1 or 0, which take a third of the exact search's time.
// They write every row and advance by its mark, because a branch here is a coin toss. They read
// four rows before writing any, because a read may have to wait for the address of an earlier write.

/** Copies the marked rows of a stretch to the front of `to`, and returns their number. */
export function copyMarked(
  rows: Int32Array,
  start: number,
  end: number,
  marks: Uint8Array,
  to: Int32Array,
): number {
  let kept = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const a = rows[at],
      b = rows[at + 1],
      c = rows[at + 2],
      d = rows[at + 3];
    const afterA = kept + marks[a];
    const afterB = afterA + marks[b];
    const afterC = afterB + marks[c];
    const afterD = afterC + marks[d];
    to[kept] = a;
    to[afterA] = b;
    to[afterB] = c;
    to[afterC] = d;
    kept = afterD;
  }
  for (; at < end; at++) {
    to[kept] = rows[at];
    kept += marks[rows[at]];
  }
  return kept;
}

/** Moves the marked rows of a stretch to its front. */
export function moveMarkedFirst(
  rows: Int32Array,
  start: number,
  end: number,
  marks: Uint8Array,
  spare: Int32Array,
): void {
  let kept = start;
  let at = start;
  // The unmarked rows so far number `at` − `kept`, which is where the next one goes in `spare`.
  for (; at + 4 <= end; at += 4) {
    const a = rows[at],
      b = rows[at + 1],
      c = rows[at + 2],
      d = rows[at + 3];
    const afterA = kept + marks[a];
    const afterB = afterA + marks[b];
    const afterC = afterB + marks[c];
    const afterD = afterC + marks[d];
    rows[kept] = spare[at - kept] = a;
    rows[afterA] = spare[at + 1 - afterA] = b;
    rows[afterB] = spare[at + 2 - afterB] = c;
    rows[afterC] = spare[at + 3 - afterC] = d;
    kept = afterD;
  }
  for (; at < end; at++) {
    const row = rows[at];
    rows[kept] = spare[at - kept] = row;
    kept += marks[row];
  }
  rows.set(spare.subarray(0, end - kept), kept);
}
