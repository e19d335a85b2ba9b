/** The rows of an SPSS or Stata file, with value labels in place of their codes. */

import { showList } from "../../../checks.ts";
import { asDamage, type Findings, type Note, type ReadOptions, refusal } from "../format.ts";
import { isValue } from "../layout.ts";
import { checkColumnCount } from "../limits.ts";
import { kindsTold, type KnownKinds } from "../names.ts";
import { isPlainNumber } from "../numbers.ts";
import { blockLength, type Records } from "../records.ts";
import { readYesNo } from "../spelling.ts";
import type { Cursor } from "./cursor.ts";
import { openSpss } from "./spss.ts";
import { openStata } from "./stata.ts";
import type { Dataset, Variable } from "./variables.ts";

export function datasetRecords(
  format: "SPSS" | "Stata",
  bytes: Uint8Array,
  { encoding, codes = [] }: ReadOptions,
  kinds: KnownKinds,
  findings: Findings,
): Records {
  const kind = `${format} file`;
  try {
    const dataset = (format === "SPSS" ? openSpss : openStata)(bytes, encoding, findings);
    const { variables, rowCount } = dataset;
    checkColumnCount(variables.length);
    const labels = labelsToUse(dataset, codes, kinds, findings.notes);
    return {
      names: variables.map(({ name }) => name),
      rowCount,
      byteCount: bytes.length,
      blocks: blocksOf(kind, dataset, labels),
    };
  } catch (error) {
    throw asDamage(kind, error);
  }
}

function cellsOf(variables: Variable[], row: Cursor): string[] {
  const start = row.offset;
  return variables.map(({ offset, read }) => {
    row.offset = start + offset;
    return read(row);
  });
}

/** Whether most of the different codes in each column have a label. */
function areMostlyLabelled(variables: Variable[], rows: Dataset["rows"]): boolean[] {
  const seen = variables.map(() => ({ labelled: new Set<string>(), bare: new Set<string>() }));
  for (const row of variables.length > 0 ? rows() : []) {
    for (const [place, code] of cellsOf(variables, row).entries()) {
      const [labels, { labelled, bare }] = [variables[place].labels!, seen[place]];
      if (labels.has(code)) labelled.add(code);
      else if (code !== "" && bare.size <= labels.size) bare.add(code);
    }
  }
  return seen.map(({ labelled, bare }) => labelled.size > bare.size);
}

/**
 * An age whose only label is "90 or older" stays a number. A column that must hold values keeps its codes, unless
 * its labels are values themselves, so that a file is scored as it was read for training.
 */
function usesLabels(
  labels: Map<string, string>,
  isMostlyLabelled: boolean,
  told?: KnownKinds[number][1],
): boolean {
  if (told === "text" || ![...labels.keys()].every(isPlainNumber)) return true;
  const values = [...labels.values()].filter((label) => isValue(label) || !Number.isNaN(readYesNo(label)));
  return isMostlyLabelled && (told === undefined || 2 * values.length > labels.size);
}

function labelsToUse(
  { variables, rows }: Dataset,
  codes: string[],
  kinds: KnownKinds,
  notes: Note[],
): Variable["labels"][] {
  const namesOf = (some: Variable[]): string[] => some.map(({ name }) => name);
  const unknown = codes.filter((name) => !namesOf(variables).includes(name));
  if (unknown.length > 0)
    throw refusal(`codes names ${showList(unknown)}, but the columns are ${showList(namesOf(variables))}.`);
  const labelled = variables.filter(({ name, labels }) => labels?.size && !codes.includes(name));
  const [told, areMostly] = [kindsTold(namesOf(labelled), kinds), areMostlyLabelled(labelled, rows)];
  const used = labelled.filter(({ labels }, place) => usesLabels(labels!, areMostly[place], told[place]));
  const unused = labelled.filter((variable, place) => !used.includes(variable) && !told[place]);
  if (used.length > 0)
    notes.push({
      text: `Value labels stand for the codes in ${showList(namesOf(used), 4)}. To use the codes, as for a response, read the column as numbers (codes).`,
    });
  if (unused.length > 0)
    notes.push({
      text: `The codes in ${showList(namesOf(unused), 4)} are kept, as few of them have a value label.`,
    });
  return variables.map((variable) => (used.includes(variable) ? variable.labels : undefined));
}

function* blocksOf(
  kind: string,
  { variables, rows }: Dataset,
  labels: Variable["labels"][],
): Generator<string[][]> {
  let block: string[][] = [];
  try {
    for (const row of rows()) {
      block.push(cellsOf(variables, row).map((code, column) => (code && labels[column]?.get(code)) || code));
      if (block.length < blockLength(variables.length)) continue;
      yield block;
      block = [];
    }
  } catch (error) {
    throw asDamage(kind, error);
  }
  yield block;
}
