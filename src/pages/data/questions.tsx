/** What only the user can settle: when a column was measured, and whether to cap the response. */
import type { ReactElement, ReactNode } from "react";
import type { Review } from "../../core/analysis/setup/review.ts";
import type { Summary } from "../../core/analysis/verdict.ts";
import { choose, chooseTiming, type Timing } from "../../state/data/files.ts";
import { useIsWorking } from "../../state/data/tasks.ts";
import { startTraining } from "../../state/data/training.ts";
import { type Result, useWork } from "../../state/data/work.ts";
import { Button } from "../../ui/button.tsx";
import { Segments } from "../../ui/segments.tsx";
import { effectWords, summaryWords, whetherBefore } from "../../compute/data/words/conclusion.ts";
import { quoted } from "../../compute/data/words/phrases.ts";
import { listed, showCount } from "../../core/format.ts";

const TIMINGS = [
  { value: "before", label: "Yes" },
  { value: "after", label: "No" },
  { value: "open", label: "Not sure" },
];

type Question = NonNullable<Result["question"]>;

/** Changes the set-up and analyses again, in one click. */
export function Reply({ change, children }: { change?: () => void; children: ReactNode }): ReactElement {
  const isWorking = useIsWorking();
  const isUnread = useWork(({ review }) => !review);
  const reply = (): void => {
    change?.();
    void startTraining();
  };
  return (
    <Button disabled={isWorking || isUnread} onClick={reply} data-screen-only>
      {children}
    </Button>
  );
}

/** Asks before training, of every column that differs between the treatments. */
export function OpenColumns({ review }: { review: Review }): ReactElement | null {
  const { features, after = [] } = useWork((work) => work.choices);
  const ticks = new Map(features);
  const columns = review.concerns.filter(({ kind }) => kind === "imbalance").map(({ column }) => column);
  if (columns.length === 0) return null;
  const timingOf = (name: string): Timing =>
    after.includes(name) || ticks.get(name) === false ? "after" : ticks.has(name) ? "before" : "open";
  return (
    <section className="card asking">
      <header>
        <h2>
          {columns.length > 1 ? `${columns.length} columns differ` : `${quoted(columns[0])} differs`} between
          the treatments
        </h2>
        {columns.length > 1 && (
          <Button onClick={() => chooseTiming(columns, "before")}>All were known before</Button>
        )}
      </header>
      <p className="small muted">
        What came before the treatment must be adjusted for, and what came after must not be. If you are not
        sure, train anyway: both answers are worked out.
      </p>
      <div className="open-columns">
        {columns.map((name) => (
          <div key={name} className="row">
            <span aria-hidden>{whetherBefore([name], review)}</span>
            <Segments
              label={whetherBefore([name], review)}
              choices={TIMINGS}
              value={timingOf(name)}
              onChange={(timing) => chooseTiming([name], timing as Timing)}
            />
          </div>
        ))}
      </div>
    </section>
  );
}

type BranchProps = { title: string; headline?: string; details: string[]; children?: ReactNode };

function Branch({ title, headline, details, children }: BranchProps): ReactElement {
  return (
    <div className="branch">
      <h3>{title}</h3>
      <div>
        <strong>{headline}</strong>
        {details.map((text) => (
          <p key={text}>{text}</p>
        ))}
      </div>
      {children}
    </div>
  );
}

/** The question on which the verdict hangs, beside the answer that each reply leads to. */
export function QuestionCard({ question, review }: { question: Question; review: Review }): ReactElement {
  const { columns, before, after } = question;
  const it = columns.length > 1 ? "they" : "it";
  const { openColumns } = review;
  return (
    <section className="card asking">
      <h2>{whetherBefore(columns, review)}</h2>
      <div className="pair">
        <Branch title="If yes, like is compared with like" {...summaryWords(before, review)}>
          <div className="row actions" data-screen-only>
            <Reply change={() => chooseTiming(columns, "before")}>Yes, {it} came before</Reply>
            {openColumns.length > columns.length && (
              <Reply change={() => chooseTiming(openColumns, "before")}>
                So did all {openColumns.length} that differ
              </Reply>
            )}
          </div>
        </Branch>
        <Branch title={`If no, ${it} must be left out`} {...summaryWords(after, review)}>
          <Reply change={() => chooseTiming(columns, "after")}>No, {it} came after</Reply>
        </Branch>
      </div>
    </section>
  );
}

/** The same choice, where both replies lead to one answer. */
export function QuietQuestion({
  question: { columns },
  review,
}: {
  question: Question;
  review: Review;
}): ReactElement {
  const [differs, it] = columns.length > 1 ? ["differ", "they"] : ["differs", "it"];
  return (
    <li>
      {listed(columns.map(quoted))} {differs} between the treatments, but the answer is the same whether {it}{" "}
      came before or after, and the effects’ intervals hold both. {whetherBefore(columns, review)} If so, the
      advice could use it. <Reply change={() => chooseTiming(columns, "before")}>Yes, {it} came before</Reply>{" "}
      <Reply change={() => chooseTiming(columns, "after")}>No, {it} came after</Reply>
    </li>
  );
}

export type InfluenceCardProps = {
  influence: NonNullable<Result["influence"]>;
  main: Summary;
  review: Review;
};

/** The rows that decide the answer, and the answer both ways. */
export function InfluenceCard({ influence, main, review }: InfluenceCardProps): ReactElement {
  const { rows, cap, capped, effectsWithout } = influence;
  const [who, them] =
    rows.length > 1 ? [`${rows.length} people decide`, "them"] : ["One person decides", "this person"];
  const shown = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: 6 });
  const quotes = rows.map(
    ({ row, arm, response }) => `${shown(response)} in row ${showCount(row)} (given ${quoted(arm)})`,
  );
  return (
    <section className="card asking">
      <h2>{who} this answer</h2>
      <p>
        {quoted(review.setup.response)} is {listed(quotes)}, counting from the first row of data. Correct any
        value that is wrong.
        {capped &&
          " If such values are real but rare, a cap keeps them from drowning the rest. Nothing is capped unless you ask."}
      </p>
      <div className="pair">
        <Branch title="As it stands" {...summaryWords(main, review)} />
        {capped && cap !== undefined ? (
          <Branch
            title={`If anything above ${shown(cap)} counts as ${shown(cap)}`}
            {...summaryWords(capped, review)}
          >
            <Reply change={() => choose({ cap })}>Cap at {shown(cap)}</Reply>
          </Branch>
        ) : (
          <Branch title={`Without ${them}`} details={effectWords({ effects: effectsWithout }, review)} />
        )}
      </div>
    </section>
  );
}
