// Sends rows down trees, in AssemblyScript. src/core/forest/walk.ts lays out the memory, and says what a node holds.

const NODE: usize = 32;
/** Rows go through all the trees in groups that stay in the nearest cache. */
const GROUP_BYTES: usize = 64 * 8;

/** Turns doubles into integers in the same order. A gap becomes the lowest or the highest. */
export function keysOfNumbers(column: usize, rowCount: usize, gapsLeft: bool): void {
  const gap = gapsLeft ? i64.MIN_VALUE : i64.MAX_VALUE;
  for (const end = column + rowCount * 8; column < end; column += 8) {
    const value = load<f64>(column);
    const bits = value === 0 ? 0 : load<i64>(column);
    store<i64>(column, value === value ? bits ^ ((bits >> 63) >>> 1) : gap);
  }
}

/** Turns each level into its bit. `otherBit` is for all that have none of their own, and the next is for gaps. */
export function keysOfLevels(column: usize, rowCount: usize, otherBit: f64): void {
  for (const end = column + rowCount * 8; column < end; column += 8) {
    const level = load<f64>(column);
    const bit = level >= 0 && level < otherBit ? level : level === level ? otherBit : otherBit + 1;
    store<i64>(column, (<i64>1) << (<i64>bit));
  }
}

function next(node: usize, row: usize): usize {
  const key = load<i64>(row + <usize>load<u32>(node, 16));
  return <usize>load<u32>(node, 20) + NODE * <usize>((key & load<i64>(node, 8)) > load<i64>(node));
}

function addLeaf(leaf: usize, sums: usize, widthBytes: usize): void {
  const values = <usize>load<u32>(leaf, 24);
  let at: usize = 0;
  for (; at + 16 <= widthBytes; at += 16)
    v128.store(sums + at, f64x2.add(v128.load(sums + at), v128.load(values + at)));
  if (at < widthBytes) store<f64>(sums + at, load<f64>(sums + at) + load<f64>(values + at));
}

/** Adds every tree's leaf to each row's sums. Eight rows walk at once, with no branch, so that their reads overlap. */
export function walk(roots: usize, treeCount: usize, rowCount: usize, sums: usize, width: usize): void {
  const widthBytes = width * 8;
  for (let first: usize = 0; first < rowCount * 8; first += GROUP_BYTES) {
    const end = min(rowCount * 8, first + GROUP_BYTES);
    for (let tree: usize = 0; tree < treeCount; tree++) {
      const root = <usize>load<u32>(roots + tree * 8);
      const depth = load<u32>(roots + tree * 8, 4);
      for (let row = first; row < end; row += 64) {
        let a = root;
        let b = root;
        let c = root;
        let d = root;
        let e = root;
        let f = root;
        let g = root;
        let h = root;
        // Children lie after their parents, so the sum stands still only when all eight are in leaves.
        for (let left = depth, before: usize = 0; left > 0; left--) {
          a = inline.always(next(a, row));
          b = inline.always(next(b, row + 8));
          c = inline.always(next(c, row + 16));
          d = inline.always(next(d, row + 24));
          e = inline.always(next(e, row + 32));
          f = inline.always(next(f, row + 40));
          g = inline.always(next(g, row + 48));
          h = inline.always(next(h, row + 56));
          const after = a + b + c + d + e + f + g + h;
          if (after === before) break;
          before = after;
        }
        const own = sums + row * width;
        inline.always(addLeaf(a, own, widthBytes));
        inline.always(addLeaf(b, own + widthBytes, widthBytes));
        inline.always(addLeaf(c, own + 2 * widthBytes, widthBytes));
        inline.always(addLeaf(d, own + 3 * widthBytes, widthBytes));
        inline.always(addLeaf(e, own + 4 * widthBytes, widthBytes));
        inline.always(addLeaf(f, own + 5 * widthBytes, widthBytes));
        inline.always(addLeaf(g, own + 6 * widthBytes, widthBytes));
        inline.always(addLeaf(h, own + 7 * widthBytes, widthBytes));
      }
    }
  }
}
