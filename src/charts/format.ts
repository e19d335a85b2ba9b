import { counted, decimalsFor, fixed, marginOf, percent, signed } from "../core/format.ts";
import type { Estimate } from "../core/types.ts";

/** "25.92 ± 0.06". An estimate with no interval is shown to the digits that `resolution` needs. */
export function withMargin(estimate: Estimate, resolution: number = 0.02): string {
  const margin = marginOf(estimate);
  if (margin < 1e-12) return fixed(estimate.value, decimalsFor(resolution));
  const decimals = decimalsFor(margin);
  return `${fixed(estimate.value, decimals)} ± ${fixed(margin, decimals)}`;
}

/** "+0.12 ± 0.05", kept on one line. */
export function changeWithMargin(change: Estimate): string {
  const margin = marginOf(change);
  if (margin === 0)
    return change.value === 0 ? "none" : signed(change.value, decimalsFor(Math.abs(change.value) / 10));
  const decimals = decimalsFor(margin);
  return `${signed(change.value, decimals)}\u00a0±\u00a0${fixed(margin, decimals)}`;
}

/** Whether a difference has an interval, and it leaves out 0. */
export function isClear(difference: Estimate): boolean {
  return marginOf(difference) > 0 && (difference.low > 0 || difference.high < 0);
}

/** "73% ± 4" */
export function percentWithMargin(share: Estimate): string {
  const margin = marginOf(share);
  return margin < 1e-12
    ? percent(share.value)
    : `${percent(share.value)} ± ${Math.max(1, Math.round(100 * margin))}`;
}

export function euros(value: number, decimals: number = 2): string {
  return fixed(value, decimals).replace(/\d/, "€$&");
}

/** Names the kind of band or interval that `meanOfRepeats` gives. */
export function meanIntervalNote(samples: number): string {
  return samples > 1
    ? `95% interval of the mean over ${counted(samples, "sample")}`
    : "One sample, so no interval";
}
