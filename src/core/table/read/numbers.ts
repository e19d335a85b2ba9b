export type DecimalMark = "." | ",";

/** A cell's value under each decimal mark, NaN where that mark cannot be right, and the sign it carried. */
export type NumberReading = { ".": number; ",": number; unit: string };

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const COULD_BE_THOUSANDS = /^[-+]?[1-9]\d{0,2}\.\d{3}$/;
const DURATION = /^(\d{1,4}):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
/** The unit of a duration such as 00:03:20. */
export const SECONDS = "h:m:s";
const OPEN_ENDED = /^(?:[<>≤≥]=? ?(.+)|(.+?) ?\+)$/;
const UNIT =
  /(?:US|[ACR]|AU|CA|NZ|HK)?\p{Sc}|%|\b(?:USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|kr\.?)(?![a-z])|zł|Kč/u;
/** Whole digits, in threes or in the Indian twos, then the fraction and the exponent. */
const SPELLINGS: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([-+]?\d+))?$/i,
  ",": /^(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d+))?(?:e([-+]?\d+))?$/i,
};

/** Whether the cell is a number as a program writes it. */
export function isPlainNumber(cell: string): boolean {
  return PLAIN.test(cell);
}

/** 1.234 is a thousand and more where the comma is the decimal mark. */
export function couldBeThousands(cell: string): boolean {
  return cell[cell.length - 4] === "." && COULD_BE_THOUSANDS.test(cell);
}

/** A number as text that reads back the same under either decimal mark. */
export function plainSpelling(value: number): string {
  const text = String(value);
  return couldBeThousands(text) ? `${text}0` : text;
}

export function readNumber(cell: string): NumberReading | undefined {
  if (cell.length > 60) return undefined;
  const duration = DURATION.exec(cell);
  if (duration) {
    const seconds = 3600 * +duration[1] + 60 * +duration[2] + +duration[3];
    return { ".": seconds, ",": seconds, unit: SECONDS };
  }
  let text = /[^ -~]/.test(cell) ? cell.normalize("NFKC").replace(/[−–]/g, "-").replaceAll("’", "'") : cell;
  const unit = UNIT.exec(text);
  if (unit) {
    const before = text.slice(0, unit.index);
    const after = text.slice(unit.index + unit[0].length);
    if (/\d/.test(before) && /\d/.test(after)) return undefined;
    text = before.trim() + after.trim();
  }
  const negative = /^(?:-\s*(.*)|\((.*)\)|(.*)-)$/.exec(text);
  const digits = negative ? (negative[1] ?? negative[2] ?? negative[3]).trim() : text.replace(/^\+/, "");
  const valueWith = (mark: DecimalMark): number => {
    const [, whole, fraction = "", exponent = "0"] = SPELLINGS[mark].exec(digits) ?? [];
    if (whole === undefined || whole + fraction === "") return NaN;
    // Moving the exponent, unlike dividing by 100, gives exactly the number that 0.07 would.
    const power = Number(exponent) - (unit?.[0] === "%" ? 2 : 0);
    return Number(`${negative ? "-" : ""}${whole.replace(/\D/g, "")}.${fraction}e${power}`);
  };
  const reading = { ".": valueWith("."), ",": valueWith(","), unit: unit?.[0] ?? "" };
  return Number.isNaN(reading["."]) && Number.isNaN(reading[","]) ? undefined : reading;
}

/** The number at which a range such as `65+` or `<18` begins or ends. */
export function readBound(cell: string): NumberReading | undefined {
  const parts = OPEN_ENDED.exec(cell);
  return parts ? readNumber(parts[1] ?? parts[2]) : undefined;
}

/** The decimal mark that this cell proves, if it can be read in one way only. */
export function provenMark(reading: NumberReading): DecimalMark | undefined {
  if (Number.isNaN(reading[","])) return ".";
  return Number.isNaN(reading["."]) ? "," : undefined;
}
