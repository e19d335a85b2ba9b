/** Flags' values as the library takes them. The library checks what they mean. */
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ReadOptions } from "../core/table/read/format.ts";

const SEPARATORS: ReadonlyMap<string, string> = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
]);

export function asNumber(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export function asCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

/** For a flag that may be given again and again. */
export function gathered(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Splits each value at its commas, unless the whole of it is one of the `known` names. */
export function namesIn(values: string[], known: string[]): string[] {
  return values.flatMap((value) =>
    known.includes(value) ? value : value.split(",").flatMap((name) => name.trim() || []),
  );
}

/** "email=0.1,sms=0.4". A label may itself hold commas and equals signs. */
export function asAmounts(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const pairs = [...text.matchAll(/(.+?)=\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(?:,\s*|$)/gisy)];
  if (pairs.length === 0 || pairs.map(([whole]) => whole).join("") !== text)
    throw new InvalidArgumentError("Write it as TREATMENT=NUMBER, such as email=0.1,sms=0.4.");
  return { ...earlier, ...Object.fromEntries(pairs.map(([, arm, amount]) => [arm, asNumber(amount)])) };
}

export function addReadFlags(command: Command): Command {
  return command
    .optionsGroup("How the file was saved (guessed where not given):")
    .option(
      "--separator <C>",
      'the character between columns, or "tab"',
      (text) => SEPARATORS.get(text) ?? text,
    )
    .addOption(new Option("--decimal <C>", "the decimal mark").choices([".", ","]))
    .option("--encoding <NAME>", "such as utf-8 or windows-1252")
    .option("--header-row <N>", "the row that names the columns; 0 if none does", asNumber)
    .option("--sheet <NAME>", "a workbook's sheet, by name or by place", (text) =>
      /^\d{1,2}$/.test(text) ? Number(text) : text,
    )
    .option("--day-first", "01/02/2024 is the first of February")
    .option(
      "--missing <N,…>",
      'numbers that mean "no value", such as -999',
      (text, earlier: number[] = []) => [...earlier, ...text.split(",").map(asNumber)],
    )
    .option("--codes <COLUMN>", "keep this SPSS or Stata column's codes, not its value labels", gathered);
}

/** The flags of `addReadFlags`, apart from the rest. */
export function splitReadFlags<Flags extends ReadOptions>(
  flags: Flags,
): [ReadOptions, Omit<Flags, keyof ReadOptions>] {
  const { separator, decimal, encoding, headerRow, sheet, dayFirst, missing, codes, ...rest } = flags;
  return [{ separator, decimal, encoding, headerRow, sheet, dayFirst, missing, codes }, rest];
}

/** A value as a POSIX shell must be given it. */
export function forShell(value: string): string {
  return /^[\p{L}\p{N}_.,:/+-]+$/u.test(value) ? value : `'${value.replaceAll("'", String.raw`'\''`)}'`;
}
