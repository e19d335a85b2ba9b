import { contours } from "d3-contour";
import type { RuleMap } from "./results.ts";

/** A contour point looks this far, in cells, for the arms on its two sides. It may lie on a cell's very middle. */
const REACH = 0.51;

/** A line through a map, whose sides run from 0 to 1. */
export type MapLine = [u: number, v: number][];

/**
 * The lines where the advised arm changes. Along a categorical feature the cells are far apart, so
 * each level is taken alone; there, only changes within a level count.
 */
export function boundaryLines(map: RuleMap, xHasLevels: boolean, yHasLevels: boolean): MapLine[] {
  if (xHasLevels || yHasLevels) return changesWithinLevels(map, xHasLevels, yHasLevels);
  return map.response.flatMap((_, a) =>
    map.response.slice(0, a).flatMap((_other, b) => linesBetween(map, a, b)),
  );
}

function changesWithinLevels(
  { width, height, best }: RuleMap,
  xHasLevels: boolean,
  yHasLevels: boolean,
): MapLine[] {
  const lines: MapLine[] = [];
  const corner = (i: number, j: number): MapLine[number] => [i / width, j / height];
  best.forEach((arm, cell) => {
    const i = cell % width;
    const j = Math.floor(cell / width);
    if (!xHasLevels && i > 0 && arm !== best[cell - 1]) lines.push([corner(i, j), corner(i, j + 1)]);
    if (!yHasLevels && j > 0 && arm !== best[cell - width]) lines.push([corner(i, j), corner(i + 1, j)]);
  });
  return lines;
}

/** The contour on which two arms are equal, where they are also the best two. */
function linesBetween({ width, height, best, response }: RuleMap, a: number, b: number): MapLine[] {
  const lead = Array.from(response[a], (value, cell) => response[b][cell] - value);
  const separates = ([x, y]: number[]): boolean => {
    const columns = [x - REACH, x + REACH].map((at) => Math.min(width - 1, Math.max(0, Math.floor(at))));
    const rows = [y - REACH, y + REACH].map((at) => Math.min(height - 1, Math.max(0, Math.floor(at))));
    const arms = rows.flatMap((j) => columns.map((i) => best[j * width + i]));
    return arms.includes(a) && arms.includes(b);
  };
  const lines: MapLine[] = [];
  for (const ring of contours().size([width, height]).contour(lead, 0).coordinates.flat()) {
    lines.push([]);
    for (const point of ring) {
      if (separates(point)) lines.at(-1)!.push([point[0] / width, point[1] / height]);
      else if (lines.at(-1)!.length > 0) lines.push([]);
    }
  }
  return lines.filter((line) => line.length > 1);
}

/** Changes of the advised arm along the map's horizontal axis, summed over its rows of cells. */
export function countFlips({ width, best }: RuleMap): number {
  return best.reduce((flips, arm, cell) => flips + +(cell % width > 0 && arm !== best[cell - 1]), 0);
}
