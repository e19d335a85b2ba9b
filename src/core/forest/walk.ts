/**
 * `sumTrees` in WebAssembly, with the same bits. Each value becomes a 64-bit key, so that one test serves every
 * kind of split: a row goes right if key & mask > threshold. A number's key keeps its order, and a level's is a bit.
 */

import { type Simd, startSimd } from "../simd.ts";
import type { CodedColumns } from "../table/features.ts";
import { SIMD_KERNEL_BASE64 } from "./simd.generated.ts";
import { BY_LEVELS, LISTED_LEFT, MISSING_LEFT, type Tree } from "./tree.ts";

const BLOCK_ROWS = 512;
/** A cache line more than a block, or the columns would all compete for the same places in the cache. */
const COLUMN_BYTES = 8 * BLOCK_ROWS + 64;
/** In 32-bit words: the threshold and the mask take two each, then come the column, the left child and the values. */
const NODE_WORDS = 8;
/** Levels from this one up share its bit, and the bit after it is for gaps. */
const OTHER_LEVELS = 61;
/** Larger forests are left to script, so that the memory that is kept stays small. */
const MOST_BYTES = 2 ** 25;

let kept: Simd | undefined;

/** Returns false, having changed nothing, where the kernel cannot be had or cannot take these trees. */
export function walkTrees(
  trees: readonly Tree[],
  columns: CodedColumns,
  width: number,
  sums: Float64Array,
): boolean {
  if (trees.some(({ levels }) => levels.some((level) => level < 0 || level >= OTHER_LEVELS))) return false;
  const nodeCount = trees.reduce((count, { left }) => count + left.length, 0);
  // A feature can need three columns of keys: with its gaps to the right, to the left, and as levels.
  const nodesAt = 3 * columns.length * COLUMN_BYTES;
  const valuesAt = nodesAt + 4 * NODE_WORDS * nodeCount;
  const rootsAt = valuesAt + 8 * width * nodeCount;
  const sumsAt = rootsAt + 8 * trees.length;
  const bytes = sumsAt + 8 * width * BLOCK_ROWS;
  if (bytes > MOST_BYTES) return false;
  if (!kept || kept.buffer.byteLength < bytes) kept = startSimd(SIMD_KERNEL_BASE64, 2 * bytes);
  if (!kept) return false;

  const { run, buffer } = kept;
  const doubles = new Float64Array(buffer);
  const keyColumns = pack(trees, width, buffer, { nodesAt, valuesAt, rootsAt });
  for (let first = 0; first < columns[0].length; first += BLOCK_ROWS) {
    const rows = Math.min(BLOCK_ROWS, columns[0].length - first);
    for (const [kind, at] of keyColumns) {
      doubles.set(columns[kind >> 2].subarray(first, first + rows), at / 8);
      if (kind & BY_LEVELS) run.keysOfLevels(at, rows, OTHER_LEVELS);
      else run.keysOfNumbers(at, rows, kind & MISSING_LEFT);
    }
    doubles.set(sums.subarray(first * width, (first + rows) * width), sumsAt / 8);
    run.walk(rootsAt, trees.length, rows, sumsAt, width);
    sums.set(new Float64Array(buffer, sumsAt, rows * width), first * width);
  }
  return true;
}

/** Writes the trees, and returns where each column of keys must go, by 4 × its feature + the flag of its kind. */
function pack(
  trees: readonly Tree[],
  width: number,
  buffer: ArrayBuffer,
  { nodesAt, valuesAt, rootsAt }: Record<string, number>,
): Map<number, number> {
  const [words, doubles] = [new Int32Array(buffer), new Float64Array(buffer)];
  const keyColumns = new Map<number, number>();
  for (const { left, feature, threshold, flags, levels, values } of trees) {
    doubles.set(values, valuesAt / 8);
    const root = nodesAt / 4;
    let deepest = 0;
    words[root + 7] = 0;
    for (let node = 0, at = root; node < left.length; node++, at += NODE_WORDS) {
      if (left[node] === 0) {
        // A leaf sends every row to itself.
        words[at] = words[at + 1] = words[at + 2] = words[at + 3] = words[at + 4] = 0;
        words[at + 5] = 4 * at;
        words[at + 6] = valuesAt + 8 * width * node;
        continue;
      }
      const kind = 4 * feature[node] + (flags[node] & BY_LEVELS || flags[node] & MISSING_LEFT);
      if (!keyColumns.has(kind)) keyColumns.set(kind, keyColumns.size * COLUMN_BYTES);
      const child = root + NODE_WORDS * left[node];
      words[at + 4] = keyColumns.get(kind)!;
      words[at + 5] = 4 * child;
      // The last word is the node's depth.
      deepest = Math.max(deepest, (words[child + 7] = words[child + NODE_WORDS + 7] = words[at + 7] + 1));
      if (kind & BY_LEVELS) {
        const list = threshold[node];
        words[at] = words[at + 1] = 0;
        words[at + 2] = words[at + 3] = flags[node] & LISTED_LEFT ? -1 : 0;
        for (let place = list + 1; place <= list + levels[list]; place++)
          words[at + 2 + (levels[place] >> 5)] ^= 1 << levels[place];
        const gapBit = 1 << (OTHER_LEVELS + 1 - 32);
        words[at + 3] = flags[node] & MISSING_LEFT ? words[at + 3] & ~gapBit : words[at + 3] | gapBit;
      } else {
        doubles[at / 2] = threshold[node] + 0;
        const sign = words[at + 1] >> 31;
        words[at] ^= sign;
        words[at + 1] ^= sign >>> 1;
        words[at + 2] = words[at + 3] = -1;
      }
    }
    words[rootsAt / 4] = nodesAt;
    words[rootsAt / 4 + 1] = deepest;
    nodesAt += 4 * NODE_WORDS * left.length;
    valuesAt += 8 * values.length;
    rootsAt += 8;
  }
  return keyColumns;
}
