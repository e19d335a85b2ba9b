import { percent } from "../../../core/format.ts";
import type { Model } from "../../../core/methods/model.ts";

const NAMES = { small: "the small model", rule: "the readable rule" };

/** What an analysis found of how much its small model, or its rule, keeps of the full model's gain. */
export function keptInWords({ kept }: Pick<Model, "kept">, which: "small" | "rule"): string {
  const name = NAMES[which];
  if (!kept)
    return `How much of the full model's gain ${name} keeps was not measured, as the treatments could not be compared.`;
  const { share, agreement } = kept[which];
  // Only full agreement is called 100%.
  const same = `the same advice to ${percent(Math.min(agreement, agreement < 1 ? 0.99 : 1))} of them`;
  if (!share)
    return `On held-out people, the full model was not shown to beat one treatment for all, so there is no gain for ${name} to keep. The two give ${same}.`;
  const interval =
    share.low < share.high ? ` (95% interval ${percent(share.low)} to ${percent(share.high)})` : "";
  return `On held-out people, ${name} keeps ${percent(share.value)} of the full model's gain${interval}, and gives ${same}.`;
}
