import { show, showList } from "../../checks.ts";
import {
  cellCount,
  type ColumnKind,
  columnNote,
  fillNumbers,
  quoteCell,
  type Spelling,
  type Survey,
} from "./column.ts";
import { readDate, showDate } from "./dates.ts";
import type { Note } from "./format.ts";
import { counted } from "./limits.ts";
import { type DecimalMark, provenMark, readNumber } from "./numbers.ts";
import { isGapAmongValues, readYesNo } from "./spelling.ts";

/** A column stays numeric with up to this share of other text. With many different numbers, with more. */
const STRAY_SHARE = 0.02;
const STRAY_SHARE_OF_MEASURES = 0.1;
const FEWEST_MEASURES = 10;

/** What the whole file says of the decimal mark. `isGuess` where none of its cells proves one. */
export type DecimalChoice = { mark: DecimalMark; isGiven: boolean; isGuess: boolean };

export function guessKind(survey: Survey, notes: Note[]): ColumnKind {
  const { plainCount, numbers, code } = survey;
  const written = survey.spellings.filter(({ text }) => !isGapAmongValues(text));
  const total = plainCount + cellCount(written);
  if (total === 0)
    return survey.spellings.some(({ text }) => /^(?:none|unknown)$/i.test(text)) ? "text" : "number";
  if (written.length > 0 && isYesNo(survey, written)) return "yes/no";

  const strays = written.filter(({ text }) => !readNumber(text));
  const strayShare = cellCount(strays) / total;
  if (strayShare > 0.5) {
    const undated = plainCount + cellCount(written.filter(({ text }) => !readDate(text)));
    if (undated <= STRAY_SHARE_OF_MEASURES * total) return "date";
    if (undated < total / 2)
      notes.push(columnNote(survey, "read as text, as only some of its cells are dates.", true));
    return "text";
  }
  if (code !== undefined && !survey.hasFraction) {
    notes.push(columnNote(survey, `read as text, as ${show(code)} looks like a code.`));
    return "text";
  }
  if (strayShare <= STRAY_SHARE) return "number";
  const different = new Set(numbers.subarray(0, 10_000)).size + written.length - strays.length;
  if (strayShare <= STRAY_SHARE_OF_MEASURES && different > FEWEST_MEASURES) return "number";
  notes.push(columnNote(survey, `read as text, as ${quoteCell(survey, strays[0])} is not a number.`, true));
  return "text";
}

/** The kind of a column that is known not to hold labels. */
export function guessValueKind(survey: Survey): ColumnKind {
  const kind = guessKind(survey, []);
  if (kind !== "text") return kind;
  const isAnswer = ({ text }: Spelling): boolean => isGapAmongValues(text) || !Number.isNaN(readYesNo(text));
  return survey.plainCount === 0 && survey.spellings.every(isAnswer) ? "yes/no" : "number";
}

/** A lone letter is too weak a sign: a column of nothing but F is more likely a sex than "false". */
function isYesNo({ numbers }: Survey, written: Spelling[]): boolean {
  if (written.some(({ text }) => Number.isNaN(readYesNo(text)))) return false;
  if (numbers.some((value) => value !== 0 && value !== 1 && !Number.isNaN(value))) return false;
  const words = new Set(written.map(({ text }) => text.toLowerCase()));
  const pairs = (words.has("y") && words.has("n")) || (words.has("t") && words.has("f"));
  return pairs || [...words].some((word) => word.length > 2 || word === "no");
}

/** How many cells prove each decimal mark. */
export function decimalEvidence({ spellings, hasFraction, plainCount }: Survey): Record<DecimalMark, number> {
  const evidence = { ".": hasFraction ? plainCount : 0, ",": 0 };
  for (const { text, count } of spellings) {
    const reading = readNumber(text);
    const mark = reading && provenMark(reading);
    if (mark) evidence[mark] += count;
  }
  return evidence;
}

export function readNumberColumn(survey: Survey, file: DecimalChoice, notes: Note[]): Float64Array {
  const { spellings } = survey;
  const evidence = decimalEvidence(survey);
  const settled = file.isGiven || evidence["."] === evidence[","];
  const mark = settled ? file.mark : evidence["."] > evidence[","] ? "." : ",";
  const readings = spellings.map(({ text }) => readNumber(text));
  const values = readings.map((reading, place) => {
    if (reading) return reading[provenMark(reading) ?? mark];
    return /\p{L}{2}/u.test(spellings[place].text) ? readYesNo(spellings[place].text) : NaN;
  });

  const unsure = readings.findIndex(
    (reading) => reading && !provenMark(reading) && reading["."] !== reading[","],
  );
  const mixed = evidence["."] > 0 && evidence[","] > 0;
  if (unsure >= 0 && !file.isGiven && (mixed || (settled && file.isGuess))) {
    const other = readings[unsure]![mark === "." ? "," : "."];
    const text = `${quoteCell(survey, spellings[unsure])} is read as ${values[unsure]}. If it means ${other}, set the decimal mark.`;
    notes.push(columnNote(survey, text, true));
  } else if (mixed)
    notes.push(columnNote(survey, "it has both decimal points and decimal commas, and both are read."));

  const units = new Set(readings.flatMap((reading) => (reading ? [reading.unit] : [])));
  if (survey.plainCount > 0) units.add("");
  const signs = [...units].filter((unit) => unit !== "");
  if (units.has("%")) {
    const partly = units.size > 1 ? " Some cells have no percent sign, and stay as they are." : "";
    notes.push(columnNote(survey, `percentages are read as shares, so 5% is 0.05.${partly}`, units.size > 1));
  } else if (signs.length > 1)
    notes.push(columnNote(survey, `it mixes ${showList(signs)}, which are not converted.`, true));
  else if (signs.length === 1) notes.push(columnNote(survey, `the sign ${show(signs[0])} is dropped.`));
  return finishColumn(survey, values, "a number", notes);
}

export function readDateColumn(survey: Survey, notes: Note[]): Float64Array {
  const { spellings } = survey;
  const readings = spellings.map(({ text }) => readDate(text));
  const dayFirst = readings.some((reading) => Number.isNaN(reading?.monthFirst));
  const monthFirst = readings.some((reading) => Number.isNaN(reading?.dayFirst));
  const order = dayFirst && !monthFirst ? "dayFirst" : "monthFirst";
  const values = readings.map((reading) => (reading ? reading[order] || reading.dayFirst : NaN));
  const unsure = readings.findIndex(
    (reading) => reading && Math.abs(reading.dayFirst - reading.monthFirst) > 0,
  );
  notes.push(columnNote(survey, "dates are read as day numbers, counted as in a spreadsheet."));
  if (unsure >= 0 && dayFirst === monthFirst) {
    const text =
      `${quoteCell(survey, spellings[unsure])} could have the day or the month first, and is read as ` +
      `${showDate(values[unsure])}. If that is wrong, export the dates as year-month-day.`;
    notes.push(columnNote(survey, text, true));
  }
  return finishColumn(survey, values, "a date", notes);
}

export function readYesNoColumn(survey: Survey, notes: Note[]): Float64Array {
  notes.push(columnNote(survey, "yes or true is read as 1, and no or false as 0."));
  const values = survey.spellings.map(({ text }) => readYesNo(text));
  return finishColumn(survey, values, "yes or no", notes);
}

/** Fills in the values, and owns up to every cell that gave none. */
function finishColumn(survey: Survey, values: number[], expected: string, notes: Note[]): Float64Array {
  const lost = survey.spellings.filter(({ text }, place) => text !== "" && !Number.isFinite(values[place]));
  const gaps = lost.filter(({ text }) => isGapAmongValues(text));
  const strays = lost.filter(({ text }) => !isGapAmongValues(text));
  if (gaps.length > 0) {
    const written = showList(
      gaps.map(({ text }) => text),
      3,
    );
    notes.push(columnNote(survey, `${written} counts as missing (${counted(cellCount(gaps), "cell")}).`));
  }
  if (strays.length > 0) {
    const text = `${quoteCell(survey, strays[0])} is not ${expected}, and counts as missing (${counted(cellCount(strays), "such cell")}).`;
    notes.push(columnNote(survey, text, true));
  }
  return fillNumbers(survey, values);
}
