const DAY_MS = 86_400_000;
/** Spreadsheets count days from here, so a date gives one number whether it was saved as text or as a cell. */
const DAY_ZERO_MS = Date.UTC(1899, 11, 30);
const LAST_SHORT_YEAR_OF_THIS_CENTURY = 49;
const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

const TIME =
  /[T ,]+(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})$/;
const YEAR_AND_MONTH = /^((?:19|20)\d\d)[-/](\d\d)$/;
const YEAR_LAST = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(?:[a-z]+, )?(\d{1,2})(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})[.,]?[- /]?(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^(?:[a-z]+, )?([a-z]{3,9})\.? (\d{1,2})(?:st|nd|rd|th)?,? (\d{4})$/i;

/** A date's day number if the day comes first and if the month does. NaN where there is no such date. */
export type DateReading = { dayFirst: number; monthFirst: number };

export function readDate(cell: string): DateReading | undefined {
  if (cell.length < 6 || cell.length > 50) return undefined;
  const time = TIME.exec(cell);
  const [dayFirst, monthFirst] = readDay(time ? cell.slice(0, time.index) : cell);
  if (Number.isNaN(dayFirst) && Number.isNaN(monthFirst)) return undefined;
  const fraction = time ? dayFraction(time) : 0;
  return { dayFirst: dayFirst + fraction, monthFirst: monthFirst + fraction };
}

function readDay(text: string): [dayFirst: number, monthFirst: number] {
  const certain = (day: number): [number, number] => [day, day];
  let parts = YEAR_FIRST.exec(text);
  if (parts) return certain(dayNumber(parts[1], +parts[3], +parts[4]));
  parts = YEAR_AND_MONTH.exec(text);
  if (parts) return certain(dayNumber(parts[1], +parts[2], 1));
  parts = YEAR_LAST.exec(text);
  if (parts) {
    const dayFirst = dayNumber(parts[4], +parts[3], +parts[1]);
    // Nobody who writes dates with points puts the month first.
    return parts[2] === "." ? certain(dayFirst) : [dayFirst, dayNumber(parts[4], +parts[1], +parts[3])];
  }
  parts = DAY_THEN_NAME.exec(text);
  if (parts) return certain(dayNumber(parts[3], monthNamed(parts[2]), +parts[1]));
  parts = NAME_THEN_DAY.exec(text);
  return certain(parts ? dayNumber(parts[3], monthNamed(parts[1]), +parts[2]) : NaN);
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function dayNumber(yearText: string, month: number, day: number): number {
  let year = Number(yearText);
  if (yearText.length === 2) year += year <= LAST_SHORT_YEAR_OF_THIS_CENTURY ? 2000 : 1900;
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? (date.getTime() - DAY_ZERO_MS) / DAY_MS : NaN;
}

function dayFraction(time: RegExpExecArray): number {
  const [, hours, minutes, seconds = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] = time;
  const hour = half ? (+hours % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : +hours;
  const zone = (sign === "-" ? -1 : 1) * (60 * +zoneHours + +zoneMinutes);
  return (60 * (60 * hour + +minutes - zone) + Number(seconds.replace(",", "."))) / 86_400;
}

/** A day number as 2024-01-31, with the time where it has one. */
export function showDate(day: number): string {
  const date = new Date(DAY_ZERO_MS + 1000 * Math.round(day * 86_400));
  if (Number.isNaN(date.getTime())) return String(day);
  return date
    .toISOString()
    .replace(/(?:T00:00:00)?\.000Z$/, "")
    .replace("T", " ");
}
