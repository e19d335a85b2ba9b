import { show, showList } from "../../core/checks.ts";
import { counted } from "../../core/format.ts";
import type { Model } from "../../core/methods/model.ts";
import { predict } from "../../core/predict.ts";
import { clearAdvice, type Objective, objectiveOf, utility } from "../../core/scoring/objective.ts";
import { type CsvCell, csvText } from "../../core/table/csv.ts";
import type { Feature } from "../../core/table/features.ts";
import type { Findings, Note, ReadOptions } from "../../core/table/read/format.ts";
import { cellsOf, cellsOfBlock } from "../../core/table/read/grid.ts";
import { matchName } from "../../core/table/read/names.ts";
import { readFileAsync, type Reading, type ReadingHelp } from "../../core/table/read/read-table.ts";
import { isGapAmongValues, labelKey } from "../../core/table/read/spelling.ts";
import type { Prediction, Progress, Table } from "../../core/types.ts";

/** A file with the model's advice added, as pieces of CSV, and how many rows are advised each arm. */
export type ScoredFile = { csv: string[]; advised: number[] };

const UNSEEN_LABELS_QUOTED = 3;

export async function scoreFile(
  model: Model,
  bytes: Uint8Array,
  options: ReadOptions,
  findings: Findings,
  onProgress?: Progress,
): Promise<ScoredFile> {
  const scorer = new Scorer(model);
  const reading = await readFileAsync(bytes, options, findings, {
    kinds: scorer.kinds,
    onProgress: (share) => onProgress?.(share / 3),
  });
  const csv = [...scorer.score(reading, (share) => onProgress?.((1 + 2 * share) / 3))];
  findings.notes.push(...scorer.notes());
  return { csv, advised: scorer.advised };
}

/** Scores one file, whole or batch by batch. Its columns are matched to the model's features by name, and its rows keep their order. */
export class Scorer {
  /** How the file's columns must be read. */
  readonly kinds: NonNullable<ReadingHelp["kinds"]>;
  /** How many rows have been advised each arm. */
  readonly advised: number[];
  private readonly model: Model;
  private readonly objective: Objective;
  /** By column, the labels that the model never saw: the first few, and how many rows have any. */
  private readonly unseen: Map<string, { labels: Set<string>; count: number }> = new Map();
  private hasBegun: boolean = false;

  constructor(model: Model) {
    this.model = model;
    this.objective = objectiveOf(model.arms, model.settings.goal, model.settings.costs);
    this.kinds = model.engine.features.map(({ name, levels }) => [name, levels ? "text" : "value"]);
    this.advised = model.arms.map(() => 0);
  }

  /** The next rows as pieces of CSV. The header comes before the file's first. */
  *score(reading: Reading, onProgress?: Progress): Generator<string> {
    const { names, blocks } = reading.grid;
    if (!this.hasBegun) checkColumns(this.model.engine.features, reading);
    const features = this.model.engine.features.map(
      (feature) => [feature.name, this.columnOf(feature, reading)] as const,
    );
    let first = 0;
    for (const block of blocks[0].keys()) {
      const cells = blocks.map((column) => cellsOfBlock(column[block]));
      const end = first + cells[0].length;
      const prediction = predict(
        this.model,
        Object.fromEntries(features.map(([name, column]) => [name, column.slice(first, end)])),
      );
      if (!this.hasBegun) yield csvText([this.header(names, prediction)]);
      this.hasBegun = true;
      for (const arm of Array.from(prediction.best)) this.advised[arm]++;
      const columns = [
        ...cells.map((written, column) => exported(reading, column, first, written)),
        ...this.addedColumns(prediction),
      ];
      yield csvText(cells[0].map((_, row) => columns.map((column) => column[row])));
      first = end;
      onProgress?.((block + 1) / blocks[0].length);
    }
  }

  /** What to doubt in the rows so far. */
  notes(): Note[] {
    return [...this.unseen].map(([name, { labels, count }]) => {
      const some = `${showList([...labels].slice(0, UNSEEN_LABELS_QUOTED))}${labels.size > UNSEEN_LABELS_QUOTED ? " and others" : ""}`;
      return {
        text: `Column ${show(name)}: the experiment never had ${some} (${counted(count, "person", "people")}), so the advice there is a guess.`,
        doubt: true,
      };
    });
  }

  private header(names: string[], { arms, uplift }: Prediction): string[] {
    const ends = arms.slice(1).flatMap((arm) => [`uplift low: ${arm}`, `uplift high: ${arm}`]);
    const added = [
      ...arms.map((arm) => `predicted ${this.model.settings.response}: ${arm}`),
      "advice",
      `gain over ${arms[0]}`,
      ...(uplift ? [...ends, "advice is clear"] : []),
    ];
    const unused = (name: string): string => (names.includes(name) ? unused(`new ${name}`) : name);
    return [...names, ...added.map(unused)];
  }

  private addedColumns({ arms, response, best, uplift }: Prediction): ArrayLike<CsvCell>[] {
    const worth = (arm: number, row: number): number => utility(this.objective, arm, response[arm][row]);
    const columns = [
      ...response,
      Array.from(best, (arm) => arms[arm]),
      Float64Array.from(best, (arm, row) => worth(arm, row) - worth(0, row)),
    ];
    if (!uplift) return columns;
    return [
      ...columns,
      ...uplift.low.slice(1).flatMap((low, other) => [low, uplift.high[other + 1]]),
      Array.from(clearAdvice(best, uplift, this.objective), (isClear) => (isClear ? "yes" : "no")),
    ];
  }

  private columnOf({ name, levels }: Feature, { table, grid }: Reading): Float64Array | (string | null)[] {
    // A model without features still needs to be told how many people there are.
    if (levels?.length === 0) return new Float64Array(grid.rowNumbers.length);
    const own = matchName(grid.names, name)!;
    return levels ? this.asLevels(own, table[own], levels) : (table[own] as Float64Array);
  }

  /** Labels as the model spells them. */
  private asLevels(name: string, column: Table[string], levels: string[]): (string | null)[] {
    const known = new Map([
      ...levels.map((level) => [labelKey(level), level] as const),
      ...levels.map((level) => [level, level] as const),
    ]);
    return Array.from(column as (string | null)[], (label) => {
      if (label === null) return null;
      const level = known.get(label) ?? known.get(labelKey(label));
      if (level !== undefined) return level;
      const unseen = this.unseen.get(name) ?? { labels: new Set<string>(), count: 0 };
      if (unseen.labels.size <= UNSEEN_LABELS_QUOTED) unseen.labels.add(label);
      unseen.count++;
      this.unseen.set(name, unseen);
      return label;
    });
  }
}

/** Numbers are written plainly, like the new columns beside them. Every other cell stays as it was. */
function exported(
  { table, kinds, grid }: Reading,
  column: number,
  first: number,
  written: string[],
): CsvCell[] {
  if (kinds[column] !== "number") return written;
  const values = table[grid.names[column]];
  return written.map((cell, row) => (Number.isNaN(values[first + row]) ? cell : values[first + row]));
}

function checkColumns(features: Feature[], { table, grid }: Reading): void {
  const missing = features
    .filter(({ name, levels }) => levels?.length !== 0 && matchName(grid.names, name) === undefined)
    .map(({ name }) => name);
  if (missing.length > 0) {
    throw new Error(
      `The file lacks ${showList(missing)}, which the model needs. Its columns are ${showList(grid.names)}.`,
    );
  }
  for (const { name } of features.filter(({ levels }) => !levels)) {
    const own = matchName(grid.names, name)!;
    const word =
      (table[own] as Float64Array).every(Number.isNaN) &&
      cellsOf(grid, grid.names.indexOf(own)).find((cell) => !isGapAmongValues(cell.trim()));
    if (word)
      throw new Error(
        `The model needs numbers in ${show(own)}, but the file has ${show(word)}. Export it as in the experiment.`,
      );
  }
}
