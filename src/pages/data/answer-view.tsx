import { type ReactElement, useEffect, useRef } from "react";
import { download } from "../../charts/download.ts";
import { type AnsweredResult, type Result, useWork } from "../../state/data/work.ts";
import { useIsBusy } from "../../state/runner.ts";
import { Button } from "../../ui/button.tsx";
import { AdviceEvidence } from "./advice-evidence.tsx";
import { ArmsFigure } from "./arms-figure.tsx";
import { cautions } from "../../compute/data/words/cautions.ts";
import { conclusion, VERDICT_NAMES } from "../../compute/data/words/conclusion.ts";
import { DesignReading } from "./design-reading.tsx";
import { EffectsFigure } from "./effects-figure.tsx";
import { MethodCard } from "./method-cards.tsx";
import { Warnings } from "./notes.tsx";
import { OverlapFigure } from "./overlap-figure.tsx";
import { NextTest } from "./planner/next-test.tsx";
import { InfluenceCard, QuestionCard, Reply } from "./questions.tsx";
import { reportOf } from "./report.ts";
import { ScoringCard, withoutExtension } from "./scoring-card.tsx";
import { isOutOfDate } from "./work-bar.tsx";
import { useIsWorking } from "../../state/data/tasks.ts";

/** The verdict, then how the experiment was read, the cautions and the evidence. An open verdict has no evidence. */
export function AnswerView({ result }: { result: Result }): ReactElement {
  const { verdict, answer, question, influence, design, review, fileName } = result;
  const { headline, details } = conclusion(result);
  const isMapping = useIsBusy();
  const view = useRef<HTMLDivElement>(null);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // The button that had the focus has gone, and the answer is what to read next.
    if (document.activeElement === document.body) heading.current!.focus({ preventScroll: true });
  }, []);
  const reportButton = (
    <Button
      disabled={isMapping}
      onClick={() =>
        download(
          `${withoutExtension(fileName)}-report.html`,
          reportOf(view.current!, `Report on ${fileName}`),
        )
      }
    >
      Download the report
    </Button>
  );
  const assignment = (
    <div className="card">
      {design.overlap ? (
        <OverlapFigure overlap={design.overlap} arms={review.setup.arms} isEnough={!design.lacks} />
      ) : (
        <ArmsFigure review={review} />
      )}
    </div>
  );
  const settled = answer && verdict !== "cannot-tell" ? { ...result, answer } : undefined;
  return (
    <div ref={view} className="data-view">
      <Staleness isLegacy={result.isLegacy} />
      <div className="conclusion">
        <p className="verdict" data-verdict={verdict}>
          {VERDICT_NAMES[verdict]}
        </p>
        <h1 ref={heading} tabIndex={-1}>
          {headline}
        </h1>
        <p>{details.join(" ")}</p>
        <NextTest review={review} verdict={verdict} />
      </div>
      {question && !question.agree && <QuestionCard question={question} review={review} />}
      {settled && influence?.decides && <InfluenceCard influence={influence} main={result} review={review} />}
      <DesignReading result={result} />
      <Warnings texts={cautions(result, result.model.summary.warnings)} />
      {settled ? (
        <>
          <div className="pair">
            <div className="card">
              <EffectsFigure result={settled} />
            </div>
            {assignment}
          </div>
          <TakeAway result={settled} reportButton={reportButton} />
          {review.setup.features.length > 0 && <AdviceEvidence result={settled} />}
          <MethodCard result={result} />
        </>
      ) : (
        <>
          <div className="pair">
            {assignment}
            <MethodCard result={result} />
          </div>
          <div className="actions row" data-screen-only>
            <Button onClick={() => useWork.setState({ view: "setup" })}>Change the set-up</Button>
            {reportButton}
          </div>
        </>
      )}
    </div>
  );
}

function Staleness({ isLegacy }: Pick<Result, "isLegacy">): ReactElement | null {
  const outOfDate = useWork(isOutOfDate);
  const isWorking = useIsWorking();
  if (isLegacy) {
    return (
      <p className="warnings legacy">
        An earlier release worked out this answer. It took the experiment for a plain coin toss, and did not
        look for whole groups, changing shares or one person who decides it. <Reply>Analyse again</Reply>
      </p>
    );
  }
  const text = "The set-up has changed since this answer was worked out. Train again to bring it up to date.";
  // While the new answer is on its way, the progress bar says so and nothing need move.
  return <Warnings texts={outOfDate && !isWorking ? [text] : []} />;
}

function TakeAway({
  result,
  reportButton,
}: {
  result: AnsweredResult;
  reportButton: ReactElement;
}): ReactElement {
  const { model, verdict, fileName } = result;
  const doubt = verdict === "personalise" ? "" : " The advice was not shown to beat one treatment for all.";
  return (
    <ScoringCard
      title="Take it away"
      model={model}
      about={`Drop a file of new people here to get advice for each.${doubt}`}
    >
      {reportButton}
      <Button onClick={() => download(`${withoutExtension(fileName)}.uplift`, model.blob)}>
        Save the model
      </Button>
    </ScoringCard>
  );
}
