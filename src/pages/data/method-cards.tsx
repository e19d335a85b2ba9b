import type { ReactElement } from "react";
import { METHOD_STYLES } from "../../charts/palette.ts";
import type { Evidence } from "../../compute/data/file-analysis.ts";
import type { AnsweredResult, Result } from "../../state/data/work.ts";
import type { ModelSummary } from "../../workers/data-messages.ts";
import { Units } from "../../compute/data/words/units.ts";
import { people, quoted } from "../../compute/data/words/phrases.ts";
import { percent } from "../../core/format.ts";

export function ScoresCard({ result }: { result: AnsweredResult }): ReactElement {
  const { answer, review, best, isLegacy } = result;
  const units = new Units(review);
  const rows = [
    [
      `${isLegacy ? "Chosen method" : METHOD_STYLES[answer.methods[0].method].label} (the advice)`,
      answer.value,
      answer.gain,
    ] as const,
    ...answer.methods
      .slice(isLegacy ? 0 : 1)
      .map(({ method, value, gain }) => [METHOD_STYLES[method].label, value, gain] as const),
    ["Simple rule", answer.simple.value, answer.simple.gain] as const,
    ...answer.arms.map(
      ({ value }, arm) => [`${quoted(review.setup.arms[arm])} for all`, value, undefined] as const,
    ),
  ];
  return (
    <section className="card">
      <h2>Every way of deciding, on held-out people</h2>
      <table className="scores">
        <thead>
          <tr>
            <th scope="col">Way</th>
            <th scope="col">{units.levelAxis}</th>
            <th scope="col">Against {isLegacy ? "the best single" : `${quoted(best)} for all`}</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(([label, value, gain]) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>{units.level(value)}</td>
              <td>{gain && units.change(gain)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="small muted">
        ± is the 95% interval; {review.setup.goal === "max" ? "higher" : "lower"} is better. Picking the best
        row here would flatter it, so the method that advises was fixed without these people.
      </p>
    </section>
  );
}

export function modelWords({ settings }: ModelSummary): string {
  if (settings.method === "distilled") return `A small model of at most ${settings.learner.leaves} leaves`;
  const { label } = METHOD_STYLES[settings.method];
  if ("learner" in settings) {
    const own = Object.entries(settings.learner).map(
      ([name, value]) => `${name} ${typeof value === "number" ? +value.toPrecision(3) : value}`,
    );
    return own.length > 0 ? `${label} (${own.join(", ")})` : label;
  }
  return `${label} with ${settings.ntree} trees and a smallest group (min_split) of ${settings.minSplit}`;
}

export function MethodCard({ result }: { result: Result }): ReactElement {
  const { review, design, fileName, notes, answer } = result;
  const { setup, concerns } = review;
  const costs = Object.entries(setup.costs).map(([arm, cost]) => `${quoted(arm)} ${cost}`);
  const leftOut = [...new Set(concerns.map(({ column }) => column))].filter(
    (column) => !setup.features.includes(column),
  );
  return (
    <section className="card">
      <h2>How this was worked out</h2>
      <ul className="facts">
        <li>
          {people(design.people)} from {fileName}. Treatment {quoted(setup.treatment)}, control{" "}
          {quoted(setup.control)}, response {quoted(setup.response)}.
          {costs.length > 0 && ` Costs: ${costs.join(", ")}.`}
        </li>
        <li>
          Features: {setup.features.join(", ") || "none"}.
          {leftOut.length > 0 && ` Left out: ${leftOut.join(", ")}.`}
        </li>
        {answer && result.verdict !== "cannot-tell" && <ScoringFacts result={{ ...result, answer }} />}
        {notes.length > 0 && <li data-report-only>{notes.map(({ text }) => text).join(" ")}</li>}
      </ul>
      {answer && result.verdict !== "cannot-tell" && <Parts folds={answer.folds} />}
    </section>
  );
}

function ScoringFacts({
  result: { answer, plan, model, design, isLegacy },
}: {
  result: AnsweredResult;
}): ReactElement {
  return (
    <>
      <li>
        {plan.folds > 1
          ? `Cross-fitting: each of ${plan.folds} parts was held out in turn, and intervals are widened as far as the parts’ models disagree.`
          : `${people(answer.heldOutCount)} were held out, drawn at random from each treatment.`}{" "}
        Each model was tuned and trained on the other people alone.
        {design.clusters && " A group is never on both sides, and the intervals are cluster-robust."}
      </li>
      {!isLegacy && (
        <li>
          Effects and gains are doubly robust estimates: what the features predict of the response is taken
          out first, which narrows the intervals.
        </li>
      )}
      <li>
        The advice that you see and download comes from one model, trained on everyone:{" "}
        {modelWords(model.summary)}.
      </li>
    </>
  );
}

function Parts({ folds }: Pick<Evidence, "folds">): ReactElement {
  return (
    <details>
      <summary>What was trained for each held-out part</summary>
      <table className="parts">
        <thead>
          <tr>
            <th scope="col">Part</th>
            <th scope="col">Method</th>
            <th scope="col">What it settled on</th>
          </tr>
        </thead>
        <tbody>
          {folds.map(({ method, minSplit, members }, fold) => (
            <tr key={fold}>
              <th scope="row">{fold + 1}</th>
              <td>{METHOD_STYLES[method].label}</td>
              <td>
                {members
                  ? members.map(({ label, weight }) => `${label} ${percent(weight)}`).join(", ")
                  : minSplit && `min_split ${minSplit}`}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}
