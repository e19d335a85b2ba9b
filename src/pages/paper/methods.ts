import { INK, METHOD_STYLES, type MethodStyle } from "../../charts/palette.ts";
import type { PaperMethod } from "../../compute/paper/methods.ts";
import type { PricingMethod } from "../../compute/paper/pricing.ts";

export type ShownMethod = PaperMethod | PricingMethod;

export const STYLES: Record<ShownMethod, MethodStyle> = {
  ...METHOD_STYLES,
  "ucts-centred": METHOD_STYLES.centred,
  "cts-inherited": { ...METHOD_STYLES.cts, label: "CTS, inherited" },
  "ucts-as-printed": { ...METHOD_STYLES.ucts, label: "UCTS, min_split 5" },
  optimal: { label: "Optimal", colour: INK },
};

export const SEPARATE_MODELS = ["sma-rf", "sma-knn", "sma-svr", "sma-ada"] as const;

export function methodChoices(methods: readonly ShownMethod[]): { value: string; label: string }[] {
  return [{ value: "all", label: "All" }, ...methods.map((value) => ({ value, label: STYLES[value].label }))];
}
