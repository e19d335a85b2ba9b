import { sum } from "d3-array";
import { euros } from "../../../charts/format.ts";
import { leavesAfter, MOST_SPLITS_SHOWN } from "../../../compute/teaching/tree-outline.ts";
import { largestAt } from "../../../core/arrays.ts";
import { treeSpec } from "../../../state/playground/workers.ts";
import { type Settings, steps } from "../../../state/settings/settings.ts";
import { cutNear } from "../../shared/inspector/split-view.tsx";
import { type Lesson, step } from "../lesson.ts";
import { peakOf, splitPicture, splitSlider } from "../pictures/split-picture.tsx";
import { measureTree, type OneTree, TreePicture } from "../pictures/tree-picture.tsx";
import { AGE, ARMS, VISITS } from "../shop.ts";

const TREE: Partial<Settings> = { perArm: 2000, minSplit: 160, mtry: 2, forest: "cts", ctsAlpha: 0.1 };
const RIGHT_OF_ROOT = 2;
const MIDDLE_AGE = 50;
const FIRST_SPLITS = 4;
/** Both cards draw their gains on one scale, to be compared. */
const GainPicture = splitPicture({ curves: ["gain"], scaleTo: 4 });

const worth = step({
  claim: "A split is worth the better decisions it allows",
  text: "Aim at the decision itself. A [split] cuts the customers in two, and each side gets whichever [treatment] has the higher average there. The split’s [gain] is what that earns per customer, beyond the best single treatment for all of them.",
  action: splitSlider("Drag the split to where the gain is highest.", VISITS, 32),
  goal: peakOf,
  settings: () => ({ ...TREE, inside: "split", cut: VISITS.name }),
  measure: (workers, settings) => workers.ask("nodeGains", treeSpec(settings), 0, 0),
  finding({ result, value }) {
    const { left, right, gain } = cutNear(result, value);
    const [first, second] = [left, right].map(({ estimates }) => ARMS[largestAt(estimates)].toLowerCase());
    return `With ${first} on the left and ${second} on the right, this split gains ${euros(gain)} per customer.`;
  },
  Picture: GainPicture,
  async holds(at) {
    const { cuts, best } = (await at(32)).result;
    const { left, right, trueGain } = cuts[best];
    return {
      "the best split treats its sides differently": largestAt(left.estimates) !== largestAt(right.estimates),
      "it truly gains most of what any split could":
        trueGain > 0.75 * Math.max(...cuts.map((cut) => cut.trueGain)),
    };
  },
});

const worthless = step({
  claim: "A split that changes no decision is worth nothing",
  text: "Now take only the frequent visitors. The young ones spend far more than the old, so a [model] of spending would be eager to [split] them by age. But full price is best on both sides. Knowing their age changes nothing that the shop does, so what little gain shows is chance.",
  action: splitSlider(`Split them at age ${MIDDLE_AGE}.`, AGE, 30),
  goal: MIDDLE_AGE,
  // A side with under min_split people would repeat its parent's averages, and show a gain that is not there.
  settings: () => ({ ...TREE, minSplit: 20, inside: "split", cut: AGE.name, node: RIGHT_OF_ROOT }),
  measure: (workers, settings) => workers.ask("nodeGains", treeSpec(settings), RIGHT_OF_ROOT, 1),
  finding({ result, value }) {
    const { left, right, gain, trueGain } = cutNear(result, value);
    return `At full price the younger spend ${euros(left.estimates[0], 0)} and the older ${euros(right.estimates[0], 0)}. The split’s gain is ${euros(gain)} here, and ${euros(trueGain)} in truth.`;
  },
  Picture: GainPicture,
  async holds(at) {
    const { result } = await at(MIDDLE_AGE);
    const { left, right, gain, trueGain } = cutNear(result, MIDDLE_AGE);
    const [condition] = result.node.conditions;
    return {
      "these are the frequent visitors": condition.feature === 0 && "left" in condition && !condition.left,
      "the young spend far more": left.estimates[0] > right.estimates[0] + 5,
      "full price is best on both sides": [left, right].every(({ estimates }) => largestAt(estimates) === 0),
      "the true gain is under a cent": Math.abs(trueGain) < 0.01,
      "little gain shows": Math.abs(gain) < 0.5,
      "no other age gains a euro": result.cuts[result.best].gain < 1,
    };
  },
});

/** The true gain of the advice after some splits, over the best single treatment. */
function gainAfter({ outline }: OneTree, splits: number): number {
  const value = sum(leavesAfter(outline, splits), ({ share, arms, advice }) => share * arms[advice].truth);
  return value - Math.max(...outline.nodes[0].arms.map(({ truth }) => truth));
}

const growth = step<OneTree>({
  claim: "A tree splits again and again, but the first splits earn most",
  text: "A [tree] takes the best [split], then does the same inside each side, until the groups are too small. Each final group is a [leaf], and gets the treatment with the higher average there. This way of growing trees is called [CTS].",
  action: {
    control: "growth",
    task: "Press Play, or step, until the tree is grown.",
    label: "Splits",
    values: steps(0, MOST_SPLITS_SHOWN, 1),
    start: 0,
  },
  goal: ({ result }) => result.outline.splitsShown,
  settings: () => ({ ...TREE, inside: "tree" }),
  measure: measureTree,
  finding({ result, value }) {
    const { length } = leavesAfter(result.outline, value);
    if (length === 1) return "With no split yet, everyone gets the same treatment.";
    const early =
      value > FIRST_SPLITS
        ? ` The first ${FIRST_SPLITS} splits alone gained ${euros(gainAfter(result, FIRST_SPLITS))}.`
        : "";
    return `With ${length} leaves, the tree’s advice truly gains ${euros(gainAfter(result, value))} per customer.${early}`;
  },
  Picture: ({ result, settings, value }) => (
    <TreePicture {...{ result, settings }} title="The tree" splits={value} brief />
  ),
  async holds(at) {
    const { result } = await at(0);
    return {
      "the first splits earn most":
        gainAfter(result, FIRST_SPLITS) > 0.8 * gainAfter(result, MOST_SPLITS_SHOWN),
    };
  },
});

export default { title: "What a split is worth", steps: [worth, worthless, growth] } satisfies Lesson;
