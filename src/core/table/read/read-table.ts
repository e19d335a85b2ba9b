import { checkBytes } from "../../bytes.ts";
import { type Check, checkOptions, oneOf, wholeBetween } from "../../checks.ts";
import type { Table } from "../../types.ts";
import { type Column, COLUMN_ORIGINS } from "../columns.ts";
import { type ColumnKind, type Survey, surveyColumn } from "./column.ts";
import { decodeText, isEncoding } from "./decode.ts";
import { delimitedRows } from "./delimited.ts";
import type { Findings, Note, ReadOptions } from "./format.ts";
import { gatherGrid } from "./gather.ts";
import { cellsOf, cellsOfBlock, type Grid } from "./grid.ts";
import { jsonRows, looksLikeJson } from "./json.ts";
import { guessKind, guessValueKind, hasLevelNone } from "./kinds.ts";
import { readTextColumn } from "./labels.ts";
import { LIMITS } from "./limits.ts";
import { kindsTold, type KnownKinds } from "./names.ts";
import { type OnDemand, readOnDemand } from "./on-demand.ts";
import { isGapAmongValues } from "./spelling.ts";
import { unpack, type Unpacked } from "./unpack.ts";
import {
  type DecimalChoice,
  decimalEvidence,
  markPlaceholders,
  readDateColumn,
  readNumberColumn,
  readYesNoColumn,
} from "./values.ts";
import { workbookRows } from "./workbook.ts";

export const OPTION_CHECKS: Record<keyof ReadOptions, Check> = {
  separator: {
    allowed: 'one character, such as ",", ";", "\\t", "|" or " "',
    accepts: (value) => typeof value === "string" && /^[^"\r\n\ufeff]$/.test(value),
  },
  decimal: oneOf(".", ","),
  encoding: {
    allowed: 'the name of an encoding, such as "utf-8", "utf-16le" or "windows-1252"',
    accepts: isEncoding,
  },
  headerRow: wholeBetween(0, LIMITS.rows),
  sheet: {
    allowed: "a sheet's name, or its place counted from 1",
    accepts: (value) => typeof value === "string" || Number.isInteger(value),
  },
  dayFirst: oneOf(true, false),
  missing: {
    allowed: "a list of numbers, such as [-999]",
    accepts: (value) => Array.isArray(value) && value.every(Number.isFinite),
  },
  codes: {
    allowed: "a list of column names",
    accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
  },
};

/** A file as the page needs it: the table, what each column holds, and the cells as they were written. */
export type Reading = { table: Table; kinds: ColumnKind[]; grid: Grid };

export type ReadingHelp = {
  kinds?: KnownKinds;
  onProgress?: (share: number) => void;
};

/** Reads separated text, JSON or an .xlsx workbook, packed or not. `notes` tells what was guessed, skipped or renamed. */
export function readTable(bytes: Uint8Array, options: ReadOptions = {}): { table: Table; notes: string[] } {
  const findings: Findings = { format: {}, notes: [] };
  const { table } = readFile(bytes, options, findings);
  return { table, notes: findings.notes.map(({ text }) => text) };
}

/** Reads all that `readTable` does, and Parquet, .xls, .ods, SPSS and Stata too. A reader is loaded when a file first needs it. */
export async function readTableAsync(
  bytes: Uint8Array,
  options: ReadOptions = {},
): Promise<{ table: Table; notes: string[] }> {
  const findings: Findings = { format: {}, notes: [] };
  const { table } = await readFileAsync(bytes, options, findings);
  return { table, notes: findings.notes.map(({ text }) => text) };
}

function readFile(
  bytes: Uint8Array,
  options: ReadOptions,
  findings: Findings,
  help: ReadingHelp = {},
): Reading {
  checkBytes(bytes);
  checkOptions("readTable", options, OPTION_CHECKS);
  const content = unpack(bytes, findings.notes);
  if ("format" in content)
    throw new Error(
      `readTable cannot read ${content.format} files. Use \`await readTableAsync(bytes)\`, which can.`,
    );
  const grid = readGrid(content, options, findings, (share) => help.onProgress?.(share / 2));
  return readColumns(grid, options, findings, help);
}

export async function readFileAsync(
  bytes: Uint8Array,
  options: ReadOptions,
  findings: Findings,
  help: ReadingHelp = {},
): Promise<Reading> {
  checkBytes(bytes);
  checkOptions("readTableAsync", options, OPTION_CHECKS);
  const content = unpack(bytes, findings.notes);
  const onProgress = (share: number): void => help.onProgress?.(share / 2);
  const grid =
    "format" in content
      ? await readOnDemand(content, options, findings, help.kinds ?? [], onProgress)
      : readGrid(content, options, findings, onProgress);
  return readColumns(grid, options, findings, help);
}

function readColumns(
  grid: Grid,
  options: ReadOptions,
  findings: Findings,
  { kinds: known = [], onProgress }: ReadingHelp,
): Reading {
  const { names, rowNumbers } = grid;
  const told = kindsTold(names, known);

  const columns = names.map((name, column) => {
    onProgress?.(0.5 + column / names.length / 2);
    const notes: Note[] = [];
    const cells = cellsOf(grid, column);
    const given = told[column];
    let survey = surveyColumn(name, cells, rowNumbers, given === "text");
    const kind = given === "value" ? guessValueKind(survey) : (given ?? guessKind(survey, notes));
    const isCoded = kind === "text" && (survey.twins !== undefined || hasLevelNone(survey));
    if (kind === "text" && survey.plainCount > 0) survey = surveyColumn(name, cells, rowNumbers, true);
    // Numbers wait, as another column may yet prove the decimal mark.
    if (kind === "number")
      return {
        kind,
        notes,
        survey,
        hasSpellings: survey.spellings.some(({ text }) => !isGapAmongValues(text)),
      };
    const read = { text: readTextColumn, date: readDateColumn, "yes/no": readYesNoColumn }[kind];
    return {
      kind,
      notes,
      values: read(survey, notes, options.dayFirst),
      hasSpellings: survey.spellings.length > 0,
      isCoded,
    };
  });

  const decimal = chooseDecimal(
    columns.flatMap(({ survey }) => survey ?? []),
    options,
    findings,
  );
  const values = columns.map(({ survey, values: read, notes }) => {
    if (read) return read;
    const numbers = readNumberColumn(survey, decimal, notes);
    markPlaceholders(survey, numbers, options.missing ?? [], notes);
    return numbers;
  });
  findings.notes.push(...columns.flatMap(({ notes }) => notes));
  for (const [column, { kind, hasSpellings, isCoded }] of columns.entries()) {
    const form = isCoded ? "numbers" : kind !== "text" && hasSpellings ? "labels" : undefined;
    COLUMN_ORIGINS.set(values[column], {
      isDate: kind === "date",
      ...(form && {
        [form]: rereading(names[column], grid.blocks[column], rowNumbers, isCoded ? decimal : undefined),
      }),
    });
  }
  const table = Object.fromEntries(names.map((name, column) => [name, values[column]]));
  return { table, kinds: columns.map(({ kind }) => kind), grid };
}

function readGrid(
  content: Exclude<Unpacked, OnDemand>,
  options: ReadOptions,
  findings: Findings,
  onProgress: (share: number) => void,
): Grid {
  if ("workbook" in content)
    return gatherGrid(workbookRows(content.workbook, options.sheet, findings), options.headerRow, findings);
  const text = decodeText(content.text, options.encoding, findings);
  if (looksLikeJson(text)) {
    findings.format.hasFields = true;
    return gatherGrid(jsonRows(text, findings.notes), 1, findings, true);
  }
  return gatherGrid(
    delimitedRows(text, options.separator, findings, onProgress),
    options.headerRow,
    findings,
  );
}

/** Reads a column again as labels, or with `decimal` as numbers. It is apart so that it keeps only that column's cells alive. */
function rereading(
  name: string,
  blocks: string[],
  rowNumbers: Int32Array,
  decimal?: DecimalChoice,
): () => Column {
  return () => {
    const survey = surveyColumn(name, blocks.flatMap(cellsOfBlock), rowNumbers, !decimal);
    return decimal ? readNumberColumn(survey, decimal, []) : readTextColumn(survey, []);
  };
}

export function chooseDecimal(
  surveys: Survey[],
  { decimal }: ReadOptions,
  { format, notes }: Findings,
): DecimalChoice {
  const evidence = surveys.map(decimalEvidence);
  const points = evidence.filter((counts) => counts["."] > counts[","]).length;
  const commas = evidence.filter((counts) => counts[","] > counts["."]).length;
  // Without proof, go by habit: semicolons separate columns where the comma is the decimal mark.
  const hasComma = surveys.some(({ spellings }) => spellings.some(({ text }) => text.includes(",")));
  const habit = format.separator === ";" && hasComma ? "," : ".";
  format.decimal = decimal ?? (points === commas ? habit : points > commas ? "." : ",");
  if (decimal === undefined && commas > 0) notes.push({ text: "Numbers have a decimal comma." });
  // Where commas separate the columns and no number has one, 1.234 can hardly be a thousand.
  const isPlain = format.separator === "," && !hasComma;
  return {
    mark: format.decimal,
    isGiven: decimal !== undefined,
    isGuess: !isPlain && points > 0 === commas > 0,
  };
}
