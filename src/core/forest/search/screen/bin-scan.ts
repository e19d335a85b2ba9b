import { sortRows } from "../../../order.ts";
import type { BestSplit, GrowingNode, MissingSide } from "../../split-rule.ts";
import type { TrainingSet } from "../../training-set.ts";
import { MOST_SORTED_ROWS, RANKS_IN_A_VECTOR, type ScreenMemory } from "./memory.ts";
import type { NodeBins } from "./node-bins.ts";
import type { RankTable } from "./rank-table.ts";

/** Tries every threshold in one bin. The features' values lie far away in memory, so it reads as few as it can. */
export class BinScan {
  private readonly data: TrainingSet;
  private readonly memory: ScreenMemory;
  private readonly table: RankTable;
  private readonly bins: NodeBins;
  private readonly best: BestSplit;
  private readonly pairs: Float64Array;
  private readonly left: Float64Array;
  /** By place in the node, the values that have been read. */
  private readonly values: Float64Array;
  /** For each listed row, 1 if the next has another value. */
  private readonly endsRun: Uint8Array;

  constructor(data: TrainingSet, memory: ScreenMemory, table: RankTable, bins: NodeBins, best: BestSplit) {
    this.data = data;
    this.memory = memory;
    this.table = table;
    this.bins = bins;
    this.best = best;
    this.pairs = new Float64Array(memory.table.buffer);
    this.left = new Float64Array(2 * data.arms.length);
    this.values = new Float64Array(data.arm.length);
    this.endsRun = new Uint8Array(data.arm.length);
  }

  /** The score of the cut after the bin, in full precision. */
  scoreAfter(node: GrowingNode, feature: number, sweep: number, bin: number, missing: MissingSide): number {
    this.bins.leftTotals(this.table.features[feature]!, bin, missing === "left", this.left);
    return node.score(this.left, this.bins.leftSize(sweep, bin));
  }

  scan(node: GrowingNode, feature: number, sweep: number, bin: number, missing: MissingSide): void {
    const { bins, best } = this;
    const value = bins.onlyValue(this.table.features[feature]!, bin);
    if (value === undefined) return this.scanRows(node, feature, sweep, bin, missing);
    const score = this.scoreAfter(node, feature, sweep, bin, missing);
    const leftSize = bins.leftSize(sweep, bin);
    if (!best.losesTo(score, leftSize)) return;
    best.takeCut(score, leftSize, feature, value, this.valueAfter(node, feature, sweep, bin), missing);
  }

  private scanRows(
    node: GrowingNode,
    feature: number,
    sweep: number,
    bin: number,
    missing: MissingSide,
  ): void {
    const { bins, best, pairs, left, endsRun } = this;
    const { listed, armStarts } = this.memory;
    const ranked = this.table.features[feature]!;
    const firstPair = this.table.addressOf(node.start) / 8;
    const count = bins.listBin(ranked, bin);
    this.order(node, feature, count, count);
    bins.leftTotals(ranked, bin - 1, missing === "left", left);
    let leftSize = bins.leftSize(sweep, bin - 1);
    let winner = -1;
    for (let at = 0; at < count; at++) {
      const place = listed[at];
      // The row's arm is the number of arms that start at or before it.
      let arm = 0;
      for (let next = 1; 2 * next < left.length; next++) arm += (armStarts[next] - 1 - place) >>> 31;
      left[2 * arm] += pairs[firstPair + 2 * place];
      left[2 * arm + 1] += pairs[firstPair + 2 * place + 1];
      leftSize += pairs[firstPair + 2 * place];
      if (!endsRun[at]) continue;
      const score = node.score(left, leftSize);
      if (!best.losesTo(score, leftSize)) continue;
      best.take(score, leftSize, feature, missing);
      winner = at;
    }
    if (winner < 0) return;
    const below = this.listedValue(node, feature, winner);
    const isLast = winner === count - 1;
    best.cutBetween(
      below,
      isLast ? this.valueAfter(node, feature, sweep, bin) : this.listedValue(node, feature, winner + 1),
    );
  }

  /** The node's lowest value above the bin, or NaN if only missing ones are left. */
  private valueAfter(node: GrowingNode, feature: number, sweep: number, bin: number): number {
    const { bins } = this;
    const ranked = this.table.features[feature]!;
    const next = bins.nextFilled(sweep, bin);
    if (next === undefined) return NaN;
    const value = bins.onlyValue(ranked, next);
    if (value !== undefined) return value;
    this.order(node, feature, bins.listBin(ranked, next), 1);
    return this.listedValue(node, feature, 0);
  }

  private listedValue(node: GrowingNode, feature: number, at: number): number {
    const { rows, listed } = this.memory;
    return this.data.columns[feature][rows[node.start + listed[at]]];
  }

  /** Puts the listed rows in order of value, or at least the first `needed`. */
  private order(node: GrowingNode, feature: number, count: number, needed: number): void {
    const { listed, table } = this.memory;
    if (count > MOST_SORTED_ROWS) return this.orderByValue(node, feature, 0, count);
    const ranks =
      (this.table.addressOf(node.start) - table.byteOffset) / 2 + this.table.features[feature]!.offset;
    for (let from = 0, to = 1; from < needed; from = to++) {
      const rank = table[ranks + listed[from] * RANKS_IN_A_VECTOR];
      while (to < count && table[ranks + listed[to] * RANKS_IN_A_VECTOR] === rank) to++;
      if (to - from > 1) this.orderByValue(node, feature, from, to);
      else this.endsRun[from] = 1;
    }
  }

  private orderByValue(node: GrowingNode, feature: number, start: number, end: number): void {
    const { values, endsRun } = this;
    const { listed } = this.memory;
    for (let at = start; at < end; at++) values[listed[at]] = this.listedValue(node, feature, at);
    sortRows(listed, start, end, values);
    for (let at = start; at < end - 1; at++) endsRun[at] = +(values[listed[at]] !== values[listed[at + 1]]);
    endsRun[end - 1] = 1;
  }
}
