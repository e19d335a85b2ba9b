import { rollup } from "d3-array";
import { percentWithMargin, withMargin } from "../../charts/format.ts";
import { METHOD_STYLES } from "../../charts/palette.ts";
import { isForestSettings, scenarioOf } from "../../compute/simulation/specs.ts";
import { growingRows } from "../../core/forest/variants.ts";
import { counted, listed, marginOf, percent, showCount } from "../../core/format.ts";
import { armSizes } from "../../core/scenarios/sample.ts";
import { around } from "../../core/scoring/intervals.ts";
import type { Estimate } from "../../core/types.ts";
import type { MethodId, SimulationSpec } from "../../state/playground/simulation-spec.ts";
import { gainScaleOf, methodIds, overSamples, type Repeats } from "../../state/playground/simulation.ts";
import { SETTINGS } from "../../state/settings/setting-table.ts";
import { fullLabel } from "../../state/settings/view-settings.ts";

/** A margin of more than half the whole possible gain says nothing about a share of it. */
const WIDEST_MARGIN = 0.5;

type Finding = { claim: string; detail: string };

/** The sentence above the maps, and a line that backs it. */
export function findingOf(repeats: Repeats, linked: boolean): Finding {
  return stumpFinding(repeats.simulation, linked) ?? resultFinding(repeats);
}

/** Set when `minSplit` is above every arm's size. Unless the forests are `linked`, CTS has a slider of its own. */
function stumpFinding({ sample, methods }: SimulationSpec, linked: boolean): Finding | undefined {
  const largestArm = Math.max(
    ...armSizes(scenarioOf(sample.population).arms.length, sample.perArm, sample.controlShare),
  );
  const stumps = methods
    .flatMap(({ id, settings }) =>
      isForestSettings(settings) && !settings.centre
        ? { id, most: growingRows(largestArm, settings), minSplit: settings.minSplit }
        : [],
    )
    .filter(({ most, minSplit }) => minSplit > most);
  if (stumps.length === 0) return undefined;
  const whose = stumps.length === 1 ? `${METHOD_STYLES[stumps[0].id].label} tree` : "tree";
  const mostBySlider = rollup(
    stumps,
    (sharing) => Math.min(...sharing.map(({ most }) => most)),
    ({ id }) => fullLabel(SETTINGS[id === "cts" && !linked ? "ctsMinSplit" : "minSplit"]),
  );
  const changes = [...mostBySlider].map(([slider, most]) => `“${slider}” to ${showCount(most)} or less`);
  return {
    claim: `No ${whose} could split, so it gives everyone the same advice.`,
    detail: `Lower ${listed(changes)}, or raise “People per treatment”.`,
  };
}

/** Each method's share of the possible gain, and whether the samples are too few for the margins to mean anything. */
export function methodShares(repeats: Repeats): { shares: Map<MethodId, Estimate>; tooFew: boolean } {
  const { shareOfGain } = gainScaleOf(repeats.truth);
  const shares = new Map(
    shareOfGain &&
      methodIds(repeats).map((id) => [
        id,
        overSamples(repeats, (sample) => shareOfGain(sample[id].people.value)),
      ]),
  );
  return { shares, tooFew: [...shares.values()].some((share) => marginOf(share) > WIDEST_MARGIN) };
}

function resultFinding(repeats: Repeats): Finding {
  const { length } = repeats.samples;
  const { shareOfGain, optimal, fixed } = gainScaleOf(repeats.truth);
  const basis =
    length > 1
      ? `Over ${counted(length, "simulated sample")}, with 95% margins.`
      : "One simulated sample, so no margins.";
  if (!shareOfGain) {
    const excess = (id: MethodId): string =>
      withMargin(
        overSamples(repeats, (sample) => sample[id].people.promised - sample[id].people.value),
        optimal / 200,
      );
    return {
      claim: "There is nothing to gain: no rule beats giving everyone the same treatment.",
      detail: `Promised minus delivered, per person: CTS ${excess("cts")}, UCTS ${excess("ucts")}. ${basis}`,
    };
  }

  const lead = overSamples(repeats, ({ ucts, cts }) => ucts.people.value - cts.people.value);
  const [first, second]: MethodId[] = lead.value >= 0 ? ["ucts", "cts"] : ["cts", "ucts"];
  const { shares, tooFew } = methodShares(repeats);
  const share = (id: MethodId): string =>
    tooFew ? percent(shares.get(id)!.value) : percentWithMargin(shares.get(id)!);
  const [ahead, behind] = [first, second].map((id) => METHOD_STYLES[id].label);
  const clear = length > 1 && (lead.low > 0 || lead.high < 0);
  const undecided = tooFew ? "Too few samples to tell" : "Too close to call";
  const verdict = length === 1 ? "On this sample" : clear ? `${ahead} earns more` : undecided;
  const caution = tooFew
    ? `${counted(length, "simulated sample")} are too few for 95% margins on the shares: raise “Repeated samples”.`
    : basis;
  const others = methodIds(repeats)
    .slice(2)
    .map((id) => ` ${METHOD_STYLES[id].label} takes ${share(id)}.`);
  return {
    claim: `${verdict}: ${clear ? "it" : ahead} takes ${share(first)} of the possible gain, ${behind} ${share(second)}.`,
    detail:
      `${ahead} leads by ${withMargin(around(Math.abs(lead.value), marginOf(lead)), (optimal - fixed) / 30)} per person on the same samples. ` +
      `The possible gain, over one treatment for all, is ${+(optimal - fixed).toPrecision(3)}.${others.join("")} ${caution}`,
  };
}
