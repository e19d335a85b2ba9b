import type { Tree } from "../../core/forest/tree.ts";

/** What the engine spends on a pack beyond its arrays' contents. */
const OVERHEAD_BYTES = 1500;

/**
 * Trees laid end to end, to be kept. A full cache of separate trees is 100,000 small arrays, and the
 * garbage collector's rounds over them take time from training.
 */
export type PackedTrees = { joined: Tree; sizes: { nodes: number; levels: number }[] };

export function packTrees(trees: readonly Tree[]): PackedTrees {
  const join = <Part extends keyof Tree>(
    part: Part,
    Kind: new (length: number) => Tree[Part],
  ): Tree[Part] => {
    const all = new Kind(trees.reduce((length, tree) => length + tree[part].length, 0));
    let end = 0;
    for (const tree of trees) {
      all.set(tree[part], end);
      end += tree[part].length;
    }
    return all;
  };
  return {
    joined: {
      left: join("left", Int32Array),
      feature: join("feature", Int32Array),
      threshold: join("threshold", Float64Array),
      flags: join("flags", Uint8Array),
      levels: join("levels", Int32Array),
      values: join("values", Float64Array),
    },
    sizes: trees.map(({ left, levels }) => ({ nodes: left.length, levels: levels.length })),
  };
}

/** The trees, as views of the pack. */
export function unpackTrees({ joined, sizes }: PackedTrees): Tree[] {
  const armCount = joined.values.length / joined.left.length;
  let nodesEnd = 0;
  let levelsEnd = 0;
  return sizes.map(({ nodes, levels }) => {
    const start = nodesEnd;
    nodesEnd += nodes;
    levelsEnd += levels;
    return {
      left: joined.left.subarray(start, nodesEnd),
      feature: joined.feature.subarray(start, nodesEnd),
      threshold: joined.threshold.subarray(start, nodesEnd),
      flags: joined.flags.subarray(start, nodesEnd),
      levels: joined.levels.subarray(levelsEnd - levels, levelsEnd),
      values: joined.values.subarray(start * armCount, nodesEnd * armCount),
    };
  });
}

export function packedBytes({ joined }: PackedTrees): number {
  return Object.values(joined).reduce((bytes, array) => bytes + array.byteLength, OVERHEAD_BYTES);
}
