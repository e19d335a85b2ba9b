import type { ReactElement } from "react";
import { choose, chooseTiming } from "../../state/data/files.ts";
import type { Result } from "../../state/data/work.ts";
import { QuietQuestion, Reply } from "./questions.tsx";
import { quoted, typeset } from "../../compute/data/words/phrases.ts";
import { listed } from "../../core/format.ts";

/** How the experiment was read, with a way to take back what the user has said. */
export function DesignReading({ result }: { result: Result }): ReactElement {
  const { warnings, review, design, question, verdict } = result;
  const { setup, concerns, openColumns } = review;
  const isCoinToss = !design.clusters && !design.overlap && verdict !== "cannot-tell";
  const replied = concerns
    .filter(({ kind, column }) => kind === "imbalance" && !openColumns.includes(column) && !result.isLegacy)
    .map(({ column }) => column);
  const outcomes = warnings.flatMap(({ kind, column }) =>
    kind === "left-out" && !openColumns.includes(column!) ? column! : [],
  );
  const reply = (isBefore: boolean): ReactElement | false => {
    const columns = replied.filter((name) => setup.features.includes(name) === isBefore);
    return (
      columns.length > 0 && (
        <li>
          As you said, {listed(columns.map(quoted))} {columns.length > 1 ? "are" : "is"}{" "}
          {isBefore
            ? "taken as known before the treatment, and adjusted for"
            : "left out, as not known before the treatment"}
          . <Reply change={() => chooseTiming(columns, "open")}>Take that back</Reply>
        </li>
      )
    );
  };
  const items = warnings.filter(({ kind }) => kind === "reading");
  if (!isCoinToss && items.length + replied.length + outcomes.length === 0) return <></>;
  return (
    <section className="design-reading">
      <h2>How the experiment was read</h2>
      <ul className="facts">
        {isCoinToss && (
          <li>As a plain coin toss: each person got a treatment at random, with the same chances for all.</li>
        )}
        {reply(true)}
        {reply(false)}
        {items.map(({ message, column }) => (
          <li key={message}>
            {typeset(message)}{" "}
            {setup.cap !== undefined && column === setup.response && (
              <Reply change={() => choose({ cap: undefined })}>Take the cap off</Reply>
            )}
          </li>
        ))}
        {outcomes.length > 0 && (
          <li>
            {listed(outcomes.map(quoted))}{" "}
            {outcomes.length > 1 ? "look like outcomes, and are" : "looks like an outcome, and is"} left out.
            Whatever was known before the treatment can be ticked in the set-up.
          </li>
        )}
        {question?.agree && <QuietQuestion question={question} review={review} />}
      </ul>
    </section>
  );
}
