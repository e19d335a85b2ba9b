/** A query in the making: steps, each of which adds columns that the later ones can use. */

import type { ModelFeature } from "../methods/forms.ts";
import { codeOf, GAP, numberOf } from "./columns.ts";
import type { Dialect } from "./dialects.ts";

type Step = Map<string, string>;

export class Query {
  readonly dialect: Dialect;
  private readonly features: ModelFeature[];
  /** Each feature that is used, with the levels that are asked about. */
  private readonly used: Map<number, Set<number>> = new Map();
  private readonly steps: Step[] = [];
  private readonly stepOf: Map<string, number> = new Map();
  private readonly nameOf: Map<string, string> = new Map();

  constructor(dialect: Dialect, features: ModelFeature[]) {
    this.dialect = dialect;
    this.features = features;
  }

  get usedFeatures(): ModelFeature[] {
    return this.features.filter((_, feature) => this.used.has(feature));
  }

  levelsOf(feature: number): string[] | undefined {
    return this.features[feature].levels;
  }

  /** The column with a feature: a finite double or NULL, or a category's code, which tells `levels` apart. */
  feature(feature: number, levels: Iterable<number> = []): string {
    // What stands in for no features has no column.
    if (this.levelsOf(feature)?.length === 0) return String(GAP);
    const wanted = this.used.get(feature) ?? new Set();
    for (const level of levels) if (level >= 0) wanted.add(level);
    this.used.set(feature, wanted);
    return `x${feature}`;
  }

  /** Gives a value a column, in the first step after those that it draws on, and returns the column's name. */
  define(value: string): string {
    const known = this.nameOf.get(value);
    if (known) return known;
    const name = `v${this.nameOf.size}`;
    // No text of the user's comes into these values, so whatever looks like such a name is one.
    const step =
      (value.match(/\bv\d+/g) ?? []).reduce((last, each) => Math.max(last, this.stepOf.get(each)!), -1) + 1;
    (this.steps[step] ??= new Map()).set(name, value);
    this.stepOf.set(name, step);
    this.nameOf.set(value, name);
    return name;
  }

  /** The SELECT of a table's columns and then `outputs`, which are values by their quoted names. */
  select(table: string, outputs: [name: string, value: string][]): string {
    const { row } = this.dialect;
    const [first, ...later] = [...this.readingSteps(), ...this.steps].filter(({ size }) => size > 0);
    const added = outputs.map(([name, value]) => `${value} AS ${name}`);
    const listOf = (step: Step = new Map()): string[] =>
      [...step].map(([name, value]) => `${value} AS ${name}`);
    const selectOf = (items: string[]): string => `SELECT\n  ${items.join(",\n  ")}`;
    // PostgreSQL would merge the steps and work a value out again at each use, but not across an OFFSET.
    const fence = row ? "" : " OFFSET 0";
    const innermost = row
      ? `${selectOf([`${row} AS person`, ...listOf(first)])}\nFROM ${table}`
      : selectOf(listOf(first));
    const nested = later.reduce(
      (inner, step, at) => `${selectOf(["*", ...listOf(step)])}\nFROM (${inner}${fence}\n) AS step${at + 1}`,
      innermost,
    );
    const scores = `FROM (${nested}${fence}\n) AS step${later.length + 1}`;
    return row
      ? `${selectOf(["person.*", ...added])}\n${scores}\n`
      : `SELECT person.*, scores.*\nFROM ${table} AS person CROSS JOIN LATERAL (${selectOf(added)}\n${scores}\n) AS scores\n`;
  }

  private readingSteps(): Step[] {
    const { dialect } = this;
    const [read, finite]: Step[] = [new Map(), new Map()];
    for (const [at, feature] of this.features.entries()) {
      const wanted = this.used.get(at);
      if (!wanted) continue;
      if (feature.levels) read.set(`x${at}`, codeOf(dialect, feature, wanted));
      else {
        read.set(`n${at}`, numberOf(dialect, feature));
        // In all three engines NaN is larger than any number.
        finite.set(`x${at}`, `CASE WHEN abs(n${at}) <= ${dialect.double(Number.MAX_VALUE)} THEN n${at} END`);
      }
    }
    return [read, finite];
  }
}
