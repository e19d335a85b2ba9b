import { euros } from "../../charts/format.ts";
import { discount } from "../../compute/simulation/scenarios/discount.ts";
import type { PromisedGains } from "../../compute/teaching/scores.ts";
import type { ForestMethod } from "../../core/forest/settings.ts";
import { fixed, marginOf, showCount } from "../../core/format.ts";
import { meanOfRepeats } from "../../core/scoring/intervals.ts";
import type { Estimate } from "../../core/types.ts";
import { gainScaleOf } from "../../state/playground/simulation.ts";
import { repeatedSpecs, type Workers } from "../../state/playground/workers.ts";
import type { Settings } from "../../state/settings/settings.ts";
import { type Action, slider } from "./lesson.ts";

export const [VISITS, AGE] = discount.features;
export const ARMS: string[] = discount.arms;

/** Sizes of experiment, in customers per treatment. */
export const SHOP_SIZES = [100, 200, 500, 1000, 2000, 4000, 8000];

export function sizeSlider(task: string, start: number, label = "Customers per treatment"): Action {
  return slider(task, label, SHOP_SIZES, start, showCount);
}

export function eurosWithMargin(estimate: Estimate): string {
  return `${euros(estimate.value, 1)}\u00a0±\u00a0${fixed(marginOf(estimate), 1)}`;
}

export function averageEuros(values: readonly number[]): string {
  return eurosWithMargin(meanOfRepeats(values));
}

/** For each repeat of the experiment, the share of the possible gain that a forest truly takes. */
export async function sharesOfGain(
  workers: Workers,
  settings: Settings,
  method: ForestMethod = "ucts",
): Promise<number[]> {
  const [truth, ...values] = await Promise.all([
    workers.truth(settings),
    ...repeatedSpecs(settings, method).map((forest) => workers.ask("forestValue", forest)),
  ]);
  return values.map(gainScaleOf(truth).shareOfGain!);
}

/** For each repeat of the experiment, what one tree promises. */
export function promisesOver(workers: Workers, settings: Settings): Promise<PromisedGains[]> {
  return Promise.all(repeatedSpecs(settings, "ucts").map((forest) => workers.ask("treePromises", forest)));
}
