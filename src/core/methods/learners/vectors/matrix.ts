/** Points in single precision, row after row. */
export type Matrix = { rows: number; width: number; values: Float32Array };

export function emptyMatrix(rows: number, width: number): Matrix {
  return { rows, width, values: new Float32Array(rows * width) };
}

export function pickRows({ width, values }: Matrix, rows: ArrayLike<number>): Matrix {
  const picked = emptyMatrix(rows.length, width);
  for (let at = 0; at < rows.length; at++) {
    picked.values.set(values.subarray(rows[at] * width, (rows[at] + 1) * width), at * width);
  }
  return picked;
}

export function squaredLengths({ rows, width, values }: Matrix): Float64Array {
  const lengths = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let at = row * width; at < (row + 1) * width; at++) lengths[row] += values[at] * values[at];
  }
  return lengths;
}
