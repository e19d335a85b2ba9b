/** The inner product of two stretches of an array. Two running sums let the processor overlap their additions. */
function overlap(values: Float64Array, first: number, second: number, length: number): number {
  let even = length % 2 === 1 ? values[first] * values[second] : 0;
  let odd = 0;
  for (let k = length % 2; k < length; k += 2) {
    even += values[first + k] * values[second + k];
    odd += values[first + k + 1] * values[second + k + 1];
  }
  return even + odd;
}

/** The lower triangle L, row after row, for which L·Lᵀ is the symmetric `matrix` plus `ridge` on its diagonal. */
export function cholesky(matrix: Float64Array, size: number, ridge: number): Float64Array {
  const lower = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    let squares = 0;
    for (let j = 0; j < i; j++) {
      lower[i * size + j] =
        (matrix[i * size + j] - overlap(lower, i * size, j * size, j)) / lower[j * size + j];
      squares += lower[i * size + j] ** 2;
    }
    const pivot = matrix[i * size + i] + ridge - squares;
    // In exact arithmetic the pivot is at least the ridge. Where rounding ate it, the row adds nothing new,
    // and an infinite pivot drops it from every solution.
    lower[i * size + i] = pivot > ridge / 2 ? Math.sqrt(pivot) : Infinity;
  }
  return lower;
}

/** Solves L·x = b. */
export function solveLower(lower: Float64Array, b: Float64Array): Float64Array {
  const size = b.length;
  const x = new Float64Array(size);
  const first = b.findIndex((value) => value !== 0);
  for (let i = first; i >= 0 && i < size; i++) {
    let sum = b[i];
    for (let k = first; k < i; k++) sum -= lower[i * size + k] * x[k];
    x[i] = sum / lower[i * size + i];
  }
  return x;
}

/** Solves Lᵀ·x = b. */
export function solveUpper(lower: Float64Array, b: Float64Array): Float64Array {
  const size = b.length;
  const x = b.slice();
  for (let i = size - 1; i >= 0; i--) {
    x[i] /= lower[i * size + i];
    for (let k = 0; k < i; k++) x[k] -= lower[i * size + k] * x[i];
  }
  return x;
}
