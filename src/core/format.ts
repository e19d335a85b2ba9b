/** Numbers and lists as people read them. */
import type { Estimate } from "./types.ts";

/** Decimals that show a margin to one digit, or to two if it starts with a 1. */
export function decimalsFor(margin: number): number {
  return margin > 1e-12 ? Math.min(6, Math.max(0, -Math.floor(Math.log10(margin / 2)))) : 2;
}

export function fixed(value: number, decimals: number): string {
  const text = Math.abs(value)
    .toFixed(decimals)
    .replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

export function showCount(count: number): string {
  return fixed(count, 0);
}

/** "1 row", "2,000 rows". */
export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${showCount(count)} ${count === 1 ? one : many}`;
}

export function signed(value: number, decimals: number): string {
  const text = fixed(value, decimals);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

export function marginOf({ low, high }: Estimate): number {
  return (high - low) / 2;
}

export function percent(share: number): string {
  return `${fixed(100 * share, 0)}%`;
}

export function listed(items: readonly string[], word: "and" | "or" = "and"): string {
  return new Intl.ListFormat("en-GB", { type: word === "and" ? "conjunction" : "disjunction" }).format(items);
}
