import type { ReactElement } from "react";
import type { Review } from "../../core/analysis/setup/review.ts";
import { choose } from "../../state/data/files.ts";
import { useWork } from "../../state/data/work.ts";
import type { ColumnPreview } from "../../workers/data-messages.ts";
import { RoleSelects } from "../shared/role-selects.tsx";
import { AmountField } from "./amount-field.tsx";
import { ArmsFigure } from "./arms-figure.tsx";

export function RolesCard({ review, columns }: { review: Review; columns: ColumnPreview[] }): ReactElement {
  const choices = useWork((work) => work.choices);
  const { treatment, response, arms } = review.setup;
  const costs = new Map(choices.costs);
  return (
    <section className="card">
      <h2>The experiment</h2>
      <div className="roles">
        <RoleSelects {...{ review, columns, choose }} />
      </div>
      {review.arms.length > 0 && <ArmsFigure review={review} />}
      {arms.length > 1 && (
        <fieldset className="amounts">
          <legend>
            Cost per person{" "}
            <span className="muted">
              in units of {response}
              {review.isYesNo && ", where one yes is worth 1"}
            </span>
          </legend>
          {arms.map((arm) => (
            <AmountField
              key={`${treatment} ${arm}`}
              prefix="Cost of"
              label={arm}
              placeholder="0"
              value={costs.get(arm)}
              onChange={(cost) => choose({ costs: [...costs.set(arm, cost ?? 0)] })}
            />
          ))}
        </fieldset>
      )}
    </section>
  );
}
