// The method, written as plainly as it can be, to hold the tuned search to. A row is { x, arm, y }.
import { average } from "./tables.ts";

export function estimatesOf(rows, parent, { minSplit, nReg }) {
  return parent.map((inherited, arm) => {
    const own = rows.filter((row) => row.arm === arm);
    if (own.length < minSplit) return inherited;
    return (average(own.map((row) => row.y)) * own.length + nReg * inherited) / (own.length + nReg);
  });
}

export function scoreSplit(rows, goesLeft, estimates, settings) {
  const sides = [rows.filter(goesLeft), rows.filter((row) => !goesLeft(row))];
  const smaller = Math.min(...sides.map((side) => side.length));
  const value = (side) => (side.length / rows.length) * Math.max(...estimatesOf(side, estimates, settings));
  return {
    gain: value(sides[0]) + value(sides[1]) - Math.max(...estimates),
    smaller,
    allowed: smaller > 0 && smaller / rows.length >= settings.alpha - 1e-12,
  };
}

/** Every allowed split of the rows, on every feature. */
export function allSplits(rows, features, estimates, settings) {
  return features
    .flatMap(({ levels }, feature) => {
      const values = [...new Set(rows.map((row) => row.x[feature]))].filter((value) => !Number.isNaN(value));
      const rules = levels
        ? Array.from(
            { length: 2 ** values.length },
            (_, set) => (x) => Boolean((set >> values.indexOf(x)) & 1),
          )
        : values.map((cut) => (x) => x <= cut);
      return rules.flatMap((rule) =>
        [true, false].map(
          (missingLeft) => (row) => (Number.isNaN(row.x[feature]) ? missingLeft : rule(row.x[feature])),
        ),
      );
    })
    .map((goesLeft) => scoreSplit(rows, goesLeft, estimates, settings))
    .filter((split) => split.allowed);
}
