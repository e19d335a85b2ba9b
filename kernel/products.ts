// Matrix products for the rivals that measure distances, in AssemblyScript.
// src/core/methods/learners/vectors/products.ts lays out the memory, and does the same sums in script.

/**
 * out[i][j] = left[i] · right[j], in single precision. `left` is row after row, in a multiple of 4 rows.
 * `right` is in panels of 8 rows, each stored column after column.
 */
export function multiply(
  left: usize,
  leftRows: usize,
  right: usize,
  rightRows: usize,
  width: usize,
  out: usize,
): void {
  const rowBytes = width * 4;
  const outBytes = rightRows * 4;
  for (let j: usize = 0; j < rightRows; j += 8) {
    for (let i: usize = 0; i < leftRows; i += 4) {
      let a0 = f32x4.splat(0);
      let a1 = a0;
      let b0 = a0;
      let b1 = a0;
      let c0 = a0;
      let c1 = a0;
      let d0 = a0;
      let d1 = a0;
      let panel = right + j * rowBytes;
      for (let at = left + i * rowBytes, end = at + rowBytes; at < end; at += 4, panel += 32) {
        const low = v128.load(panel);
        const high = v128.load(panel, 16);
        const a = v128.load32_splat(at);
        a0 = f32x4.add(a0, f32x4.mul(a, low));
        a1 = f32x4.add(a1, f32x4.mul(a, high));
        const b = v128.load32_splat(at + rowBytes);
        b0 = f32x4.add(b0, f32x4.mul(b, low));
        b1 = f32x4.add(b1, f32x4.mul(b, high));
        const c = v128.load32_splat(at + 2 * rowBytes);
        c0 = f32x4.add(c0, f32x4.mul(c, low));
        c1 = f32x4.add(c1, f32x4.mul(c, high));
        const d = v128.load32_splat(at + 3 * rowBytes);
        d0 = f32x4.add(d0, f32x4.mul(d, low));
        d1 = f32x4.add(d1, f32x4.mul(d, high));
      }
      const first = out + i * outBytes + j * 4;
      storeEight(first, a0, a1);
      storeEight(first + outBytes, b0, b1);
      storeEight(first + 2 * outBytes, c0, c1);
      storeEight(first + 3 * outBytes, d0, d1);
    }
  }
}

function storeEight(at: usize, low: v128, high: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
}
