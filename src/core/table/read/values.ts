import { show, showList } from "../../checks.ts";
import { counted } from "../../format.ts";
import { cellCount, columnNote, fillNumbers, quoteCell, type Spelling, type Survey } from "./column.ts";
import { type DateReading, readDate, showDate } from "./dates.ts";
import { type Note, PLACEHOLDERS } from "./format.ts";
import {
  type DecimalMark,
  type NumberReading,
  provenMark,
  readBound,
  readNumber,
  SECONDS,
} from "./numbers.ts";
import { isGapAmongValues, readYesNo } from "./spelling.ts";

/** What the whole file says of the decimal mark. `isGuess` where none of its cells proves one. */
export type DecimalChoice = { mark: DecimalMark; isGiven: boolean; isGuess: boolean };

/** How many cells prove each decimal mark. */
export function decimalEvidence({
  spellings,
  hasFraction,
  plainCount,
  twoWay,
}: Survey): Record<DecimalMark, number> {
  const evidence = { ".": hasFraction ? plainCount - twoWay.length : 0, ",": 0 };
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
  const readings = spellings.map(({ text }) => readNumber(text) ?? readBound(text));
  const bounds = spellings.filter(({ text }) => !readNumber(text) && readBound(text));
  if (bounds.length > 0) {
    notes.push(
      columnNote(
        survey,
        `${quoteCell(survey, bounds[0])} is read as ${readBound(bounds[0].text)![mark]} (${counted(cellCount(bounds), "such cell")}).`,
      ),
    );
  }
  if (survey.exponent !== undefined) {
    notes.push(
      columnNote(
        survey,
        `${show(survey.exponent)} is read as the number ${Number(survey.exponent)}. If it is a code, read the column as text.`,
        true,
      ),
    );
  }
  const values = readings.map((reading, place) => {
    if (reading) return reading[provenMark(reading) ?? mark];
    return /\p{L}{2}/u.test(spellings[place].text) ? readYesNo(spellings[place].text) : NaN;
  });

  const unsure = twoWayCell(survey, readings);
  if (mark === ",")
    for (const index of survey.twoWay) survey.numbers[index] = Math.round(1000 * survey.numbers[index]);
  const mixed = evidence["."] > 0 && evidence[","] > 0;
  if (unsure && !file.isGiven && (mixed || (settled && file.isGuess))) {
    const reading = readNumber(unsure.text)!;
    const text = `${quoteCell(survey, unsure)} is read as ${reading[mark]}. If it means ${reading[mark === "." ? "," : "."]}, set the decimal mark.`;
    notes.push(columnNote(survey, text, true));
  } else if (mixed)
    notes.push(columnNote(survey, "it has both decimal points and decimal commas, and both are read."));

  const units = new Set(readings.flatMap((reading) => (reading ? [reading.unit] : [])));
  if (survey.plainCount > 0) units.add("");
  const signs = [...units].filter((unit) => unit !== "");
  if (units.has(SECONDS))
    notes.push(columnNote(survey, "durations are read as seconds, so 00:03:20 is 200.", units.size > 1));
  else if (units.has("%")) {
    const partly = units.size > 1 ? " Some cells have no percent sign, and stay as they are." : "";
    notes.push(columnNote(survey, `percentages are read as shares, so 5% is 0.05.${partly}`, units.size > 1));
  } else if (signs.length > 1)
    notes.push(columnNote(survey, `it mixes ${showList(signs)}, which are not converted.`, true));
  else if (signs.length === 1) notes.push(columnNote(survey, `the sign ${show(signs[0])} is dropped.`));
  return finishColumn(survey, values, "a number", notes);
}

export function hangsOnDecimalMark(survey: Survey): boolean {
  const readings = survey.spellings.map(({ text }) => readNumber(text) ?? readBound(text));
  return twoWayCell(survey, readings) !== undefined;
}

/** A cell whose value depends on the decimal mark. */
function twoWayCell(
  { numbers, twoWay, spellings }: Survey,
  readings: (NumberReading | undefined)[],
): Omit<Spelling, "count"> | undefined {
  if (twoWay.length > 0) return { text: numbers[twoWay[0]].toFixed(3), firstIndex: twoWay[0] };
  return spellings[
    readings.findIndex((reading) => reading && !provenMark(reading) && reading["."] !== reading[","])
  ];
}

/** Whether the day comes first, where the dates prove it one way and not the other. */
export function provenDayFirst(readings: (DateReading | undefined)[]): boolean | undefined {
  const dayFirst = readings.some((reading) => Number.isNaN(reading?.monthFirst));
  const monthFirst = readings.some((reading) => Number.isNaN(reading?.dayFirst));
  return dayFirst === monthFirst ? undefined : dayFirst;
}

export function hangsOnDayFirst(reading: DateReading | undefined): boolean {
  return reading !== undefined && Math.abs(reading.dayFirst - reading.monthFirst) > 0;
}

export function readDateColumn(survey: Survey, notes: Note[], given?: boolean): Float64Array {
  const readings = survey.spellings.map(({ text }) => readDate(text));
  // What the cells prove comes before what the user says, which holds for the whole file.
  return dayNumbers(survey, readings, provenDayFirst(readings) ?? given, notes);
}

/** Where `dayFirst` is unknown the month comes first, with a doubt. */
export function dayNumbers(
  survey: Survey,
  readings: (DateReading | undefined)[],
  dayFirst: boolean | undefined,
  notes: Note[],
): Float64Array {
  const { spellings } = survey;
  const order = dayFirst ? "dayFirst" : "monthFirst";
  const values = readings.map((reading) =>
    reading ? reading[order] || reading.dayFirst || reading.monthFirst : NaN,
  );
  const unsure = readings.findIndex(hangsOnDayFirst);
  notes.push(columnNote(survey, "dates are read as day numbers, counted as in a spreadsheet."));
  if (unsure >= 0 && dayFirst === undefined) {
    const text =
      `${quoteCell(survey, spellings[unsure])} could have the day or the month first, and is read as ` +
      `${showDate(values[unsure])}. If that is wrong, set the day to come first (dayFirst).`;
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

/** Takes the `missing` numbers for gaps, and asks about any other placeholder that lies far from the rest. */
export function markPlaceholders(
  survey: Survey,
  values: Float64Array,
  missing: number[],
  notes: Note[],
): void {
  const counts = new Map<number, number>();
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (missing.includes(value) || (Number.isInteger(value) && PLACEHOLDERS.includes(value)))
      counts.set(value, (counts.get(value) ?? 0) + 1);
    else {
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (missing.includes(value)) values[row] = NaN;
  }
  for (const [value, count] of counts) {
    const cells = counted(count, "cell");
    // Below amounts that are all positive, a row of nines stands out however wide their range is.
    const isFar = Math.max(low - value, value - high) > high - low || (value <= -99 && low >= 0);
    if (missing.includes(value)) notes.push(columnNote(survey, `${value} counts as missing (${cells}).`));
    else if (low < high && isFar)
      notes.push(
        columnNote(
          survey,
          `${value} lies far from the other values (${cells}). Does it mean missing? If so, list it among the missing numbers (missing).`,
          true,
        ),
      );
  }
}
