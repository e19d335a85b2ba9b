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
