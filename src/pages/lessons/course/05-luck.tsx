import { euros } from "../../../charts/format.ts";
import { mean } from "../../../core/arrays.ts";
import { fixed } from "../../../core/format.ts";
import { treeSpec } from "../../../state/playground/workers.ts";
import { cutNear } from "../../shared/inspector/split-view.tsx";
import { type Lesson, rangeOf, slider, step } from "../lesson.ts";
import { promised, PromiseStrips } from "../pictures/promise-strips.tsx";
import { peakOf, splitPicture, splitSlider } from "../pictures/split-picture.tsx";
import { averageEuros, promisesOver, VISITS } from "../shop.ts";

const GROUP_SIZES = [10, 20, 40, 80, 160, 320];

const luckySplit = step({
  claim: "Search long enough and you find luck",
  text: "Now the discount does nothing at all, so the true [gain] of every [split] is zero. Yet averages wobble by chance, and the search tries hundreds of splits and keeps the highest. [Fresh|fresh] customers, who had no part in the search, have wobbles of their own.",
  action: splitSlider("Find the split that looks best to those who choose it.", VISITS, 20),
  goal: peakOf,
  settings: () => ({ effect: 0, minSplit: 20, mtry: 2, inside: "split", cut: VISITS.name }),
  measure: (workers, settings) => workers.ask("nodeGains", treeSpec(settings), 0, 0),
  finding({ result, value }) {
    const { gain, freshGain, trueGain } = cutNear(result, value);
    return `This split promises ${euros(gain)} per customer. Fresh customers say ${euros(freshGain)}, and the truth is ${euros(trueGain)}.`;
  },
  Picture: splitPicture(),
  async holds(at) {
    const { cuts, best } = (await at(20)).result;
    return {
      "no split truly gains": cuts.every(({ trueGain }) => Math.abs(trueGain) < 1e-9),
      "the best split promises a gain": cuts[best].gain > 0.01,
    };
  },
});

const longerSearch = step({
  claim: "The longer the search, the larger the false promise",
  text: "The discount still does nothing. A [tree] repeats the search inside every group, until the groups are smaller than [min_split]. Each [leaf] then advises the treatment that happened to do better there, and the same customers vouch for it. We ran the whole experiment many times.",
  action: slider(
    "Let the tree split down to the smallest groups.",
    "Smallest group (min_split)",
    GROUP_SIZES,
    GROUP_SIZES.at(-1)!,
    String,
  ),
  goal: GROUP_SIZES[0],
  settings: (minSplit) => ({ effect: 0, minSplit, mtry: 2, ntree: 1, repeats: 50 }),
  measure: promisesOver,
  guess: {
    question: "With the smallest groups, how often will the tree promise over €2 per customer?",
    options: ["Rarely", "About half the time", "Nearly always"],
    answer: ({ result }) => rangeOf(mean(result.map(({ reused }) => +(reused > 2))), 0.25, 0.75),
  },
  finding: ({ result }) =>
    `With about ${fixed(mean(result.map(({ leaves }) => leaves)), 0)} leaves, a tree promises ${averageEuros(promised(result, "reused"))} per customer on average. It delivers nothing.`,
  Picture: ({ result, finding }) => <PromiseStrips runs={result} fillings={["reused"]} finding={finding} />,
  async holds(at) {
    const average = async (minSplit: number): Promise<number> =>
      mean(promised((await at(minSplit)).result, "reused"));
    const [large, middle, small] = [await average(320), await average(20), await average(10)];
    return {
      "on average the promise grows as the groups shrink": 0 < large && large < middle && middle < small,
    };
  },
});

export default { title: "Finding luck", steps: [luckySplit, longerSearch] } satisfies Lesson;
