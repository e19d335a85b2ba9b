/** Reads each column of each batch by one rule, which the first cells that can tell settle for the whole file. */

import { CODE, type ColumnKind, type Survey, surveyColumn } from "../../../core/table/read/column.ts";
import { readDate } from "../../../core/table/read/dates.ts";
import type { Findings, Note, ReadOptions } from "../../../core/table/read/format.ts";
import { cellsOf, type Grid } from "../../../core/table/read/grid.ts";
import { guessKind, guessValueKind } from "../../../core/table/read/kinds.ts";
import { holdsPlaceCodes } from "../../../core/table/read/labels.ts";
import type { DecimalMark } from "../../../core/table/read/numbers.ts";
import { chooseDecimal, type Reading } from "../../../core/table/read/read-table.ts";
import { isGap, isGapAmongValues, tidy } from "../../../core/table/read/spelling.ts";
import {
  dayNumbers,
  type DecimalChoice,
  decimalEvidence,
  hangsOnDayFirst,
  hangsOnDecimalMark,
  markPlaceholders,
  provenDayFirst,
  readNumberColumn,
  readYesNoColumn,
} from "../../../core/table/read/values.ts";
import type { Table } from "../../../core/types.ts";
import type { Grids } from "./grids.ts";

type Told = ColumnKind | "value" | undefined;

/** What is known of a column so far. Each field is set once. */
type Rule = { told: Told; kind?: ColumnKind; mark?: DecimalMark; dayFirst?: boolean; naIsPlace?: boolean };

export class SettledColumns {
  private readonly rules: Rule[];
  private readonly grids: Grids;
  private readonly options: ReadOptions;
  private readonly findings: Findings;
  private decimal?: DecimalChoice;
  private hasSeenAll: boolean;

  /** `isWhole` says that the first batch is also the last. */
  constructor(told: Told[], grids: Grids, options: ReadOptions, findings: Findings, isWhole: boolean) {
    this.rules = told.map((kind) => ({ told: kind, kind: kind === "value" ? undefined : kind }));
    [this.grids, this.options, this.findings, this.hasSeenAll] = [grids, options, findings, isWhole];
  }

  async read(grid: Grid, notes: Note[]): Promise<Reading> {
    const cells = grid.names.map((_, column) => cellsOf(grid, column));
    const surveys = cells.map((written, column) => this.learn(grid, column, written));
    if (!this.decimal || this.decimal.isGuess) {
      const numeric = surveys.filter((survey, column) => survey && this.rules[column].kind === "number");
      this.decimal = chooseDecimal(numeric as Survey[], this.options, { ...this.findings, notes });
    }
    await this.lookAhead(
      surveys.flatMap((survey, column) => (this.isUnsure(column, survey) ? [column] : [])),
    );
    const values = cells.map((written, column) => this.valuesOf(column, written, surveys[column], notes));
    return {
      table: Object.fromEntries(grid.names.map((name, column) => [name, values[column]])),
      kinds: this.rules.map(({ kind }) => kind ?? "number"),
      grid,
    };
  }

  /** Settles what these cells can. Text needs no survey once its rule is whole. */
  private learn({ names, rowNumbers }: Grid, column: number, cells: string[]): Survey | undefined {
    const rule = this.rules[column];
    if (rule.naIsPlace !== undefined) return undefined;
    const survey = surveyColumn(names[column], cells, rowNumbers, rule.kind === "text");
    if (rule.kind === undefined) {
      const kind = rule.told ? guessValueKind(survey) : guessKind(survey, []);
      const isBlank = survey.plainCount === 0 && survey.spellings.every(({ text }) => isGapAmongValues(text));
      if (kind === "text" || !isBlank) rule.kind = kind;
      if (rule.kind === "text") return this.learn({ names, rowNumbers, blocks: [] }, column, cells);
    }
    if (rule.kind === "text" && survey.spellings.some(({ text }) => !isGap(text)))
      rule.naIsPlace = holdsPlaceCodes(survey);
    if (rule.kind === "date")
      rule.dayFirst ??= provenDayFirst(survey.spellings.map(({ text }) => readDate(text)));
    if (rule.kind === "number" && rule.mark === undefined) {
      const { ".": points, ",": commas } = decimalEvidence(survey);
      if (points !== commas) rule.mark = points > commas ? "." : ",";
    }
    return survey;
  }

  private isUnsure(column: number, survey: Survey | undefined): boolean {
    const { kind, mark, dayFirst } = this.rules[column];
    if (this.hasSeenAll || !survey) return false;
    if (kind === "text") return survey.spellings.some(({ text }) => text === "NA") && !this.isProven(column);
    if (kind === "date")
      return dayFirst === undefined && survey.spellings.some(({ text }) => hangsOnDayFirst(readDate(text)));
    return kind === "number" && !mark && !this.decimal!.isGiven && hangsOnDecimalMark(survey);
  }

  private isProven(column: number): boolean {
    const { mark, dayFirst, naIsPlace } = this.rules[column];
    return (mark ?? dayFirst ?? naIsPlace) !== undefined;
  }

  /** A file sorted by date may give 01/02/2024 for a million rows, before 13/02/2024 shows that the day comes first. */
  private async lookAhead(columns: number[]): Promise<void> {
    if (columns.length === 0) return;
    for await (const { grid } of this.grids({ format: {}, notes: [] })) {
      // Where nothing in its own column tells the decimal mark, the other columns do.
      const numeric: Survey[] = [];
      for (const [column, { kind }] of this.rules.entries()) {
        if (kind === "yes/no" || this.isProven(column)) continue;
        const survey = this.learn(grid, column, cellsOf(grid, column))!;
        if (this.rules[column].kind === "number") numeric.push(survey);
      }
      if (this.decimal!.isGuess) {
        const later = chooseDecimal(numeric, this.options, {
          format: { ...this.findings.format },
          notes: [],
        });
        if (!later.isGuess) this.decimal = later;
      }
      if (columns.every((column) => this.isProven(column))) return;
    }
    this.hasSeenAll = true;
  }

  private valuesOf(
    column: number,
    cells: string[],
    survey: Survey | undefined,
    notes: Note[],
  ): Table[string] {
    const { told, kind, mark, dayFirst, naIsPlace } = this.rules[column];
    if (!survey || kind === "text") return labelsOf(cells, naIsPlace);
    if (kind === "yes/no") return readYesNoColumn(survey, notes);
    if (kind === "date") {
      const readings = survey.spellings.map(({ text }) => readDate(text));
      return dayNumbers(survey, readings, dayFirst ?? this.options.dayFirst, notes);
    }
    const decimal = this.decimal!;
    const own = mark && !decimal.isGiven ? { mark, isGiven: true, isGuess: false } : decimal;
    const numbers = readNumberColumn(survey, own, notes);
    markPlaceholders(survey, numbers, this.options.missing ?? [], notes);
    // It is too late to read the column as text, but a code such as 00501 must not pass for 501.
    if (!told && survey.code !== undefined && !mark)
      for (const [row, cell] of cells.entries()) if (CODE.test(tidy(cell))) numbers[row] = NaN;
    return numbers;
  }
}

/** Each label keeps its own letter case, as the commonest form would differ from batch to batch. */
function labelsOf(cells: string[], naIsPlace: boolean = false): (string | null)[] {
  return cells.map((cell) => {
    const text = tidy(cell);
    return isGap(text) && !(naIsPlace && text === "NA") ? null : text;
  });
}
