import { sortRows } from "../../../order.ts";
import { type BinnedColumn, binNumbers } from "../../../table/bins.ts";
import type { BestSplit, GrowingNode, MissingSide } from "../../split-rule.ts";
import type { TrainingSet } from "../../training-set.ts";
import type { TreeSample } from "../../tree-sample.ts";
import { type Children, ColumnRouter, type NumericSearch, type Router } from "../numeric-search.ts";
import { SortedScan } from "../sorted-scan.ts";
import type { HistogramKernel } from "./kernel.ts";
import { kernelFor } from "./kernel-for.ts";

/** Up to this many rows, sorting a node costs less than walking a histogram of mostly empty bins. */
const SMALL_NODE_ROWS = 12;

/** `place` is its position among the numeric features. */
type BinnedFeature = BinnedColumn & { place: number };

function isSmall(node: GrowingNode): boolean {
  return node.end - node.start <= SMALL_NODE_ROWS;
}

/** Cuts only between quantile bins. A node's histogram lives in the slot of its place on the stack. */
export class HistogramSearch implements NumericSearch {
  readonly router: Router;
  private readonly data: TrainingSet;
  private readonly sample: TreeSample;
  private readonly best: BestSplit;
  private readonly kernel: HistogramKernel;
  private readonly binned: (BinnedFeature | undefined)[];
  private readonly scanner: SortedScan;
  private readonly sorted: Int32Array;

  constructor(data: TrainingSet, sample: TreeSample, best: BestSplit) {
    const rowCount = data.arm.length;
    // A node on the stack has at most half the rows of the parent of the one beneath it.
    const slotCount = Math.ceil(Math.log2(1 + rowCount / SMALL_NODE_ROWS)) + 2;
    this.data = data;
    this.sample = sample;
    this.best = best;
    this.scanner = new SortedScan(data, sample, best);
    this.sorted = new Int32Array(rowCount);
    let places = 0;
    this.binned = data.features.map(({ levels }, feature) => {
      if (levels) return undefined;
      return { ...binNumbers(data.columns[feature]), place: places++ };
    });
    const codes = this.binned.flatMap((column) => column?.codes ?? []);
    this.kernel = kernelFor(codes, { rowCount, armCount: data.arms.length, slotCount });
    this.router = new ColumnRouter(data, sample, this.binned);
  }

  startTree(root: GrowingNode): void {
    this.kernel.startTree(this.data.arm, this.sample.pairs);
    this.fill(0, root);
  }

  scan(node: GrowingNode, feature: number): void {
    if (isSmall(node)) return this.sortAndScan(node, feature);
    const bins = this.binned[feature]!;
    const count = bins.highs.length;
    if (count === 0) return;
    const highest = this.kernel.scoreCuts(node, node.stackPlace, bins.place, count, false);
    const missingRows = bins.hasMissing ? node.size - this.kernel.leftSizes[count - 1] : 0;
    if (highest >= this.best.floor) this.offerCuts(feature, 0, missingRows > 0 ? "right" : "none");
    if (
      missingRows > 0 &&
      this.kernel.scoreCuts(node, node.stackPlace, bins.place, count, true) >= this.best.floor
    ) {
      this.offerCuts(feature, missingRows, "left");
    }
  }

  scanClosely(node: GrowingNode, feature: number): void {
    if (!isSmall(node) && this.binned[feature]!.coarse) this.sortAndScan(node, feature);
  }

  /** Only the smaller child's rows are read: the larger child's histogram is what remains of the parent's. */
  divide({ stackPlace: slot }: GrowingNode, { smaller, larger, smallerOpen, largerOpen }: Children): void {
    if (isSmall(larger)) return;
    if (!smallerOpen) {
      this.kernel.remove(slot, this.sample.rows, smaller.start, smaller.end);
    } else if (largerOpen) {
      this.fill(slot + 1, smaller);
      this.kernel.subtractNext(slot);
    } else {
      this.fill(slot, smaller);
    }
  }

  private fill(slot: number, node: GrowingNode): void {
    this.kernel.fill(slot, this.sample.rows, node.start, node.end);
  }

  /** Offers the cut after each bin that has rows, midway to the next such bin. */
  private offerCuts(feature: number, rowsBeforeBins: number, missing: MissingSide): void {
    const { scores, leftSizes } = this.kernel;
    const { lows, highs } = this.binned[feature]!;
    const count = highs.length;
    for (let bin = 0; bin < count; bin++) {
      const leftSize = leftSizes[bin];
      if (!this.best.losesTo(scores[bin], leftSize)) continue;
      if (leftSize === (bin === 0 ? rowsBeforeBins : leftSizes[bin - 1])) continue;
      let next = bin + 1;
      while (next < count && leftSizes[next] === leftSize) next++;
      this.best.takeCut(scores[bin], leftSize, feature, highs[bin], next < count ? lows[next] : NaN, missing);
    }
  }

  private sortAndScan(node: GrowingNode, feature: number): void {
    const { rows } = this.sample;
    for (let at = node.start; at < node.end; at++) this.sorted[at] = rows[at];
    sortRows(this.sorted, node.start, node.end, this.data.columns[feature]);
    this.scanner.scan(node, feature, this.sorted);
  }
}
