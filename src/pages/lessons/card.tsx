import { least } from "d3-array";
import { type ReactElement, useLayoutEffect, useState } from "react";
import { createAnswerJob } from "../../state/playground/answer-jobs.ts";
import { Notice } from "../../ui/notice.tsx";
import { ActionControl } from "./action-control.tsx";
import { stepAt } from "./address.ts";
import { plainText } from "./glossary.ts";
import { Guess } from "./guess.tsx";
import { goalOf, type Moment, settingsAt } from "./lesson.ts";
import { Prose } from "./term.tsx";

export type CardRequest = { lesson: number; step: number; value: number; seed: number };

export const cardJob = createAnswerJob(async (workers, request: CardRequest): Promise<Moment<unknown>> => {
  const { value, seed } = request;
  const step = stepAt(request);
  const settings = settingsAt(step, value, seed);
  return { value, settings, result: await step.measure(workers, settings, value) };
});

/** One step: its words, its task, and under them its picture. It starts afresh for each step and sample. */
export function Card({
  onValue,
  ...request
}: CardRequest & { onValue: (value: number) => void }): ReactElement {
  const { lesson, step: index, value, seed } = request;
  useLayoutEffect(() => cardJob.request({ lesson, step: index, value, seed }), [lesson, index, value, seed]);
  const { answer, status, progress, error } = cardJob.use();
  const step = stepAt(request);
  const { claim, text, action, guess, Picture } = step;
  const moment = answer && stepAt(answer.request) === step ? answer.result : undefined;
  const goal = moment && goalOf(step, moment);

  const [done, setDone] = useState<Moment<unknown>>();
  if (moment && moment.value === goal && moment.settings.seed === seed && done?.settings.seed !== seed)
    setDone(moment);
  const solved = done?.settings.seed === seed ? done : undefined;
  const finding = moment ? step.finding(moment) : "";
  const snap = (to: number): void => onValue(least(action.values, (each) => Math.abs(each - to))!);
  return (
    <>
      <section className="card" aria-labelledby="claim">
        <div className="card-words">
          <h1 id="claim" tabIndex={-1}>
            {claim}
          </h1>
          <p>
            <Prose text={text} />
          </p>
        </div>
        <div className="card-task">
          {guess && <Guess {...guess} right={solved && guess.answer(solved)} />}
          <p className="task" data-done={solved && ""}>
            <b>{solved ? "✓ Done." : "Try it."}</b> <Prose text={action.task} />
          </p>
          <ActionControl {...{ action, value, goal, onValue }} />
        </div>
        <p className="finding" aria-live="polite">
          <Prose text={finding} />
        </p>
      </section>
      <section
        className="lesson-picture"
        aria-label="Picture"
        data-waiting={status === "running" ? "" : undefined}
      >
        <progress value={progress} aria-label="Computing" />
        {status === "failed" && (
          <Notice action={{ label: "Try again", run: () => cardJob.resume() }}>{error}</Notice>
        )}
        {moment && <Picture {...moment} finding={plainText(finding)} wanted={value} onValue={snap} />}
      </section>
    </>
  );
}
