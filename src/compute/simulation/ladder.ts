import type { ForestSettings } from "../../core/forest/settings.ts";
import type { MixedSettings } from "../../core/forest/variants.ts";

export type RungName = "cts" | "others" | "size" | "rows" | "leaves" | "alpha" | "pi" | "stopping";

export type Rung = { name: RungName; settings: MixedSettings };

/** Forests from `cts` to `ucts`, each one change from the last. */
export function ladderOf(cts: ForestSettings, ucts: ForestSettings): Rung[] {
  const rungs: Rung[] = [{ name: "cts", settings: cts }];
  const climb = (name: RungName, change: Partial<MixedSettings>): void =>
    void rungs.push({ name, settings: { ...rungs.at(-1)!.settings, ...change } });
  const { ntree, mtry, nReg, leaves, minSplit, rho, alpha, pi } = ucts;

  if (ntree !== cts.ntree || mtry !== cts.mtry || nReg !== cts.nReg || leaves !== cts.leaves)
    climb("others", { ntree, mtry, nReg, leaves });
  // Growing on a share rho of the rows also makes the leaves 1/rho times as large. That comes first,
  // so that the next rung changes the rows at one size of leaf.
  climb("size", { minSplit: Math.round(minSplit / rho) });
  climb("rows", { minSplit, rho, fromUcts: ["rows"] });
  climb("leaves", { fromUcts: ["rows", "leaves"] });
  climb("alpha", { alpha });
  climb("pi", { pi });
  // Only the stopping rule is left, so this rung is UCTS itself, whose results are already at hand.
  return [...rungs, { name: "stopping", settings: ucts }];
}
