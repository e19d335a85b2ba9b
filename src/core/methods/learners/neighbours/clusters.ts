import { indices } from "../../../arrays.ts";
import { ascendingOrder } from "../../../order.ts";
import type { Random } from "../../../random.ts";
import { emptyMatrix, type Matrix, pickRows, squaredLengths } from "../vectors/matrix.ts";
import { Multiplier } from "../vectors/products.ts";

const CLUSTERS = 512;
const SAMPLE_ROWS = 16_384;
const SWEEPS = 8;

/** The rows nearest to each centre. */
export function membersOf(centres: Matrix, points: Matrix): number[][] {
  const lengths = squaredLengths(centres);
  const members = Array.from(lengths, (): number[] => []);
  new Multiplier().aimAt(centres).each(points, (row, products) => {
    let nearest = 0;
    for (let centre = 1; centre < products.length; centre++) {
      if (lengths[centre] - 2 * products[centre] < lengths[nearest] - 2 * products[nearest]) nearest = centre;
    }
    members[nearest].push(row);
  });
  return members;
}

/** Lloyd's k-means on a sample of the points. */
export function clusterCentres(points: Matrix, random: Random): Matrix {
  const sample = pickRows(points, random.shuffled(indices(points.rows)).subarray(0, SAMPLE_ROWS));
  const { width } = sample;
  let centres = pickRows(sample, indices(CLUSTERS));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const clusters = membersOf(centres, sample).filter((rows) => rows.length > 0);
    centres = emptyMatrix(clusters.length, width);
    for (const [cluster, rows] of clusters.entries()) {
      for (const row of rows) {
        for (let k = 0; k < width; k++)
          centres.values[cluster * width + k] += sample.values[row * width + k] / rows.length;
      }
    }
  }
  return centres;
}

/** For each cluster, all the clusters from the nearest to the farthest. */
export function clustersByDistance(centres: Matrix): Int32Array[] {
  const lengths = squaredLengths(centres);
  const orders: Int32Array[] = [];
  new Multiplier().aimAt(centres).each(centres, (_, products) => {
    orders.push(ascendingOrder(lengths.map((length, other) => length - 2 * products[other])));
  });
  return orders;
}
