import { isRecord, show } from "../../core/checks.ts";

/** What names one unit of work: a method, a size, a training set. `set` is also its data and training seed. */
export type Cell = { set: number } & Record<string, string | number>;

/** One simulation of the paper. The script and the page both run it from this definition. */
export type PaperSimulation<C extends Cell = Cell, R = unknown> = {
  name: string;
  /** Every setting that a cell does not name. Results stored under other settings are stale. */
  protocol: Record<string, unknown>;
  /** The full protocol. */
  cells: C[];
  run(cell: C): R;
};

/** A finished cell, with the processor time that it took. */
export type Outcome<C extends Cell = Cell, R = unknown> = { cell: C; result: R; seconds: number };

export function cellKey(cell: Cell): string {
  return Object.keys(cell)
    .toSorted()
    .map((name) => `${name}=${cell[name]}`)
    .join(" ");
}

/** `count` consecutive training sets. */
export function sets(count: number, first: number = 1): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

/** Six significant digits: more than any figure shows, and few enough to keep stored files small. */
export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}

const VERSION = 1;

/** The outcomes in a file of results, after checking that it belongs to the simulation as it is now defined. */
export function readStored<C extends Cell, R>(
  simulation: PaperSimulation<C, R>,
  file: unknown,
): Outcome<C, R>[] {
  const cure = `Run "npm run reproduce -- --fresh --only ${simulation.name}" to compute it again.`;
  if (!isRecord(file) || file.study !== simulation.name || !Array.isArray(file.outcomes)) {
    throw new Error(`This is not a file of results for ${show(simulation.name)}. ${cure}`);
  }
  if (file.version !== VERSION) {
    throw new Error(
      `The results of ${show(simulation.name)} have version ${show(file.version)}, not ${VERSION}. ${cure}`,
    );
  }
  if (JSON.stringify(file.protocol) !== JSON.stringify(simulation.protocol)) {
    throw new Error(`The results of ${show(simulation.name)} were computed with other settings. ${cure}`);
  }
  return file.outcomes as Outcome<C, R>[];
}

/** One outcome a line, in the simulation's own order, so that a rerun makes a readable difference. */
export function storedText(simulation: PaperSimulation, outcomes: readonly Outcome[]): string {
  const byKey = new Map(outcomes.map((outcome) => [cellKey(outcome.cell), outcome]));
  const lines = simulation.cells
    .flatMap((cell) => byKey.get(cellKey(cell)) ?? [])
    .map((one) => JSON.stringify(one));
  const head = JSON.stringify({ version: VERSION, study: simulation.name, protocol: simulation.protocol });
  return `${head.slice(0, -1)},"outcomes":[\n${lines.join(",\n")}\n]}\n`;
}

export function missingCells<C extends Cell>(cells: readonly C[], outcomes: readonly Outcome<C>[]): C[] {
  const done = new Set(outcomes.map(({ cell }) => cellKey(cell)));
  return cells.filter((cell) => !done.has(cellKey(cell)));
}
