import type { ReactElement } from "react";
import type { AnsweredResult } from "../../state/data/work.ts";
import { AdviceMapFigure } from "./advice-map-figure.tsx";
import { BudgetFigure } from "./budget-figure.tsx";
import { clearWords } from "../../compute/data/words/conclusion.ts";
import { ScoresCard } from "./method-cards.tsx";
import { DecilesFigure, ImportanceFigure, MembersFigure } from "./model-figures.tsx";
import { QiniFigure } from "./qini-figure.tsx";
import { RuleCard } from "./rule-card.tsx";

/** What the advice is worth on held-out people, and what it rests on. */
export function AdviceEvidence({ result }: { result: AnsweredResult }): ReactElement {
  const { ranking } = result.answer;
  const { members } = result.model.summary;
  const deciles = (
    <div className="card">
      <DecilesFigure result={result} />
    </div>
  );
  return (
    <>
      <div className="pair">
        <div className="card">
          <BudgetFigure result={result} />
        </div>
        {ranking ? (
          <div className="card">
            <QiniFigure result={result} ranking={ranking} />
          </div>
        ) : (
          deciles
        )}
      </div>
      <div className="pair">
        {ranking && deciles}
        <div className="stack">
          <ScoresCard result={result} />
          {members && (
            <div className="card">
              <MembersFigure members={members} />
            </div>
          )}
        </div>
      </div>
      {result.verdict !== "personalise" && (
        <p className="muted">
          As no gain was found, the differences between people in the rule, the features and the map below may
          be noise. {clearWords(result)}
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
    </>
  );
}
