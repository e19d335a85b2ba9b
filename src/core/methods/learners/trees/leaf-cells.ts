import { type Simd, startSimd } from "../../../simd.ts";
import { BIN_COUNT, type BinnedFeature, packedCodes } from "./binned.ts";
import { SIMD_KERNEL_BASE64 } from "./leaves.generated.ts";

/** The root is node 1, and node n has the children 2n and 2n + 1. */
export const NODES = 64;
const CELLS = NODES * BIN_COUNT;

/**
 * A chain's rows, seen through one tree and one feature at a time: a row's cell is its leaf × `width` + its bin.
 * The two passes over the rows are nearly all of BART's work. They run in WebAssembly, or with the same bits in script.
 */
export class LeafCells {
  /** For each row: its weight, then its weight times its residual. */
  readonly pairs: Float64Array;
  /** For each cell: the sums of those, the change in its value, and its new leaf. */
  readonly sums: Float64Array;
  readonly changes: Float64Array;
  readonly moves: Uint8Array;
  /** For each tree, each row's leaf. */
  readonly leavesOf: Uint8Array[];
  private readonly codes: Uint8Array[];
  private readonly run?: Simd["run"];

  constructor(features: BinnedFeature[], treeCount: number) {
    const rowCount = features[0].codes.length;
    const bytes = 25 * CELLS + rowCount * (16 + features.length + treeCount);
    const simd = startSimd(SIMD_KERNEL_BASE64, bytes);
    const buffer = simd?.buffer ?? new ArrayBuffer(bytes);
    let used = 0;
    const reserve = (size: number): number => (used += size) - size;
    const byteColumn = (): Uint8Array => new Uint8Array(buffer, reserve(rowCount), rowCount);
    this.run = simd?.run;
    this.pairs = new Float64Array(buffer, reserve(16 * rowCount), 2 * rowCount);
    this.sums = new Float64Array(buffer, reserve(16 * CELLS), 2 * CELLS);
    this.changes = new Float64Array(buffer, reserve(8 * CELLS), CELLS);
    this.moves = new Uint8Array(buffer, reserve(CELLS), CELLS);
    this.leavesOf = Array.from({ length: treeCount }, () => byteColumn().fill(1));
    this.codes = features.map(byteColumn);
    for (const [at, feature] of features.entries()) this.codes[at].set(packedCodes(feature));
  }

  /** Adds each row's pair to its cell's sums. */
  tally(leafOf: Uint8Array, feature: number, width: number): void {
    const { pairs, sums, run } = this;
    const codes = this.codes[feature];
    if (run)
      return void run.tally(leafOf.byteOffset, codes.byteOffset, codes.length, width, 0, sums.byteOffset);
    for (let row = 0; row < codes.length; row++) {
      const at = 2 * (leafOf[row] * width + codes[row]);
      sums[at] += pairs[2 * row];
      sums[at + 1] += pairs[2 * row + 1];
    }
  }

  /** Takes its cell's change out of each row's residual, and moves the row to its new leaf. */
  apply(leafOf: Uint8Array, feature: number, width: number): void {
    const { pairs, changes, moves, run } = this;
    const codes = this.codes[feature];
    if (run)
      return void run.apply(
        leafOf.byteOffset,
        codes.byteOffset,
        codes.length,
        width,
        0,
        changes.byteOffset,
        moves.byteOffset,
      );
    for (let row = 0; row < codes.length; row++) {
      const cell = leafOf[row] * width + codes[row];
      pairs[2 * row + 1] -= pairs[2 * row] * changes[cell];
      leafOf[row] = moves[cell];
    }
  }
}
