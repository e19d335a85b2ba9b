import { show, showList } from "../../core/checks.ts";
import type { Model } from "../../core/methods/model.ts";
import { predict } from "../../core/predict.ts";
import { clearAdvice, objectiveOf, utility } from "../../core/scoring/objective.ts";
import { type CsvCell, csvText } from "../../core/table/csv.ts";
import type { Feature } from "../../core/table/features.ts";
import type { Findings, Note, ReadOptions } from "../../core/table/read/format.ts";
import { cellsOf, cellsOfBlock } from "../../core/table/read/grid.ts";
import { counted } from "../../core/table/read/limits.ts";
import { matchName } from "../../core/table/read/names.ts";
import { readFile, type Reading } from "../../core/table/read/read-table.ts";
import { isGapAmongValues, labelKey } from "../../core/table/read/spelling.ts";
import type { Table } from "../../core/types.ts";

/** A file with the model's advice added, as pieces of CSV, and how many rows are advised each arm. */
export type ScoredFile = { csv: string[]; advised: number[] };

/** Scores a file whose columns are matched to the model's features by name. Rows keep their order. */
export function scoreFile(
  model: Model,
  bytes: Uint8Array,
  options: ReadOptions,
  findings: Findings,
  onProgress?: (share: number) => void,
): ScoredFile {
  const { arms, settings, engine } = model;
  const kinds = engine.features.map(({ name, levels }) => [name, levels ? "text" : "value"] as const);
  const reading = readFile(bytes, options, findings, {
    kinds,
    onProgress: (share) => onProgress?.(share / 3),
  });
  const { names, blocks } = reading.grid;
  const features = featureColumns(engine.features, reading, findings.notes);
  const objective = objectiveOf(arms, settings.goal, settings.costs);

  const added = [
    ...arms.map((arm) => `predicted ${settings.response}: ${arm}`),
    "advice",
    `gain over ${arms[0]}`,
  ];
  const ends = arms.slice(1).flatMap((arm) => [`uplift low: ${arm}`, `uplift high: ${arm}`]);
  const unused = (name: string): string => (names.includes(name) ? unused(`new ${name}`) : name);
  const header = (more: string[]): string => csvText([[...names, ...[...added, ...more].map(unused)]]);
  const csv = [header([])];
  const advised = arms.map(() => 0);
  let first = 0;
  for (const block of blocks[0].keys()) {
    const cells = blocks.map((column) => cellsOfBlock(column[block]));
    const end = first + cells[0].length;
    const { response, best, uplift } = predict(
      model,
      Object.fromEntries(features.map(([name, column]) => [name, column.slice(first, end)])),
    );
    if (uplift) csv[0] = header([...ends, "advice is clear"]);
    const isClear = uplift && clearAdvice(best, uplift, objective);
    const intervalsOf = (at: number): CsvCell[] =>
      isClear
        ? [
            ...uplift.low.slice(1).flatMap((low, other) => [low[at], uplift.high[other + 1][at]]),
            isClear[at] ? "yes" : "no",
          ]
        : [];
    const worth = (arm: number, at: number): number => utility(objective, arm, response[arm][at]);
    const rows = cells[0].map((_, at): CsvCell[] => {
      advised[best[at]]++;
      const own = cells.map((written, column) => exported(reading, column, first + at, written[at]));
      return [
        ...own,
        ...response.map((values) => values[at]),
        arms[best[at]],
        worth(best[at], at) - worth(0, at),
        ...intervalsOf(at),
      ];
    });
    csv.push(csvText(rows));
    first = end;
    onProgress?.((1 + (2 * (block + 1)) / blocks[0].length) / 3);
  }
  return { csv, advised };
}

/** Numbers are written plainly, like the new columns beside them. Every other cell stays as it was. */
function exported({ table, kinds, grid }: Reading, column: number, row: number, written: string): CsvCell {
  const value = table[grid.names[column]][row];
  return kinds[column] === "number" && !Number.isNaN(value) ? value : written;
}

function featureColumns(
  features: Feature[],
  { table, grid }: Reading,
  notes: Note[],
): [string, Float64Array | (string | null)[]][] {
  const missing = features
    .filter(({ name, levels }) => levels?.length !== 0 && matchName(grid.names, name) === undefined)
    .map(({ name }) => name);
  if (missing.length > 0) {
    throw new Error(
      `The file lacks ${showList(missing)}, which the model needs. Its columns are ${showList(grid.names)}.`,
    );
  }
  return features.map(({ name, levels }) => {
    // A model without features still needs to be told how many people there are.
    if (levels?.length === 0) return [name, new Float64Array(grid.rowNumbers.length)];
    const own = matchName(grid.names, name)!;
    if (levels) return [name, asLevels(own, table[own], levels, notes)];
    const numbers = table[own] as Float64Array;
    const word =
      numbers.every(Number.isNaN) &&
      cellsOf(grid, grid.names.indexOf(own)).find((cell) => !isGapAmongValues(cell.trim()));
    if (word)
      throw new Error(
        `The model needs numbers in ${show(own)}, but the file has ${show(word)}. Export it as in the experiment.`,
      );
    return [name, numbers];
  });
}

/** Labels as the model spells them. */
function asLevels(name: string, column: Table[string], levels: string[], notes: Note[]): (string | null)[] {
  const known = new Map([
    ...levels.map((level) => [labelKey(level), level] as const),
    ...levels.map((level) => [level, level] as const),
  ]);
  const unseen = new Set<string>();
  let count = 0;
  const labels = Array.from(column as (string | null)[], (label) => {
    if (label === null) return null;
    const level = known.get(label) ?? known.get(labelKey(label));
    if (level !== undefined) return level;
    unseen.add(label);
    count++;
    return label;
  });
  if (count > 0) {
    const text = `Column ${show(name)}: the experiment never had ${showList([...unseen], 3)} (${counted(count, "person", "people")}), so the advice there is a guess.`;
    notes.push({ text, doubt: true });
  }
  return labels;
}
