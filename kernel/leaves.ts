// The two passes over the rows in a step of BART, in AssemblyScript.
// src/core/methods/learners/trees/leaf-cells.ts lays out the memory, and does the same in script.

function cellOf(leafOf: usize, codes: usize, row: usize, width: usize): usize {
  return <usize>load<u8>(leafOf + row) * width + <usize>load<u8>(codes + row);
}

export function tally(
  leafOf: usize,
  codes: usize,
  rowCount: usize,
  width: usize,
  pairs: usize,
  sums: usize,
): void {
  for (let row: usize = 0; row < rowCount; row++, pairs += 16) {
    const at = sums + inline.always(cellOf(leafOf, codes, row, width)) * 16;
    v128.store(at, f64x2.add(v128.load(at), v128.load(pairs)));
  }
}

export function apply(
  leafOf: usize,
  codes: usize,
  rowCount: usize,
  width: usize,
  pairs: usize,
  changes: usize,
  moves: usize,
): void {
  for (let row: usize = 0; row < rowCount; row++, pairs += 16) {
    const cell = inline.always(cellOf(leafOf, codes, row, width));
    const leaf = load<u8>(moves + cell);
    store<f64>(pairs, load<f64>(pairs, 8) - load<f64>(pairs) * load<f64>(changes + cell * 8), 8);
    store<u8>(leafOf + row, leaf);
  }
}
