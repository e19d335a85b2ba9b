import { type Simd, startSimd } from "../../../simd.ts";
import type { BinnedFeature } from "./binned.ts";
import type { Tally } from "./criteria.ts";
import { SIMD_KERNEL_BASE64 } from "./simd.generated.ts";

const MOST_BINS = 64;
const CELL_BYTES = 16;

/**
 * Finds, in WebAssembly, how much a regression tree can gain from a numeric feature with few bins and no gaps.
 * The script then scans only the winner. Without a screen it scans them all, and grows the same tree.
 */
export class Screen {
  /** Room for one tree's rows and pairs, where the kernel can read them. */
  readonly rows: Int32Array;
  readonly pairs: Float64Array;
  /** Where each feature's codes start, or 0 for a feature that it cannot screen. */
  readonly codesAt: Int32Array;
  private readonly gatheredAt: number;
  private readonly gather: Simd["run"][string];
  private readonly bestGain: Simd["run"][string];
  private nodeAt: number = 0;
  private nodeRows: number = 0;

  static over(features: readonly BinnedFeature[]): Screen | undefined {
    const suited = features.map(
      ({ lows, categorical, hasMissing }) => !categorical && lows.length <= MOST_BINS && !hasMissing,
    );
    const bytes = MOST_BINS * CELL_BYTES + features[0].codes.length * (2 * CELL_BYTES + 4 + features.length);
    const simd = suited.includes(true) ? startSimd(SIMD_KERNEL_BASE64, bytes) : undefined;
    return simd && new Screen(simd, features, suited);
  }

  private constructor({ run, buffer }: Simd, features: readonly BinnedFeature[], suited: boolean[]) {
    const rowCount = features[0].codes.length;
    this.gatheredAt = MOST_BINS * CELL_BYTES;
    this.pairs = new Float64Array(buffer, this.gatheredAt + rowCount * CELL_BYTES, 2 * rowCount);
    this.rows = new Int32Array(buffer, this.pairs.byteOffset + this.pairs.byteLength, rowCount);
    const first = this.rows.byteOffset + this.rows.byteLength;
    this.codesAt = Int32Array.from(suited, (fits, feature) => (fits ? first + feature * rowCount : 0));
    for (const [feature, at] of this.codesAt.entries())
      if (at > 0) new Uint8Array(buffer).set(features[feature].codes, at);
    this.gather = run.gather;
    this.bestGain = run.bestGain;
  }

  startNode(start: number, end: number): void {
    this.nodeAt = this.rows.byteOffset + 4 * start;
    this.nodeRows = end - start;
    this.gather(this.nodeAt, this.nodeRows, this.pairs.byteOffset, this.gatheredAt);
  }

  /** The larger of `highest` and the feature's best gain, or −1 if it is constant in the node. */
  gain(feature: number, total: Tally, minLeaf: number, highest: number): number {
    const { nodeAt, nodeRows, gatheredAt } = this;
    return this.bestGain(
      this.codesAt[feature],
      nodeAt,
      nodeRows,
      gatheredAt,
      total[0],
      total[1] / total[0],
      minLeaf,
      highest,
    );
  }
}
