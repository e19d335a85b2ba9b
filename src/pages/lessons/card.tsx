import { least } from "d3-array";
import { type ReactElement, useLayoutEffect, useState } from "react";
import { answering } from "../../state/playground/answers.ts";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Segments } from "../../ui/segments.tsx";
import { Slider } from "../../ui/slider.tsx";
import { GrowthButtons } from "../shared/inspector/growth-buttons.tsx";
import { stepAt } from "./address.ts";
import { plainText } from "./glossary.ts";
import { type Action, goalOf, type Measurement, settingsAt, type Step } from "./lesson.ts";
import { Prose } from "./term.tsx";
import { Runner } from "../../state/runner.ts";

export type CardRequest = { lesson: number; step: number; value: number; seed: number };

export const cardRunner = new Runner(
  answering(async (workers, request: CardRequest): Promise<Measurement<unknown>> => {
    const { value, seed } = request;
    const step = stepAt(request);
    const settings = settingsAt(step, value, seed);
    return { value, settings, result: await step.measure(workers, settings, value) };
  }),
);

/** One step: its words, its task, and under them its picture. It starts afresh for each step and sample. */
export function Card(props: CardRequest & { onValue: (value: number) => void }): ReactElement {
  const { lesson, step: index, value, seed, onValue } = props;
  useLayoutEffect(
    () => cardRunner.request({ lesson, step: index, value, seed }),
    [lesson, index, value, seed],
  );
  const { answer, status, progress, error } = cardRunner.use();
  const step = stepAt(props);
  const { claim, text, action, guess, Picture } = step;
  const measured = answer && stepAt(answer.request) === step ? answer.result : undefined;
  const goal = measured && goalOf(step, measured);

  const [done, setDone] = useState<Measurement<unknown>>();
  if (measured && measured.value === goal && measured.settings.seed === seed && done?.settings.seed !== seed)
    setDone(measured);
  const solved = done?.settings.seed === seed ? done : undefined;
  const finding = measured ? step.finding(measured) : "";
  const snap = (to: number): void => onValue(least(action.values, (each) => Math.abs(each - to))!);
  return (
    <>
      <section className="lesson-card panel" aria-labelledby="claim">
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
          <Notice action={{ label: "Try again", run: () => cardRunner.resume() }}>{error}</Notice>
        )}
        {measured && <Picture {...measured} finding={plainText(finding)} wanted={value} onValue={snap} />}
      </section>
    </>
  );
}

type ActionControlProps = { action: Action; value: number; goal?: number; onValue: (value: number) => void };

function ActionControl({ action, value, goal = 0, onValue }: ActionControlProps): ReactElement {
  const { label } = action;
  if (action.control === "slider")
    return <Slider {...{ label, value }} stops={action.values} format={action.format} onChange={onValue} />;
  if (action.control === "growth")
    return <GrowthButtons splits={Math.min(goal, value)} total={goal} onSplits={onValue} />;
  return <Segments {...{ label, value }} choices={action.options} onChange={onValue} />;
}

type GuessProps = NonNullable<Step["guess"]> & {
  /** The right option, once the task has shown it. */
  right?: number;
};

function Guess({ question, options, right }: GuessProps): ReactElement {
  const [guessed, setGuessed] = useState<number>();
  let reply = guessed === undefined ? "" : "Now try it, and see.";
  if (right !== undefined)
    reply = `${guessed === undefined ? "The answer" : guessed === right ? "You were right" : "Not quite. The answer"}: ${options[right].toLowerCase()}.`;
  return (
    <fieldset className="guess row">
      <legend>
        <b>Guess first.</b> {question}
      </legend>
      {options.map((option, at) => (
        <Button
          key={option}

          aria-pressed={at === guessed}
          onClick={() => setGuessed(at)}
        >
          {option}
        </Button>
      ))}
      <p role="status">{reply}</p>
    </fieldset>
  );
}
