import { euros } from "../../../charts/format.ts";
import { cellEffects } from "../../../charts/map-layers.ts";
import type { RuleMap } from "../../../compute/simulation/results.ts";
import type { Learner } from "../../../compute/teaching/learners.ts";
import { mean } from "../../../core/arrays.ts";
import { percent } from "../../../core/format.ts";
import { simulationOf } from "../../../state/playground/simulation-spec.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { choice, type Lesson, slider, type Step, step } from "../lesson.ts";
import { ShopMap, upliftShading } from "../pictures/shop-map.tsx";

const LABELS: Partial<Record<Learner, string>> = {
  "s-learner": "S-learner",
  "sma-rf": "T-learner",
  "x-learner": "X-learner",
  "r-learner": "R-learner",
  "causal-forest": "Causal forest",
};

const NO_EFFECT = { perArm: 500, effect: 0 };
const NOISY = { perArm: 500 };
const CLEAR = { perArm: 500, effect: 3, noise: 0.2 };

/** `errors` are each learner's root mean squared distance from the true uplift. */
type Contest = { truth: RuleMap; maps: RuleMap[]; errors: number[] };

/** The parts of a card on which two learners map the same shop's uplift. */
function contest(
  pair: [Learner, Learner],
  world: (value: number) => Partial<Settings>,
): Pick<Step<Contest>, "settings" | "measure" | "finding" | "Picture"> {
  const labels = pair.map((learner) => LABELS[learner]!);
  return {
    settings: (value) => ({
      ...world(value),
      view: "effect",
      rivals: pair.filter((learner) => learner !== "s-learner"),
    }),
    async measure(workers, settings) {
      const { sample } = simulationOf(settings);
      const [truth, ...maps] = await Promise.all(
        (["truth", ...pair] as const).map((learner) => workers.ask("learnerMap", sample, learner)),
      );
      const real = cellEffects(truth, 1);
      const errors = maps.map((map) =>
        Math.sqrt(mean(cellEffects(map, 1).map((uplift, cell) => (uplift - real[cell]) ** 2))),
      );
      return { truth, maps, errors };
    },
    finding: ({ result: { errors } }) =>
      `Typical error in the [CATE]: ${labels.map((label, at) => `${label} ${euros(errors[at], 1)}`).join(", ")}.`,
    Picture({ result: { truth, maps, errors }, settings, finding }) {
      const limit = 20 * Math.max(0.5, settings.effect);
      return (
        <div className="picture-row maps last-first">
          {maps.map((map, at) => (
            <ShopMap
              key={pair[at]}
              name={`${pair[at]}-map`}
              title={labels[at]}
              subtitle={`Typical error ${euros(errors[at], 1)}`}
              description={finding}
              shading={upliftShading(map, limit)}
            />
          ))}
          <ShopMap
            name="truth-map"
            title="The true uplift"
            subtitle="Known only in a simulation"
            description={finding}
            shading={upliftShading(truth, limit)}
          />
        </div>
      );
    },
  };
}

const oneOrTwo = step<Contest>({
  claim: "One model shrinks the uplift, and two models add noise",
  text: "The [S-learner] fits a single [model], with the discount as one more feature. It can ignore that feature, which is right when the discount does nothing. The [T-learner] fits two, whose errors do not cancel, but nothing holds a large [uplift] back. Both use random forests here.",
  action: choice("Make the discount strong.", "The discount", [
    "Does nothing",
    "Is strong, with little noise",
  ]),
  goal: 1,
  ...contest(["s-learner", "sma-rf"], (value) => [NO_EFFECT, CLEAR][value]),
  async holds(at) {
    const [[sNone, tNone], [sClear, tClear]] = [(await at(0)).result.errors, (await at(1)).result.errors];
    return { "with no effect, S wins": sNone < tNone, "with a strong one, T wins": tClear < sClear };
  },
});

const fewTreated = step<Contest>({
  claim: "With few treated, borrow from the many",
  text: "A cautious shop gives few customers a weak discount, so the T-learner’s second model has little to learn from. The [X-learner] asks the full-price model what each of them would have spent, and learns from the differences. It blends that with the reverse, by the [propensity]. Ours uses boosted trees.",
  action: slider(
    "Give the discount to as few as you can.",
    "Customers at full price",
    [0.5, 0.7, 0.8, 0.9],
    0.5,
    percent,
  ),
  goal: 0.9,
  ...contest(["sma-rf", "x-learner"], (share) => ({
    effect: 0.2,
    controlShare: share === 0.5 ? null : share,
  })),
  async holds(at) {
    const [t, x] = (await at(0.9)).result.errors;
    return { "X wins": x < t };
  },
});

const direct = step<Contest>({
  claim: "No learner wins in every world",
  text: "The [R-learner] and the [causal forest] first subtract what a customer would spend on average, and model only the [uplift]. The forest averages many [honest] trees, which is steady in noise but blurs a sharp pattern. Our R-learner boosts, and keeps sharpening. So choose on [held-out] customers.",
  action: choice("Make the signal clear.", "The shop", ["Small and noisy", "Strong discount, little noise"]),
  goal: 1,
  ...contest(["r-learner", "causal-forest"], (value) => [NOISY, CLEAR][value]),
  async holds(at) {
    const [[rNoisy, forestNoisy], [rClear, forestClear]] = [
      (await at(0)).result.errors,
      (await at(1)).result.errors,
    ];
    return {
      "in noise, the forest wins": forestNoisy < rNoisy,
      "with a clear signal, R wins": rClear < forestClear,
    };
  },
});

export default {
  title: "Five ways to learn uplift",
  terms: ["S-learner", "X-learner", "R-learner", "causal forest"],
  steps: [oneOrTwo, fewTreated, direct],
} satisfies Lesson;
