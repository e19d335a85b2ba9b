import { type ReactElement, useEffect, useRef } from "react";
import { download } from "../../charts/download.ts";
import { type Result, useWork } from "../../state/data/work.ts";
import { AdviceMapFigure } from "./advice-map-figure.tsx";
import { BudgetFigure } from "./budget-figure.tsx";
import { cautions } from "./cautions.ts";
import { MethodCard, ScoresCard } from "./method-cards.tsx";
import { DecilesFigure, ImportanceFigure } from "./model-figures.tsx";
import { Warnings } from "./notes.tsx";
import { reportOf } from "./report.ts";
import { RuleCard } from "./rule-card.tsx";
import { ScoringCard, withoutExtension } from "./scoring-card.tsx";
import { conclusion } from "./words.ts";
import { isOutOfDate } from "./work-bar.tsx";
import { useIsBusy } from "../../state/runner.ts";

export function AnswerView({ result }: { result: Result }): ReactElement {
  const { answer, review, model, fileName, isSimulated } = result;
  const { headline, detail } = conclusion(answer, review);
  const outOfDate = useWork(isOutOfDate);
  const isMapping = useIsBusy();
  const view = useRef<HTMLDivElement>(null);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // The button that had the focus has gone, and the answer is what to read next.
    if (document.activeElement === document.body) heading.current!.focus({ preventScroll: true });
  }, []);
  const stem = withoutExtension(fileName);
  return (
    <div ref={view} className="data-view">
      <Warnings
        texts={
          outOfDate
            ? ["The set-up has changed since this answer was worked out. Train again to bring it up to date."]
            : []
        }
      />
      <div className="conclusion">
        <h1 ref={heading} tabIndex={-1}>
          {headline}
        </h1>
        <p>
          {detail}{" "}
          <span className="muted">
            Measured only on {isSimulated && "simulated "}people that the models never saw.
          </span>
        </p>
      </div>
      <Warnings texts={cautions(result)} />
      <ScoringCard
        title="Take it away"
        model={model}
        about={`Drop a file of new people here to get advice for each.${answer.foundGain ? "" : " The advice was not shown to beat one treatment for all."}`}
      >
        <button
          className="button"
          type="button"
          disabled={isMapping}
          onClick={() => download(`${stem}-report.html`, reportOf(view.current!, `Report on ${fileName}`))}
        >
          Download the report
        </button>
        <button className="button" type="button" onClick={() => download(`${stem}.uplift`, model.blob)}>
          Save the model
        </button>
      </ScoringCard>
      <div className="pair">
        <div className="card">
          <BudgetFigure result={result} />
        </div>
        <div className="card">
          <DecilesFigure result={result} />
        </div>
      </div>
      {!answer.foundGain && (
        <p className="muted">
          As no gain was found, the differences between people in the rule, the features and the map below may
          be noise.
        </p>
      )}
      <div className="pair">
        <div className="stack">
          <RuleCard result={result} />
          <div className="card">
            <ImportanceFigure result={result} />
          </div>
        </div>
        <div className="card map-card">
          <AdviceMapFigure result={result} />
        </div>
      </div>
      <div className="pair">
        <ScoresCard result={result} />
        <MethodCard result={result} />
      </div>
    </div>
  );
}
