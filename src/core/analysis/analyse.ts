import { largestAt, mean } from "../arrays.ts";
import type { MethodName } from "../methods/catalogue.ts";
import type { Model } from "../methods/model.ts";
import type { Progress } from "../types.ts";
import type { Answer } from "./answer.ts";
import type { Final, Jobs } from "./jobs.ts";
import type { Plan } from "./plan.ts";
import type { Candidate, Recipe } from "./train.ts";

/** Does one job, here or in a worker. */
export type JobRunner = <Kind extends keyof Jobs>(
  kind: Kind,
  input: Jobs[Kind]["input"],
  progress: Progress,
) => Promise<Jobs[Kind]["output"]>;

/** `Trained` is the form that the runner gives the final model in: a worker sends it as a file. */
export type Analysis<Trained = Model> = Omit<Final, "model"> & {
  model: Trained;
  answer: Answer;
  leafShares: number[];
  plan: Plan;
};

/** About how long each job takes, against the others. */
const EFFORT: Record<keyof Jobs, number> = { tune: 1, assess: 1.2, finalise: 1.5, conclude: 0.2 };

/**
 * Tunes every method inside each fold's training rows, picks a method and a single arm there, and lets
 * the held-out rows judge them. It does no heavy work itself, and its result does not depend on `run`.
 */
export async function analyse(
  plan: Plan,
  methods: MethodName[],
  run: JobRunner,
  progress: Progress = () => {},
): Promise<Analysis> {
  const total =
    plan.folds * methods.length * (EFFORT.tune + EFFORT.assess) + EFFORT.finalise + EFFORT.conclude;
  let done = 0;
  const job = async <Kind extends keyof Jobs>(
    kind: Kind,
    input: Jobs[Kind]["input"],
  ): Promise<Jobs[Kind]["output"]> => {
    let reported = 0;
    const advance: Progress = (share) => {
      if (share <= reported) return;
      done += (share - reported) * EFFORT[kind];
      reported = share;
      progress(Math.min(1, done / total));
    };
    const output = await run(kind, input, advance);
    advance(1);
    return output;
  };

  const tuned = await Promise.all(
    Array.from({ length: plan.folds }, (_, fold) =>
      Promise.all(methods.map((method) => job("tune", { fold, method }))),
    ),
  );
  const [final, ...folds] = await Promise.all([
    job("finalise", finalRecipe(tuned)),
    ...tuned.map(async (candidates, fold) => {
      const chosen = largestAt(candidates.map(({ worth }) => worth));
      const assessments = await Promise.all(
        candidates.map((recipe, index) => job("assess", { fold, recipe, withRule: index === chosen })),
      );
      return { candidates, assessments, chosen, singleArm: candidates[0].singleArm };
    }),
  ]);
  // With one fold, show the very rule that was scored.
  const rule = plan.folds === 1 ? folds[0].assessments[folds[0].chosen].simple!.rule : final.rule;
  return { ...final, rule, plan, ...(await job("conclude", { folds, rule })) };
}

/** The method that validated best over all folds, with its median `minSplit`. */
function finalRecipe(folds: Candidate[][]): Recipe {
  const byMethod = folds[0].map((_, index) => folds.map((candidates) => candidates[index]));
  const winners =
    byMethod[largestAt(byMethod.map((candidates) => mean(candidates.map(({ worth }) => worth))))];
  const { method, minSplit } = winners.toSorted((a, b) => (a.minSplit ?? 0) - (b.minSplit ?? 0))[
    winners.length >> 1
  ];
  return { method, minSplit };
}
