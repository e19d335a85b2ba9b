/** Checks of callers' arguments. Every error names the argument and what it allows. */

export type Check = { allowed: string; accepts: (value: unknown) => boolean };

const LONGEST_LIST = 12;
const LONGEST_TEXT = 60;

export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value);
  }
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function showList(values: readonly unknown[], most: number = LONGEST_LIST): string {
  const shown = values.slice(0, most).map(show).join(", ");
  return values.length > most ? `${shown} and ${values.length - most} more` : shown;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Map);
}

export function numberWhere(allowed: string, test: (value: number) => boolean): Check {
  return { allowed, accepts: (value) => typeof value === "number" && Number.isFinite(value) && test(value) };
}

export function between(low: number, high: number): Check {
  return numberWhere(`a number from ${low} to ${high}`, (value) => value >= low && value <= high);
}

export function wholeBetween(low: number, high: number): Check {
  return numberWhere(
    `a whole number from ${low} to ${high}`,
    (value) => Number.isInteger(value) && value >= low && value <= high,
  );
}

export function oneOf(...values: readonly unknown[]): Check {
  return { allowed: `one of ${showList(values)}`, accepts: (value) => values.includes(value) };
}

export const SEED: Check = numberWhere("a whole number", Number.isSafeInteger);
export const PROPER_SHARE: Check = numberWhere(
  "a number above 0 and below 1",
  (share) => share > 0 && share < 1,
);
export const COLUMN_NAME: Check = {
  allowed: "a column's name",
  accepts: (value) => typeof value === "string",
};
export const ARM_NAME: Check = {
  allowed: "an arm's name",
  accepts: (value) => typeof value === "string" || typeof value === "number",
};

export function checkValue(name: string, value: unknown, check: Check): void {
  if (!check.accepts(value)) throw new Error(`${name} must be ${check.allowed}, but it is ${show(value)}.`);
}

/** An option set to `undefined` counts as not given. */
export function checkOptions(caller: string, options: unknown, checks: Record<string, Check>): void {
  if (!isRecord(options)) throw new Error(`${caller}'s options must be an object, not ${show(options)}.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(checks, name)) {
      const known = Object.keys(checks).join(", ");
      throw new Error(`${caller} has no option ${show(name)}. Its options are ${known}.`);
    }
    if (value !== undefined) checkValue(name, value, checks[name]);
  }
}

export function withDefaults<T extends object>(defaults: T, given: Partial<T>): T {
  const entries = Object.entries(defaults).map(([name, value]) => [name, given[name as keyof T] ?? value]);
  return Object.fromEntries(entries) as T;
}

export const POSITIVE: Check = numberWhere("a number above 0", (value) => value > 0);

export const COLUMN_NAMES: Check = {
  allowed: "a list of column names",
  accepts: (names) => Array.isArray(names) && names.every(COLUMN_NAME.accepts),
};
