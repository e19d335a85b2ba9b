import { show } from "../../checks.ts";
import { counted } from "../../format.ts";
import { cellCount, columnNote, type Survey } from "./column.ts";
import type { Note } from "./format.ts";
import { isGap, labelKey } from "./spelling.ts";

/** With more different labels than this, and few repeats, a column holds keys, in which letter case counts. */
const FEWEST_KEYS = 100;
const PLACE_CODE = /^(?:[A-Z]{2}|EMEA|APAC|LATAM)$/;

/** A column as text. Labels that differ only in typing all take their commonest form. */
export function readTextColumn(survey: Survey, notes: Note[]): (string | null)[] {
  const { spellings, spellingOf } = survey;
  const labels = spellings.filter(({ text }) => !isGap(text));
  const naIsPlace = holdsPlaceCodes(survey);
  const isMissing = (text: string): boolean => isGap(text) && !(naIsPlace && text === "NA");
  if (naIsPlace && spellings.some(({ text }) => text === "NA")) {
    notes.push(columnNote(survey, '"NA" is kept as a label, as the others are codes like it.', true));
  }
  const gaps = spellings.filter(({ text }) => text !== "" && isMissing(text));
  if (gaps.length > 0) {
    notes.push(
      columnNote(survey, `${show(gaps[0].text)} counts as missing (${counted(cellCount(gaps), "cell")}).`),
    );
  }

  const holdsKeys = labels.length > FEWEST_KEYS && labels.length > spellingOf.length / 2;
  const forms = holdsKeys ? spellings.map(({ text }) => text) : commonestForms(survey, notes);
  const values = forms.map((text) => (isMissing(text) ? null : text));
  return Array.from(spellingOf, (place) => values[place]);
}

/** Beside EU or DE, NA is North America or Namibia. */
export function holdsPlaceCodes({ spellings }: Survey): boolean {
  const labels = spellings.filter(({ text }) => !isGap(text));
  return labels.length > 0 && labels.every(({ text }) => PLACE_CODE.test(text));
}

function commonestForms(survey: Survey, notes: Note[]): string[] {
  const { spellings } = survey;
  const counts = new Map<string, number>();
  for (const { text, count } of spellings) counts.set(text, (counts.get(text) ?? 0) + count);
  const winners = new Map<string, string>();
  for (const [text, count] of counts) {
    const leader = winners.get(labelKey(text));
    if (leader === undefined || count > counts.get(leader)!) winners.set(labelKey(text), text);
  }
  const formOf = (text: string): string => winners.get(labelKey(text))!;
  const [first, ...others] = [...counts.keys()].filter((text) => !isGap(text) && formOf(text) !== text);
  if (first !== undefined) {
    const more = others.length > 0 ? `, and likewise ${counted(others.length, "other spelling")}` : "";
    notes.push(columnNote(survey, `${show(first)} is read as ${show(formOf(first))}${more}.`));
  }
  return spellings.map(({ text }) => formOf(text));
}
