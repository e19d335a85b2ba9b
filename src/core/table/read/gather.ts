import { counted } from "../../format.ts";
import type { Findings, Note, RowSource } from "./format.ts";
import { type Grid, GridBuilder, quoteRow, type Row } from "./grid.ts";
import { commonest, isFilled, isWord, SAMPLE_ROWS, valueColumns } from "./layout.ts";

const CELLS_IN_A_BLOCK = 1 << 16;
const CHARACTERS_IN_A_BLOCK = 1 << 22;
/** So many rows at the foot of a file may be totals or remarks. */
const FOOT_ROWS = 12;
const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|average|mean)\b\W*$/i;
/** A code fence, or the line under a header that a terminal or Markdown draws. */
const DRAWN_LINE = /^(?:```\w*|(?=.*[-=]{3})[-=+|: ]+)$/;

export function gatherGrid(
  source: RowSource,
  headerRow: number | undefined,
  findings: Findings,
  isBare: boolean = false,
): Grid {
  const gatherer = new GridGatherer(headerRow, findings, isBare);
  source(gatherer.visit);
  return gatherer.finish();
}

/** Finds the table among the rows of a file: below any title, above any totals. A bare source has neither. */
export class GridGatherer {
  private readonly headerRow: number | undefined;
  private readonly findings: Findings;
  private readonly isBare: boolean;
  private builder?: GridBuilder;
  private rows: Row[] = [];
  private characters: number = 0;
  private emptyRows: number = 0;
  private emptyRun: number = 0;

  constructor(headerRow: number | undefined, findings: Findings, isBare: boolean) {
    [this.headerRow, this.findings, this.isBare] = [headerRow, findings, isBare];
  }

  readonly visit = (cells: string[], number: number): void => {
    const { rows } = this;
    if (number < (this.headerRow ?? 0)) return;
    if (!cells.some(isFilled) || (!this.isBare && isDrawnLine(cells))) {
      this.emptyRun++;
      return;
    }
    if (this.builder || rows.length > 0) this.emptyRows += this.emptyRun;
    this.emptyRun = 0;
    rows.push({ cells, number });
    for (const cell of cells) this.characters += cell.length;
    if (!this.builder && rows.length < SAMPLE_ROWS) return;
    const builder = this.started();
    const isFull =
      rows.length * builder.width >= CELLS_IN_A_BLOCK || this.characters >= CHARACTERS_IN_A_BLOCK;
    if (!isFull || rows.length <= FOOT_ROWS) return;
    this.characters = 0;
    builder.add(rows.slice(0, -FOOT_ROWS));
    this.rows = rows.slice(-FOOT_ROWS);
  };

  /** The rows so far, once they have this many cells or characters. */
  takeBatch(cellCount: number, characterCount: number): Grid | undefined {
    return this.builder?.holds(cellCount, characterCount) ? this.builder.take() : undefined;
  }

  finish(): Grid {
    const { headerRow, rows, emptyRows } = this;
    const { notes } = this.findings;
    if (!this.builder && rows.length === 0) {
      throw new Error(
        headerRow && !this.isBare
          ? `headerRow is ${headerRow}, but the file ends before that row.`
          : "The file is empty. Export it again.",
      );
    }
    const builder = this.started();
    if (emptyRows > 0) notes.push({ text: `Skipped ${counted(emptyRows, "empty row")}.` });
    builder.add(this.isBare ? rows : withoutFoot(withoutRemarks(rows, notes), builder.width, notes));
    return builder.finish();
  }

  private started(): GridBuilder {
    return (this.builder ??= new GridBuilder(this.rows, this.headerRow, this.findings, this.isBare));
  }
}

function isDrawnLine(cells: string[]): boolean {
  return /^\s*(?:[-=+:`]|$)/.test(cells[0]) && DRAWN_LINE.test(cells.join("").trim());
}

/** Remarks may be scattered over rows and columns. They fill few cells, and have words of their own where the table has numbers. */
function withoutRemarks(rows: Row[], notes: Note[]): Row[] {
  if (rows.length < 3) return rows;
  const filledCount = ({ cells }: Row): number => cells.filter(isFilled).length;
  const usual = commonest(rows.map(filledCount).reverse());
  const first = rows.findLastIndex((row) => 2 * filledCount(row) > usual) + 1;
  if (rows.length - first > FOOT_ROWS) return rows;
  const table = rows.slice(Math.max(0, first - SAMPLE_ROWS), first);
  const numeric = valueColumns(table.map(({ cells }) => cells));
  const isRemark = ({ cells }: Row): boolean =>
    cells.some(
      (cell, column) =>
        isWord(cell) &&
        (numeric.includes(column) || /[ :]/.test(cell.trim())) &&
        !table.some((row) => row.cells[column] === cell),
    );
  // After an empty row, one remark is enough. Those in the first column alone are left to the rule for totals.
  const start = rows.findIndex(
    (row, at) =>
      at >= first &&
      (row.number > rows[at - 1].number + 1
        ? rows.slice(at).some(isRemark)
        : rows.slice(at).every(isRemark) && rows.slice(at).some(({ cells }) => !isFilled(cells[0]))),
  );
  if (start < 0 || rows.slice(start).every(({ cells }) => !cells.slice(1).some(isFilled))) return rows;
  notes.push({
    text: `Skipped ${counted(rows.length - start, "row")} of remarks below the table, from ${quoteRow(rows[start])}.`,
  });
  return rows.slice(0, start);
}

function withoutFoot(rows: Row[], width: number, notes: Note[]): Row[] {
  const kept = [...rows];
  while (kept.length > 1 && kept.length > rows.length - FOOT_ROWS) {
    const { cells } = kept.at(-1)!;
    const first = cells.findIndex(isFilled);
    const isNew = !kept.slice(0, -1).some((other) => other.cells[first] === cells[first]);
    const isRemark =
      width > 2 && first === 0 && cells.filter(isFilled).length === 1 && /\p{L}[ :]|^[#(]/u.test(cells[0]);
    if (!isNew || !(isRemark || TOTAL.test(cells[first].trim()))) break;
    notes.push({ text: `Skipped ${quoteRow(kept.pop()!)}, which looks like a total or a remark.` });
  }
  return kept;
}
