import { extent, mean, spread } from "../../../arrays.ts";
import { commonestLevels } from "../../../table/bins.ts";
import type { Experiment } from "../../../table/experiment.ts";
import type { CodedColumns } from "../../../table/features.ts";
import { emptyMatrix, type Matrix } from "./matrix.ts";

const MOST_LEVELS = 64;
/** A value further out than this many standard deviations is held there, which keeps its square finite. */
export const FARTHEST = 1000;

/** One coordinate of a point: a standardised number, or 1 for a level and 0 otherwise. A null level is a gap. */
export type Coordinate =
  { feature: number; centre: number; scale: number } | { feature: number; level: number | null };

/** Numbers get mean 0 and spread 1, and a gap sits at the mean with a flag. The commonest levels get a flag each. */
export function coordinatesOf({ features, columns }: Pick<Experiment, "features" | "columns">): Coordinate[] {
  return features.flatMap(({ levels }, feature): Coordinate[] => {
    const present = columns[feature].filter((value) => !Number.isNaN(value));
    const gapFlag = present.length < columns[feature].length ? [{ feature, level: null }] : [];
    if (levels) {
      const flagged = commonestLevels(present, levels.length).slice(0, MOST_LEVELS);
      return [...flagged.map((level) => ({ feature, level })), ...gapFlag];
    }
    const [low, high] = extent(present);
    if (!(low < high)) return [{ feature, level: null }];
    // Dividing first keeps the squares of very large or very small numbers in range.
    const size = Math.max(-low, high);
    const shrunk = present.map((value) => value / size);
    return [{ feature, centre: size * mean(shrunk), scale: size * spread(shrunk) }, ...gapFlag];
  });
}

export function pointsOf(coordinates: readonly Coordinate[], columns: CodedColumns): Matrix {
  const points = emptyMatrix(columns[0].length, coordinates.length);
  const { rows, width, values } = points;
  for (const [place, coordinate] of coordinates.entries()) {
    const column = columns[coordinate.feature];
    if ("level" in coordinate) {
      const level = coordinate.level ?? NaN;
      for (let row = 0; row < rows; row++) values[row * width + place] = +Object.is(column[row], level);
    } else {
      const { centre, scale } = coordinate;
      for (let row = 0; row < rows; row++) {
        values[row * width + place] =
          Math.max(-FARTHEST, Math.min(FARTHEST, (column[row] - centre) / scale)) || 0;
      }
    }
  }
  return points;
}
