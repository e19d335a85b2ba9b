import { show, showList } from "../../checks.ts";
import { cellCount, type ColumnKind, columnNote, quoteCell, type Spelling, type Survey } from "./column.ts";
import { readDate } from "./dates.ts";
import type { Note } from "./format.ts";
import { readBound, readNumber } from "./numbers.ts";
import { isGap, isGapAmongValues, readYesNo } from "./spelling.ts";

/** A column stays numeric with up to this share of other text. With many different numbers, with more. */
const STRAY_SHARE = 0.02;
const STRAY_SHARE_OF_MEASURES = 0.1;
const FEWEST_MEASURES = 10;
const MOST_AMOUNTS = 4;
const LEAST_NONE_SHARE = 0.04;

export function guessKind(survey: Survey, notes: Note[]): ColumnKind {
  const { plainCount, numbers, code } = survey;
  const written = survey.spellings.filter(({ text }) => !isGapAmongValues(text));
  const total = plainCount + cellCount(written);
  if (total === 0)
    return survey.spellings.some(({ text }) => /^(?:none|unknown)$/i.test(text)) ? "text" : "number";
  if (written.length > 0 && isYesNo(survey, written)) return "yes/no";

  // Beside many plain numbers, "65+" is one too. Beside few, it is a group like "18-24".
  const different =
    new Set(numbers.subarray(0, 10_000)).size + written.filter(({ text }) => readNumber(text)).length;
  const strays = written.filter(
    ({ text }) => !readNumber(text) && !(different > FEWEST_MEASURES && readBound(text)),
  );
  const strayShare = cellCount(strays) / total;
  if (strayShare > 0.5) {
    const undated = plainCount + cellCount(written.filter(({ text }) => !readDate(text)));
    if (undated <= STRAY_SHARE_OF_MEASURES * total) return "date";
    if (undated < total / 2)
      notes.push(columnNote(survey, "read as text, as only some of its cells are dates.", true));
    return "text";
  }
  if (code !== undefined && !survey.hasFraction && survey.twoWay.length === 0) {
    notes.push(columnNote(survey, `read as text, as ${show(code)} looks like a code.`));
    return "text";
  }
  if (hasLevelNone(survey) || survey.twins) {
    const why = survey.twins
      ? `${showList(survey.twins)} would otherwise be one number`
      : '"none" stands beside a few amounts';
    notes.push(columnNote(survey, `read as labels, as ${why}.`));
    return "text";
  }
  if (strayShare <= STRAY_SHARE) return "number";
  if (strayShare <= STRAY_SHARE_OF_MEASURES && different > FEWEST_MEASURES) return "number";
  notes.push(columnNote(survey, `read as text, as ${quoteCell(survey, strays[0])} is not a number.`, true));
  return "text";
}

/** In `none`, `5` and `10`, "none" is a group like the others. Beside a 0, or beside many numbers, it is a gap. */
export function hasLevelNone({ numbers, spellings }: Survey): boolean {
  const nones = spellings.filter(({ text }) => /^none$/i.test(text));
  if (
    cellCount(nones) < LEAST_NONE_SHARE * numbers.length ||
    spellings.some(({ text }) => !nones.some((none) => none.text === text) && !isGap(text))
  )
    return false;
  const amounts = new Set(numbers.filter((value) => !Number.isNaN(value)));
  return amounts.size <= MOST_AMOUNTS && !amounts.has(0);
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
