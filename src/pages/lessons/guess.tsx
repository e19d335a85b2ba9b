import { type ReactElement, useState } from "react";
import type { Step } from "./lesson.ts";

export type GuessProps = NonNullable<Step["guess"]> & {
  /** The right option, once the task has shown it. */
  right?: number;
};

export function Guess({ question, options, right }: GuessProps): ReactElement {
  const [guessed, setGuessed] = useState<number>();
  let verdict = guessed === undefined ? "" : "Now try it, and see.";
  if (right !== undefined)
    verdict = `${guessed === undefined ? "The answer" : guessed === right ? "You were right" : "Not quite. The answer"}: ${options[right].toLowerCase()}.`;
  return (
    <fieldset className="guess">
      <legend>
        <b>Guess first.</b> {question}
      </legend>
      {options.map((option, at) => (
        <button
          key={option}
          className="button"
          type="button"
          aria-pressed={at === guessed}
          onClick={() => setGuessed(at)}
        >
          {option}
        </button>
      ))}
      <p role="status">{verdict}</p>
    </fieldset>
  );
}
