/** The order of an analysis's jobs. It does no heavy work itself, so the page can run it and send the jobs to workers. */

import { mean } from "../arrays.ts";
import type { MethodName } from "../methods/catalogue.ts";
import type { Model } from "../methods/model.ts";
import type { Progress } from "../types.ts";
import type { Answer, Assessment } from "./answer.ts";
import type { Importance } from "./importance.ts";
import type { AnalysisJob, Final, Outputs } from "./jobs.ts";
import type { Plan } from "./plan.ts";
import type { DesignSummary } from "./prepare.ts";
import type { Outline } from "./readings.ts";
import type { SimpleRule } from "../methods/simple-rule.ts";
import type { Setup } from "./setup/setup.ts";
import { type Conclusion, conclusionOf } from "./verdict.ts";

/** `Trained` is the form that the final model comes in: a worker sends it as a file. */
export type Analysis<Trained = Model> = Conclusion & {
  /** As given, or as guessed. */
  setup: Omit<Setup, "arms">;
  /** Trained on everyone who could be compared. It carries its small model and the rule. */
  model: Trained;
  design: DesignSummary;
  plan: Plan;
  /** Absent where nothing can be compared. */
  answer?: Answer;
  /** The share of people whose own interval makes their advice clear, where the method gives intervals. */
  clearShare?: number;
  importance: Importance[];
  /** A rule that can be followed by hand, and the share of the people in each of its leaves. */
  rule: SimpleRule;
  leafShares: number[];
};

/** Jobs that can run at once, and about what share of the whole time they take. */
export type JobBatch = { jobs: AnalysisJob[]; share: number };

/** Yields batches of jobs, and is sent their outputs in the same order. `methods[0]` advises, and the rest are scored beside it. */
export function* analysisSteps(
  outline: Outline,
  methods: MethodName[],
): Generator<JobBatch, Analysis, unknown[]> {
  const { readings, plan, design } = outline;
  const [method] = methods;
  const others = (["before", "capped"] as const).filter((name) => readings[name]?.folds);
  const crossFits = [
    ...methods.map((each) => ["main", each] as const),
    ...others.map((name) => [name, method] as const),
  ].map(([reading, each], place) =>
    Array.from({ length: readings[reading]!.folds }, (_, fold): AnalysisJob => ({
      kind: "assess",
      reading,
      input: { fold, method: each, withRule: place === 0 },
    })),
  );
  const trained = yield {
    jobs: [{ kind: "finalise", reading: "main", input: { method } }, ...crossFits.flat()],
    share: 0.93,
  };
  const [final, ...assessments] = trained as [Final, ...Assessment[]];
  const advice = crossFits.map(({ length }) => assessments.splice(0, length));

  // With one fold, show the very rule that was scored.
  const rule = readings.main.folds === 1 ? advice[0][0].simple!.rule : final.rule;
  const jobs: AnalysisJob[] = [
    { kind: "apply", reading: "main", input: { rule } },
    ...others.map((reading, at): AnalysisJob => ({
      kind: "compare",
      reading,
      input: { advice: advice[methods.length + at], best: readings[reading]!.comparison.best },
    })),
  ];
  if (!design.lacks)
    jobs.push({
      kind: "conclude",
      reading: "main",
      input: { byMethod: advice.slice(0, methods.length), comparison: readings.main.comparison },
    });
  const [leafShares, ...scored] = (yield { jobs, share: 0.06 }) as [number[], ...unknown[]];
  const answer = scored[others.length] as Answer | undefined;
  const gains = { main: answer?.gain, ...Object.fromEntries(others.map((name, at) => [name, scored[at]])) };

  const input = { model: final.model, rule, kept: answer?.kept };
  const [{ model }] = (yield { jobs: [{ kind: "attach", reading: "main", input }], share: 0.01 }) as [
    Outputs["attach"],
  ];

  const { arms: _, ...setup } = outline.review.setup;
  return { setup, ...conclusionOf(outline, gains), ...final, model, rule, leafShares, answer, design, plan };
}

/** Follows the progress of a batch whose jobs each report their own. `done` is the share of the batches before it. */
export function batchProgress({ jobs, share }: JobBatch, done: number, onProgress: Progress): Progress[] {
  const shares = jobs.map(() => 0);
  return jobs.map((_, at) => (own) => {
    if (own <= shares[at]) return;
    shares[at] = own;
    onProgress(Math.min(1, done + share * mean(shares)));
  });
}

/** Runs an analysis whose jobs are done elsewhere. The result does not depend on the order in which they end. */
export async function runAnalysis(
  outline: Outline,
  methods: MethodName[],
  run: (job: AnalysisJob, progress: Progress) => Promise<unknown>,
  onProgress: Progress = () => {},
): Promise<Analysis> {
  const steps = analysisSteps(outline, methods);
  let step = steps.next([]);
  for (let done = 0; !step.done;) {
    const batch = step.value;
    const reports = batchProgress(batch, done, onProgress);
    step = steps.next(
      await Promise.all(batch.jobs.map((job, at) => run(job, reports[at]).finally(() => reports[at](1)))),
    );
    done += batch.share;
  }
  return step.value;
}
