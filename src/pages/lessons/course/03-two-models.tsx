import type { ReactElement } from "react";
import { euros } from "../../../charts/format.ts";
import { cellEffects } from "../../../charts/map-layers.ts";
import type { RuleMap } from "../../../compute/simulation/results.ts";
import type { Truth } from "../../../compute/simulation/simulator.ts";
import { mean, spread } from "../../../core/arrays.ts";
import { percent } from "../../../core/format.ts";
import type { Workers } from "../../../state/playground/workers.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { choice, type Lesson, rangeOf, slider, step } from "../lesson.ts";
import {
  adviceShading,
  ShopMap,
  type ShopMapProps,
  spendingShading,
  upliftShading,
} from "../pictures/shop-map.tsx";

const STRENGTHS = [0.1, 0.2, 0.5, 1];

type TwoModels = {
  truth: Truth;
  map: RuleMap;
  /** The share of the true differences between customers that each model explains, and that their difference does. */
  explained: number[];
  upliftExplained: number;
  /** Mean distances, in euros. */
  upliftError: number;
  upliftSize: number;
  wrong: number;
};

function explainedShare(estimate: Float32Array, truth: Float32Array): number {
  return 1 - mean(estimate.map((value, cell) => (value - truth[cell]) ** 2)) / spread(truth) ** 2;
}

async function measure(workers: Workers, settings: Settings): Promise<TwoModels> {
  const [truth, separate] = await Promise.all([
    workers.truth(settings),
    workers.evaluate(settings, "sma-rf"),
  ]);
  const [map, real] = [separate.map!, truth.map!];
  const [uplift, trueUplift] = [map, real].map((each) => cellEffects(each, 1));
  return {
    truth,
    map,
    explained: map.response.map((spent, arm) => explainedShare(spent, real.response[arm])),
    upliftExplained: explainedShare(uplift, trueUplift),
    upliftError: mean(uplift.map((value, cell) => Math.abs(value - trueUplift[cell]))),
    upliftSize: mean(trueUplift.map(Math.abs)),
    wrong: mean(map.best.map((arm, cell) => +(arm !== real.best[cell]))),
  };
}

type ModelMapsProps = Omit<ShopMapProps, "description"> & { result: TwoModels; finding: string };

/** The two models, and a third map of what follows from them. */
function ModelMaps({ result, finding, ...third }: ModelMapsProps): ReactElement {
  return (
    <div className="picture-row maps last-first">
      {["Model of spending at full price", "Model of spending with the discount"].map((title, arm) => (
        <ShopMap
          key={title}
          name={`model-${arm + 1}`}
          title={title}
          subtitle={`Explains ${percent(result.explained[arm])} of the true pattern`}
          description={`It explains ${percent(result.explained[arm])} of the true pattern. ${finding}`}
          shading={spendingShading(result.map, arm)}
        />
      ))}
      <ShopMap {...third} description={finding} boundary={result.truth.boundary} />
    </div>
  );
}

const subtract = step({
  claim: "The obvious way: two models, then subtract",
  text: "A real shop has no true maps, only its experiment. So it fits one [model] of spending to the customers who paid full price, and another to those who got the discount. Their difference estimates the [uplift], or [CATE]. This is the separate model approach, or [T-learner], and where uplift is large it works.",
  action: choice("Compare their difference with the truth.", "Uplift map", [
    "The models’ difference",
    "The true uplift",
  ]),
  goal: 1,
  settings: () => ({ rivals: ["sma-rf"], view: "effect" }),
  measure,
  finding: ({ result }) =>
    `The difference explains ${percent(result.upliftExplained)} of the true pattern of uplift.`,
  Picture: ({ result, value, finding }) => (
    <ModelMaps
      {...{ result, finding }}
      name="difference"
      title={value === 0 ? "The second minus the first" : "The true uplift"}
      subtitle="Dashed: where the true uplift is zero"
      shading={upliftShading(value === 0 ? result.map : result.truth.map!, 20)}
    />
  ),
  holds: async (at) => ({
    "the difference explains most of the uplift": (await at(0)).result.upliftExplained > 0.7,
  }),
});

const smallUplift = step({
  claim: "Two good models can make one bad decision",
  text: "Real offers move spending only a little. Each [model] is rewarded for getting spending right, and errors of a few euros hardly hurt its score. But the decision rests on their difference, and there the same errors swamp the [uplift]. So judge a method by its decisions.",
  action: slider("Make the discount as weak as it goes.", "Strength of the discount", STRENGTHS, 1, percent),
  goal: STRENGTHS[0],
  settings: (effect) => ({ effect, rivals: ["sma-rf"] }),
  measure,
  guess: {
    question: "With a weak discount, how many customers get the wrong treatment?",
    options: ["Under 10%", "10 to 20%", "Over 20%"],
    answer: ({ result }) => rangeOf(result.wrong, 0.1, 0.2),
  },
  finding: ({ result }) =>
    `The typical uplift is ${euros(result.upliftSize, 1)}, and the typical error in it ${euros(result.upliftError, 1)}. So ${percent(result.wrong)} of customers get the wrong treatment.`,
  Picture: ({ result, finding }) => (
    <ModelMaps
      {...{ result, finding }}
      name="decision"
      title={`Their decision: wrong for ${percent(result.wrong)}`}
      subtitle="The discount is right only in the dashed corner"
      shading={adviceShading(result.map)}
    />
  ),
  async holds(at) {
    const { result } = await at(STRENGTHS[0]);
    return {
      "both models explain over four fifths of the pattern": result.explained.every((share) => share > 0.8),
      "the error is larger than the uplift": result.upliftError > result.upliftSize,
      "over a fifth get the wrong treatment": result.wrong > 0.2,
    };
  },
});

export default {
  title: "Two good models",
  terms: ["T-learner"],
  steps: [subtract, smallUplift],
} satisfies Lesson;
