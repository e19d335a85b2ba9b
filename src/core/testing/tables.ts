import { Random } from "../random.ts";

/** A table from a function that makes one row. */
export function tableOf(rowCount, makeRow, seed = 1) {
  const random = new Random(seed, "rows");
  const rows = Array.from({ length: rowCount }, (_, row) => makeRow(row, random));
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
}

export function average(values) {
  return Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;
}

export function advisedArms(prediction) {
  return Array.from(prediction.best, (arm) => prediction.arms[arm]);
}

/** Numeric, tied, gappy and categorical features, unequal arms, and a response that is real or yes/no. */
export function messyTable({ rows, arms, seed, binary = false, distinct = 1e6, levels = 4 }) {
  return tableOf(
    rows,
    (row, random) => {
      const arm = row < 2 * arms ? row % arms : Math.floor(arms * random.uniform() ** 1.5);
      const smooth = random.below(distinct) / distinct;
      const level = random.below(levels);
      const signal = (arm % 2 ? smooth - 0.5 : 0) + (level % arms === arm ? 0.5 : 0) + random.normal();
      return {
        smooth,
        tied: random.below(5),
        gappy: random.uniform() < 0.2 ? null : random.below(40) - 20,
        group: random.uniform() < 0.1 ? null : `g${level}`,
        constant: 7,
        treatment: `arm${arm}`,
        response: binary ? +(signal > 0.3) : signal,
      };
    },
    seed,
  );
}
