import { extent } from "../../../arrays.ts";
import { type Matrix, squaredLengths } from "../vectors/matrix.ts";
import type { Multiplier } from "../vectors/products.ts";

const MOST_BUCKETS = 4096;

/**
 * For each of the ascending `ks`, the mean response of each query's k nearest points, `[k][query]`.
 *
 * One pass drops the points into buckets by distance. Whole buckets are then added up, and only the
 * one in which the k-th neighbour falls is looked into. Points tied for the last places share them.
 */
export function nearestMeans(
  points: Matrix,
  responses: Float64Array,
  queries: Matrix,
  ks: readonly number[],
  multiplier: Multiplier,
): Float64Array[] {
  const lengths = squaredLengths(points);
  const queryLengths = squaredLengths(queries);
  const radius = Math.sqrt(extent(lengths)[1]);
  const bucketCount = Math.min(MOST_BUCKETS, 1 + (points.rows >> 2));
  // For each bucket, its count and its sum; its points form a chain through `next`.
  const totals = new Float64Array(2 * bucketCount);
  const heads = new Int32Array(bucketCount);
  const next = new Int32Array(points.rows);
  const edge = { distances: new Float64Array(points.rows), responses: new Float64Array(points.rows) };
  const means = ks.map(() => new Float64Array(queries.rows));
  const typical = lengths.toSorted()[Math.floor(0.9 * lengths.length)];

  multiplier.aimAt(points).each(queries, (query, products) => {
    const own = queryLengths[query];
    const reach = Math.min((Math.sqrt(own) + radius) ** 2, 2 * (own + typical));
    totals.fill(0);
    heads.fill(-1);
    fillBuckets(products, lengths, responses, own, bucketCount / (reach || 1), totals, heads, next);
    let bucket = 0;
    let count = 0;
    let sum = 0;
    for (let which = 0; which < ks.length; which++) {
      const k = Math.min(ks[which], points.rows);
      for (; count + totals[2 * bucket] < k; bucket++) {
        count += totals[2 * bucket];
        sum += totals[2 * bucket + 1];
      }
      let size = 0;
      for (let point = heads[bucket]; point >= 0; point = next[point], size++) {
        edge.distances[size] = lengths[point] - 2 * products[point];
        edge.responses[size] = responses[point];
      }
      means[which][query] = (sum + sumOfNearest(edge.distances, edge.responses, size, k - count)) / k;
    }
  });
  return means;
}

function fillBuckets(
  products: Float32Array,
  lengths: Float64Array,
  responses: Float64Array,
  own: number,
  scale: number,
  totals: Float64Array,
  heads: Int32Array,
  next: Int32Array,
): void {
  const last = heads.length - 1;
  for (let point = 0; point < products.length; point++) {
    const place = (own + lengths[point] - 2 * products[point]) * scale;
    const bucket = place < last ? (place > 0 ? place | 0 : 0) : last;
    totals[2 * bucket]++;
    totals[2 * bucket + 1] += responses[point];
    next[point] = heads[bucket];
    heads[bucket] = point;
  }
}

/** Quickselect over the first `size` items, which it overwrites. */
function sumOfNearest(
  distances: Float64Array,
  responses: Float64Array,
  size: number,
  wanted: number,
): number {
  for (let sum = 0; ;) {
    const pivot = distances[size >> 1];
    let nearer = 0;
    let nearerSum = 0;
    let tied = 0;
    let tiedSum = 0;
    for (let at = 0; at < size; at++) {
      if (distances[at] < pivot) {
        nearer++;
        nearerSum += responses[at];
      } else if (distances[at] === pivot) {
        tied++;
        tiedSum += responses[at];
      }
    }
    const side = nearer > wanted ? -1 : 1;
    if (side === 1) {
      if (nearer + tied >= wanted) return sum + nearerSum + (tiedSum * (wanted - nearer)) / tied;
      sum += nearerSum + tiedSum;
      wanted -= nearer + tied;
    }
    let kept = 0;
    for (let at = 0; at < size; at++) {
      if (side * (distances[at] - pivot) <= 0) continue;
      distances[kept] = distances[at];
      responses[kept++] = responses[at];
    }
    size = kept;
  }
}
