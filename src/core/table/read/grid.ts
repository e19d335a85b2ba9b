import { show, showList } from "../../checks.ts";
import { counted, showCount } from "../../format.ts";
import type { Findings, Note } from "./format.ts";
import { bodyOf, commonest, findHeader, isFilled, isUnitsRow } from "./layout.ts";
import { checkColumnCount, checkRowCount } from "./limits.ts";
import { uniqueNames } from "./names.ts";
import { tidy } from "./spelling.ts";

const BETWEEN_CELLS = "\0";
const SHORT_ROWS_QUOTED = 5;

/** A table's cells as text. Each column is kept as a few long strings, which take no more room than the file. */
export type Grid = { names: string[]; blocks: string[][]; rowNumbers: Int32Array };

export type Row = { cells: string[]; number: number };

export function cellsOf({ blocks }: Grid, column: number): string[] {
  return ([] as string[]).concat(...blocks[column].map(cellsOfBlock));
}

export function cellsOfBlock(block: string): string[] {
  return block.split(BETWEEN_CELLS);
}

export function quoteRow({ cells, number }: Row): string {
  return `row ${number} (${show(cells.filter(isFilled).map(tidy).join(" "))})`;
}

export class GridBuilder {
  readonly width: number;
  private readonly header: string[];
  private readonly notes: Note[];
  private blocks: string[][];
  private rowNumbers: number[] = [];
  /** The first few, of `shortRowCount`. */
  private readonly shortRows: number[] = [];
  private shortRowCount: number = 0;
  /** Which columns count, and their names. The first batch settles them. */
  private columns?: { used: number[]; names: string[] };
  private hasLostCells: boolean = false;
  private readonly isRagged: boolean;
  private repeatedHeaders: number = 0;

  /** Takes the title, the header and any row of units off the front of `top`. */
  constructor(top: Row[], headerRow: number | undefined, { format, notes }: Findings, isBare: boolean) {
    const sample = top.map(({ cells }) => cells);
    const at = headerRow === undefined ? findHeader(sample) : headerRow === 0 ? -1 : 0;
    if (headerRow && top[0].number !== headerRow)
      throw new Error(`headerRow is ${headerRow}, but that row is empty.`);
    format.headerRow = top[at]?.number ?? 0;
    if (at > 0)
      notes.push({
        text: `The header is row ${top[at].number}. Skipped what is above it, from ${quoteRow(top[0])}.`,
      });
    if (at < 0 && headerRow === undefined) {
      notes.push({
        text: "No row seems to name the columns, so they are numbered. If one does, set the header row.",
        doubt: true,
      });
    }
    const hasUnits =
      !isBare && at >= 0 && isUnitsRow(sample, at + 1) && sample[at + 1].join() !== sample[at].join();
    if (hasUnits)
      notes.push({ text: `Skipped ${quoteRow(top[at + 1])}, which looks like units or descriptions.` });
    top.splice(0, at + 1 + +hasUnits);

    this.notes = notes;
    this.isRagged = format.sheets !== undefined;
    this.header = [...(sample[at] ?? [])];
    const body = sample.slice(at + 1);
    const widths = body.map((cells) => cells.findLastIndex(isFilled) + 1);
    const usualWidth = body.length > 0 ? commonest(bodyOf(body).map(({ length }) => length)) : 0;
    if (at < 0 || this.isRagged) this.width = Math.max(this.header.length, ...widths);
    else {
      if (usualWidth === this.header.length + 1 && hasRowNames(body, usualWidth)) this.header.unshift("");
      this.width = this.header.length;
    }
    checkColumnCount(this.header.findLastIndex(isFilled) + 1);
    checkColumnCount(Math.min(this.width, Math.max(0, ...widths)));
    this.blocks = Array.from({ length: this.width }, () => []);
  }

  /** Whether this many cells, or this many characters, wait to be taken. */
  holds(cellCount: number, characterCount: number): boolean {
    const characters = this.blocks.flat().reduce((sum, { length }) => sum + length, 0);
    return this.rowNumbers.length * this.width >= cellCount || characters >= characterCount;
  }

  add(rows: Row[]): void {
    const kept = rows.filter((row) => this.accepts(row));
    if (kept.length === 0) return;
    for (const { number } of kept) this.rowNumbers.push(number);
    checkRowCount(this.rowNumbers.length);
    for (const [column, blocks] of this.blocks.entries()) {
      const texts = kept.map(({ cells }) => {
        const cell = cells[column] ?? "";
        return cell.includes(BETWEEN_CELLS) ? cell.replaceAll(BETWEEN_CELLS, "") : cell;
      });
      blocks.push(texts.join(BETWEEN_CELLS));
    }
  }

  private accepts(row: Row): boolean {
    const { cells, number } = row;
    const { header, width } = this;
    if (cells.length > width && cells.slice(width).some(isFilled)) {
      throw new Error(
        `There are ${cells.length} cells in ${quoteRow(row)}, but the header has ${width}. Put quotes around a ` +
          "value that holds the separator, or check the separator and the header row.",
      );
    }
    if (
      width > 1 &&
      cells[1] === header[1] &&
      header.every((name, column) => tidy(name) === tidy(cells[column] ?? ""))
    ) {
      this.repeatedHeaders++;
      return false;
    }
    if (
      !this.isRagged &&
      cells.length < width &&
      isFilled(header.slice(cells.length).join("")) &&
      this.shortRowCount++ <= SHORT_ROWS_QUOTED
    )
      this.shortRows.push(number);
    return true;
  }

  finish(): Grid {
    const { notes, shortRows, shortRowCount } = this;
    if (this.rowNumbers.length === 0 && !this.columns)
      throw new Error("The file has a header but no rows below it. Export it again.");
    if (this.repeatedHeaders > 0)
      notes.push({ text: `Skipped ${counted(this.repeatedHeaders, "repeat")} of the header.` });
    if (shortRows.length > 0) {
      notes.push({
        text: `${counted(shortRowCount, "row has", "rows have")} fewer cells than the header (${showList(shortRows.slice(0, SHORT_ROWS_QUOTED))}${shortRowCount > SHORT_ROWS_QUOTED ? ` and ${showCount(shortRowCount - SHORT_ROWS_QUOTED)} more` : ""}). The last columns count as missing there.`,
        doubt: true,
      });
    }
    return this.take();
  }

  /** Hands over the rows so far, and forgets them. */
  take(): Grid {
    const { notes, header, blocks, rowNumbers } = this;
    const filled = blocks.flatMap((texts, column) =>
      isFilled(header[column]) || texts.some((block) => /[^\0\s]/.test(block)) ? [column] : [],
    );
    checkColumnCount(filled.length);
    const { used, names } = (this.columns ??= { used: filled, names: uniqueNames(filled, header, notes) });
    const lost = filled.find((column) => !used.includes(column));
    if (lost !== undefined && !this.hasLostCells) {
      this.hasLostCells = true;
      notes.push({
        text: `Column ${lost + 1} has no name and is empty above row ${rowNumbers[0]}, so it is left out. Name it to keep it.`,
        doubt: true,
      });
    }
    [this.blocks, this.rowNumbers] = [blocks.map(() => []), []];
    return { names, blocks: used.map((column) => blocks[column]), rowNumbers: Int32Array.from(rowNumbers) };
  }
}

/** R writes a name at the start of each row, and nothing above them. */
function hasRowNames(body: string[][], width: number): boolean {
  const full = body.every(({ length }) => length === width) && body.some((cells) => isFilled(cells.at(-1)));
  return (
    full &&
    new Set(body.map(([first]) => first)).size === body.length &&
    body.every(([first]) => isFilled(first))
  );
}
