/** Typed values, as a program would write them in CSV. */

import { plainSpelling } from "../numbers.ts";

const DAY_SECONDS = 86_400;
const LONGEST_DURATION = 9999 * 3600;
/** The most digits that a 32-bit float needs to read back the same. */
const FLOAT_DIGITS = 9;

export function spellDouble(value: number): string {
  return Number.isNaN(value) ? "" : plainSpelling(value);
}

/** The shortest number that is this 32-bit float: 0.1, and not 0.10000000149011612. */
export function spellFloat(value: number): string {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) <= 2 ** 24))
    return spellDouble(value);
  let digits = 6;
  while (digits < FLOAT_DIGITS && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return plainSpelling(Number(value.toPrecision(digits)));
}

/** Days from 1970 as 2024-01-31. Nothing for a day outside the calendar, as databases write "infinity". */
export function spellDay(days: number): string {
  const date = new Date(Math.floor(days) * DAY_SECONDS * 1000);
  return Number.isNaN(date.getTime()) ? "" : date.toISOString().slice(0, -14);
}

/** Whole seconds and nanoseconds as 07:05:00.25. The hours may pass 24. */
export function spellClock(seconds: number, nanoseconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const fraction = nanoseconds > 0 ? `.${String(nanoseconds).padStart(9, "0").replace(/0+$/, "")}` : "";
  return parts.map((part) => String(part).padStart(2, "0")).join(":") + fraction;
}

/** Whole seconds from 1970, and nanoseconds, as 2024-01-31 07:05:00.25. */
export function spellMoment(seconds: number, nanoseconds: number): string {
  const days = Math.floor(seconds / DAY_SECONDS);
  const day = spellDay(days);
  return day && `${day} ${spellClock(seconds - days * DAY_SECONDS, nanoseconds)}`;
}

/** Seconds from `epoch`, which is itself counted from 1970. A double that large keeps only milliseconds. */
export function spellSeconds(seconds: number, epoch: number): string {
  const [whole, nanoseconds] = toTheMillisecond(seconds);
  return spellMoment(whole + epoch, nanoseconds);
}

/** What no clock can show stays a count of seconds, which reads as the same number. */
export function spellDuration(seconds: number): string {
  return seconds >= 0 && seconds < LONGEST_DURATION
    ? spellClock(...toTheMillisecond(seconds))
    : spellDouble(seconds);
}

function toTheMillisecond(seconds: number): [seconds: number, nanoseconds: number] {
  const milliseconds = Math.round(1000 * seconds);
  const whole = Math.floor(milliseconds / 1000);
  return [whole, 1e6 * (milliseconds - 1000 * whole)];
}
