import type { ReactElement } from "react";
import { armLegend, Legend } from "../../charts/legend.tsx";
import { leavesOf } from "../../core/methods/simple-rule.ts";
import type { AnsweredResult } from "../../state/data/work.ts";
import { Units } from "../../compute/data/words/units.ts";
import { percent } from "../../core/format.ts";
import { leafWords } from "./feature-words.ts";

export function RuleCard({ result }: { result: AnsweredResult }): ReactElement {
  const { rule, leafShares, answer, review, plan } = result;
  const units = new Units(review);
  const legend = armLegend(review.setup.arms, "");
  const leaves = leavesOf(rule);
  return (
    <section className="card">
      <h2>A rule that a colleague can follow</h2>
      <table className="rule">
        <thead>
          <tr>
            <th scope="col">Who</th>
            <th scope="col">Give</th>
            <th scope="col">People</th>
          </tr>
        </thead>
        <tbody>
          {leaves.map((leaf, at) => (
            <tr key={at}>
              <td>{leafWords(leaf, result)}</td>
              <td>
                <Legend items={[legend[leaf.arm]]} />
              </td>
              <td>{leafShares[at] < 0.005 ? "<1%" : percent(leafShares[at])}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p>
        On held-out people, {plan.folds > 1 ? "a rule made in this way" : "this rule"} gives{" "}
        <strong>{units.level(answer.simple.value)}</strong>: {units.change(answer.simple.gain)} {units.per}{" "}
        over the best single treatment, against {units.change(answer.gain)} for the full model.
      </p>
      {leaves.length > 1 && (
        <p className="small muted">
          A missing value counts as the highest, as yes, or as none of the labels.
        </p>
      )}
    </section>
  );
}
