import type { ReactElement } from "react";
import { listed } from "../../charts/format.ts";
import { METHODS } from "../../charts/palette.ts";
import type { Result } from "../../state/data/work.ts";
import type { ModelSummary } from "../../workers/data-messages.ts";
import { ArmsFigure } from "./arms-figure.tsx";
import { Units } from "./units.ts";
import { people, quoted, singleArms } from "./words.ts";

export function ScoresCard({ result: { answer, review } }: { result: Result }): ReactElement {
  const units = new Units(review);
  const rows = [
    ["Chosen method", answer.value, answer.gain] as const,
    ...answer.methods.map(({ method, value, gain }) => [METHODS[method].label, value, gain] as const),
    ["Simple rule", answer.simple.value, answer.simple.gain] as const,
    ["Best single treatment", answer.single, undefined] as const,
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
            <th scope="col">Against the best single</th>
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
        row here would flatter it, so the answer uses the method that was chosen without these people.
        {singleArms(answer).length > 1 &&
          " The treatments are so close that the best single one differed from part to part, so it can score below each of them."}
      </p>
    </section>
  );
}

export function modelWords({ settings }: ModelSummary): string {
  const { label } = METHODS[settings.method];
  if ("learner" in settings)
    return `${label} (${Object.entries(settings.learner)
      .map(([name, value]) => `${name} ${typeof value === "number" ? +value.toPrecision(3) : value}`)
      .join(", ")})`;
  return `${label} with ${settings.ntree} trees and a smallest group (min_split) of ${settings.minSplit}`;
}

export function MethodCard({ result }: { result: Result }): ReactElement {
  const { answer, review, plan, rowCount, model, fileName, notes } = result;
  const { setup, concerns } = review;
  const choices = answer.folds.map(
    ({ method, minSplit }) => METHODS[method].label + (minSplit ? ` ${minSplit}` : ""),
  );
  const costs = Object.entries(setup.costs).map(([arm, cost]) => `${quoted(arm)} ${cost}`);
  const leftOut = [...new Set(concerns.map(({ column }) => column))].filter(
    (column) => !setup.features.includes(column),
  );
  return (
    <section className="card">
      <h2>How this was worked out</h2>
      <ul className="facts">
        <li>
          {people(rowCount)} from {fileName}. Treatment {quoted(setup.treatment)}, control{" "}
          {quoted(setup.control)}, response {quoted(setup.response)}.
          {costs.length > 0 && ` Costs: ${costs.join(", ")}.`} It is taken on trust that treatments were given
          at random.
        </li>
        <li>
          Features: {setup.features.join(", ")}.
          {leftOut.length > 0 && ` Left out as unfit: ${leftOut.join(", ")}.`}
        </li>
        <li>
          {plan.folds > 1
            ? `Cross-fitting: each of ${plan.folds} equal parts was held out in turn, and intervals are widened as far as the parts’ models disagree.`
            : `${people(answer.heldOutCount)} were held out, drawn at random from each treatment.`}{" "}
          The method, its min_split and the best single treatment were chosen on the other people alone:{" "}
          {listed(choices, "and")}.
        </li>
        <li>
          The map, the features and your downloads use {modelWords(model.summary)}, trained on everyone.
        </li>
        {notes.length > 0 && <li data-report-only>{notes.map(({ text }) => text).join(" ")}</li>}
      </ul>
      <ArmsFigure review={review} />
    </section>
  );
}
