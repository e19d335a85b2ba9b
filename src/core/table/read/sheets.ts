/** What .xlsx, .xls and .ods have in common. */

import { show, showList } from "../../checks.ts";
import { counted } from "../../format.ts";
import { showDate } from "./dates.ts";
import { damaged, type Findings, type Note, refusal } from "./format.ts";
import { plainSpelling } from "./numbers.ts";

export const DAYS_FROM_1900_TO_1904 = 1462;

export type Sheet = { name: string; hidden: boolean };

/** Unless told, takes the largest sheet: the others tend to be a cover, notes or a summary. */
export function chooseSheet<S extends Sheet, T extends { size: number }>(
  sheets: S[],
  open: (sheet: S) => T,
  wanted: string | number | undefined,
  { format, notes }: Findings,
): T {
  const names = sheets.map(({ name }) => name);
  format.sheets = names;
  const visible = sheets.filter(({ hidden }) => !hidden);
  const asked = sheets.filter(({ name }, index) => wanted === name || wanted === index + 1);
  if (wanted !== undefined && asked.length === 0)
    throw refusal(`sheet names ${show(wanted)}, but the workbook's sheets are ${showList(names)}.`);
  const [chosen] = (wanted === undefined ? visible : asked)
    .map((sheet) => ({ name: sheet.name, opened: open(sheet) }))
    .toSorted((a, b) => b.opened.size - a.opened.size);
  if (!chosen) throw damaged("workbook");
  format.sheet = chosen.name;
  if (wanted === undefined && visible.length > 1) {
    notes.push({
      text: `Read the sheet ${show(chosen.name)}, the largest of ${showList(names)}. Set the sheet to read another.`,
      doubt: true,
    });
  }
  return chosen.opened;
}

export function withPassword(): Error {
  return refusal("The workbook has a password. Save it without one.");
}

export function isDateFormat(code: string): boolean {
  return /[dy]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
}

/** `firstDay` is the day from which the workbook counts its dates. */
export function spellNumberCell(value: number, isDate: boolean, firstDay: number): string {
  return isDate ? showDate(value + firstDay) : plainSpelling(value);
}

export function uncomputedNote(places: string[]): Note {
  return {
    text: `${counted(places.length, "formula has", "formulas have")} no stored result (${showList(places, 3)}), so those cells count as missing. Open the workbook in a spreadsheet program, and save it again.`,
    doubt: true,
  };
}
