import { decimalsFor, fixed, marginOf, signed } from "../../../core/format.ts";
import type { Review } from "../../../core/analysis/setup/review.ts";
import type { Estimate } from "../../../core/types.ts";

/** A line never breaks between a number and its margin. */
const PLUS_MINUS = "\u00a0±\u00a0";

/** Speaks of the response in its own units, or in percent where it is yes or no. */
export class Units {
  /** What is measured: the response, net of costs if there are any. */
  readonly name: string;
  readonly scale: number;
  /** Follows a difference in a sentence. */
  readonly per: string;
  readonly levelAxis: string;
  readonly changeAxis: string;
  private readonly sign: string;

  constructor({ setup, isYesNo }: Pick<Review, "setup" | "isYesNo">, isNet: boolean = true) {
    const withCosts = setup.goal === "max" ? "net of costs" : "plus costs";
    this.name =
      isNet && Object.keys(setup.costs).length > 0 ? `${setup.response} ${withCosts}` : setup.response;
    this.scale = isYesNo ? 100 : 1;
    this.sign = isYesNo ? "%" : "";
    this.per = isYesNo ? "percentage points" : "per person";
    this.levelAxis = `${this.name}${isYesNo ? " (%)" : " per person"}`;
    this.changeAxis = `${this.name}${isYesNo ? " (points)" : ""}`;
  }

  scaled<T extends Estimate>(estimate: T): T {
    const { value, low, high } = estimate;
    return { ...estimate, value: value * this.scale, low: low * this.scale, high: high * this.scale };
  }

  /** "52.1 ± 0.4", or "18.3% ± 0.5". */
  level(estimate: Estimate): string {
    const scaled = this.scaled(estimate);
    const margin = marginOf(scaled);
    return `${within(margin, scaled.value)}${this.sign}${PLUS_MINUS}${within(margin, margin)}`;
  }

  /** "+2.1 ± 0.4". */
  change(estimate: Estimate): string {
    const scaled = this.scaled(estimate);
    const margin = marginOf(scaled);
    return margin === 0 && scaled.value === 0
      ? "0"
      : `${within(margin, scaled.value, signed)}${PLUS_MINUS}${within(margin, margin)}`;
  }

  /** "+2.1 (+1.7 to +2.5)", which also suits an interval that is not even about its value. */
  range(estimate: Estimate): string {
    return withEnds(this.scaled(estimate));
  }

  /** The size of one value, to the digits that `estimate` allows. */
  size(value: number, estimate: Estimate): string {
    const size = Math.abs(value) * this.scale;
    return `${within(Math.min(marginOf(estimate) * this.scale, 4 * size), size)} ${this.per}`;
  }

  /** "raises spend by 2.1 per person (95% interval 1.7 to 2.5)". One that may be zero only "changes" it, with signs. */
  effect(estimate: Estimate): string {
    const { value, low, high } = this.scaled(estimate);
    const isClear = low > 0 || high < 0;
    const resolution = resolutionOf({ value, low, high });
    const verb = !isClear ? "changes" : value > 0 ? "raises" : "lowers";
    const ends = high < 0 ? [high, low] : [low, high];
    const [middle, from, to] = [value, ...ends].map((each) =>
      isClear ? within(resolution, Math.abs(each)) : within(resolution, each, signed),
    );
    return `${verb} ${this.name} by ${middle} ${this.per} (95% interval ${from} to ${to})`;
  }

  /** A prediction, which has no interval, to three digits. */
  plain(value: number): string {
    return `${roughly(value * this.scale)}${this.sign}`;
  }
}

/** A value to the digits that its margin allows. A margin in the hundreds or more keeps two. */
function within(margin: number, value: number, write: typeof fixed = fixed): string {
  const step = 10 ** (Math.floor(Math.log10(margin)) - 1);
  return write(margin >= 100 ? step * Math.round(value / step) : value, decimalsFor(margin));
}

/** An interval that only just leaves out zero, or only just holds it, must not seem to end there. */
function resolutionOf(estimate: Estimate): number {
  const { low, high } = estimate;
  const margin = marginOf(estimate);
  const finest = low > 0 || high < 0 ? 0 : margin / 10;
  return Math.min(margin, Math.max(finest, 4 * Math.min(Math.abs(low), Math.abs(high))));
}

export function withEnds(estimate: Estimate, write: typeof fixed = signed): string {
  const { value, low, high } = estimate;
  if (low === 0 && high === 0) return "0";
  const [middle, from, to] = [value, low, high].map((each) => within(resolutionOf(estimate), each, write));
  return `${middle} (${from} to ${to})`;
}

export function roughly(value: number): string {
  return value
    .toLocaleString(
      "en",
      Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
    )
    .replace("-", "−");
}
