/** Stable filters over rows marked 1 or 0. They write every row and advance by its mark, as a branch would be a coin toss. */
export class RowFilter {
  readonly marks: Uint8Array;

  constructor(rowCount: number) {
    this.marks = new Uint8Array(rowCount);
  }

  /** Copies the marked rows of a stretch to the front of `to`, and returns their number. */
  copyMarked(rows: Int32Array, start: number, end: number, to: Int32Array): number {
    const { marks } = this;
    let kept = 0;
    for (let at = start; at < end; at++) {
      to[kept] = rows[at];
      kept += marks[rows[at]];
    }
    return kept;
  }

  /** Moves the marked rows of a stretch to its front. */
  moveMarkedFirst(rows: Int32Array, start: number, end: number, spare: Int32Array): void {
    const { marks } = this;
    let kept = start;
    // The unmarked rows so far number `at` − `kept`, which is where the next one goes in `spare`.
    for (let at = start; at < end; at++) {
      const row = rows[at];
      rows[kept] = spare[at - kept] = row;
      kept += marks[row];
    }
    rows.set(spare.subarray(0, end - kept), kept);
  }
}
