import { pick } from "../arrays.ts";
import type { Random } from "../random.ts";
import { divideClusters, roundDraws, shareOfRows } from "../table/resampling.ts";
import type { GrowingNode } from "./split-rule.ts";
import type { TrainingSet } from "./training-set.ts";

/** Step 1 of algorithm.ts: the rows of one tree. The arrays are reused from tree to tree. */
export class TreeSample {
  /** The approximation set: the distinct rows that grow the tree, arm after arm. Each node owns a stretch of them. */
  readonly rows: Int32Array;
  rowCount: number = 0;
  /** The estimation set: the rows held back to fill the leaves. */
  readonly heldRows: Int32Array;
  heldCount: number = 0;
  /** At 2·row, how often the row was drawn; after it, that count times the row's utility. */
  readonly pairs: Float64Array;
  private readonly data: TrainingSet;

  constructor(data: TrainingSet) {
    this.data = data;
    this.rows = new Int32Array(data.arm.length + 1);
    this.heldRows = new Int32Array(data.arm.length + 1);
    this.pairs = new Float64Array(2 * data.arm.length);
  }

  /** A share `rho` of each arm grows the tree, and the rest is held back. */
  divide(rho: number, random: Random): void {
    this.rowCount = this.heldCount = 0;
    const { data } = this;
    const taken = data.cluster && divideClusters(data, data.armUnits, rho, random);
    if (taken) return this.take(Float64Array.from(taken), true, random);
    for (const armRows of data.armRows) this.divideArm(armRows, shareOfRows(armRows.length, rho), random);
    if (data.weights) this.take(this.draws(), true, random);
  }

  /** As many rows as each arm has, with replacement. */
  bootstrap(random: Random): void {
    this.rowCount = this.heldCount = 0;
    const { cluster, weights, armRows, armUnits } = this.data;
    if (cluster) {
      const counts = new Float64Array(cluster.length);
      for (const units of armUnits)
        for (let draw = 0; draw < units.length; draw++) counts[units[random.below(units.length)]]++;
      const draws = pick(counts, cluster);
      // Only clusters that hold several arms can leave one out.
      if (armRows.every((rows) => rows.some((row) => draws[row] > 0))) return this.take(draws, false, random);
    }
    for (const rows of armRows) this.bootstrapArm(rows, random);
    if (weights) this.take(this.draws(), false, random);
  }

  /** How often each row was drawn. */
  draws(): Float64Array {
    return this.data.response.map((_, row) => this.pairs[2 * row]);
  }

  /** Takes each row as often as `draws` says, times its weight. The searches count in whole rows, so that is rounded by lot. */
  private take(draws: Float64Array, holdsRest: boolean, random: Random): void {
    const { armRows, weights, utility } = this.data;
    this.rowCount = this.heldCount = 0;
    for (const rows of armRows) {
      for (const row of rows) {
        if (holdsRest && draws[row] === 0) this.heldRows[this.heldCount++] = row;
        if (weights) draws[row] *= weights[row];
      }
      if (weights) roundDraws(draws, rows, random);
      for (const row of rows) {
        this.pairs[2 * row] = draws[row];
        this.pairs[2 * row + 1] = draws[row] * utility[row];
        if (draws[row] > 0) this.rows[this.rowCount++] = row;
      }
    }
  }

  isConstant({ start, end }: GrowingNode): boolean {
    const { rows } = this;
    const { utility } = this.data;
    for (let at = start + 1; at < end; at++) if (utility[rows[at]] !== utility[rows[start]]) return false;
    return true;
  }

  /** Selection sampling: one pass that takes exactly `wanted` rows and keeps both parts in order. */
  private divideArm(armRows: Int32Array, wanted: number, random: Random): void {
    const { rows, heldRows, pairs } = this;
    const { utility } = this.data;
    let { rowCount, heldCount } = this;
    // Set first: V8 compiles the loop while it runs, and would bail out on unseen code after it in every call.
    const full = (this.rowCount += wanted);
    this.heldCount += armRows.length - wanted;
    for (let at = 0; at < armRows.length; at++) {
      const row = armRows[at];
      const taken = +(random.below(armRows.length - at) < full - rowCount);
      pairs[2 * row] = taken;
      pairs[2 * row + 1] = taken * utility[row];
      rows[rowCount] = row;
      heldRows[heldCount] = row;
      rowCount += taken;
      heldCount += 1 - taken;
    }
  }

  private bootstrapArm(armRows: Int32Array, random: Random): void {
    const { rows, pairs } = this;
    const { utility } = this.data;
    let { rowCount } = this;
    for (let at = 0; at < armRows.length; at++) pairs[2 * armRows[at]] = 0;
    for (let draw = 0; draw < armRows.length; draw++) pairs[2 * armRows[random.below(armRows.length)]]++;
    for (let at = 0; at < armRows.length; at++) {
      const row = armRows[at];
      pairs[2 * row + 1] = pairs[2 * row] * utility[row];
      rows[rowCount] = row;
      rowCount += +(pairs[2 * row] > 0);
    }
    this.rowCount = rowCount;
  }

  /** Adds a stretch of rows to `totals`, which holds a count and a sum for each arm. */
  tally(rows: Int32Array, start: number, end: number, totals: Float64Array): void {
    const { pairs } = this;
    const { arm } = this.data;
    // Rows mostly come arm after arm, so each run of one arm is added up without a trip to memory.
    for (let at = start; at < end;) {
      const runArm = arm[rows[at]];
      let count = totals[2 * runArm];
      let sum = totals[2 * runArm + 1];
      for (; at < end && arm[rows[at]] === runArm; at++) {
        count += pairs[2 * rows[at]];
        sum += pairs[2 * rows[at] + 1];
      }
      totals[2 * runArm] = count;
      totals[2 * runArm + 1] = sum;
    }
  }
}
