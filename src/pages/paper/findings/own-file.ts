import { isClear } from "../../../charts/format.ts";
import { quoted } from "../../../compute/data/words/phrases.ts";
import { Units } from "../../../compute/data/words/units.ts";
import { listed } from "../../../core/format.ts";
import type { Estimate } from "../../../core/types.ts";
import type { OwnRun } from "../../../state/paper/own-file.ts";
import { STYLES } from "../methods.ts";

/** What a finished run shows, by paired intervals alone. */
export function ownFindings({ file: { review }, baselines, results, leads }: Required<OwnRun>): string[] {
  const { arms, goal } = review.setup;
  const units = new Units(review);
  const side = (difference: Estimate): number =>
    isClear(difference) ? Math.sign(difference.value) * (goal === "max" ? 1 : -1) : 0;
  const labels = results.map(({ method }) => STYLES[method].label);
  const [ahead, behind] = [1, -1].map((wanted) => labels.filter((_, at) => side(leads[at]) === wanted));
  const gainers = labels.filter((_, at) => side(results[at].overSingle) > 0);
  const single = quoted(arms[baselines.single.arm]);
  const [{ overSingle }] = results;
  const standing = [
    ...(ahead.length > 0 ? [`clearly better than ${listed(ahead)}`] : []),
    ...(behind.length > 0 ? [`clearly worse than ${listed(behind)}`] : []),
  ];
  return [
    overSingle.low === 0 && overSingle.high === 0
      ? `UCTS advises ${single}, the best single treatment, for every test person.`
      : `Against giving everyone ${single}, the best single treatment, UCTS ${units.effect(overSingle)}.`,
    gainers.length > 0
      ? `${listed(gainers)} clearly ${gainers.length > 1 ? "beat" : "beats"} ${single} for all.`
      : `No method clearly beats ${single} for all.`,
    standing.length > 0
      ? `UCTS is ${listed(standing)}.`
      : "The test cannot tell UCTS from any of the other methods.",
  ];
}
