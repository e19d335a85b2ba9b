import type { ReactElement } from "react";
import { BLANK_ARM } from "../../core/analysis/setup/people.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import { LIMITS } from "../../core/table/read/limits.ts";
import type { Goal } from "../../core/types.ts";
import { choose } from "../../state/data/files.ts";
import { useWork } from "../../state/data/work.ts";
import { Select } from "../../ui/select.tsx";
import type { ColumnPreview } from "../../workers/data-messages.ts";
import { AmountField } from "./amount-field.tsx";
import { ArmsFigure } from "./arms-figure.tsx";

const GOALS = [
  { value: "max", label: "Higher is better" },
  { value: "min", label: "Lower is better" },
];

/** The current value is always among the choices, even where nothing fits. */
function choicesOf(names: string[], current: string): { value: string; label: string }[] {
  return (names.includes(current) ? names : [current, ...names]).map((value) => ({
    value,
    label: value || "none found",
  }));
}

export function RolesCard({ review, columns }: { review: Review; columns: ColumnPreview[] }): ReactElement {
  const choices = useWork((work) => work.choices);
  const { treatment, response, control, goal, arms } = review.setup;
  const armColumns = columns
    .filter(({ distinct }) => distinct >= 2 && distinct <= LIMITS.arms)
    .map(({ name }) => name);
  const responses = columns
    .filter(({ name, kind }) => kind !== "text" && name !== treatment)
    .map(({ name }) => name);
  const controls = new Set(review.hasBlanks ? [...arms, BLANK_ARM] : arms);
  const costs = new Map(choices.costs);
  return (
    <section className="card">
      <h2>The experiment</h2>
      <div className="roles">
        <Select
          label="Treatment column"
          choices={choicesOf(armColumns, treatment)}
          value={treatment}
          onChange={(name) =>
            choose({ treatment: name, control: undefined, costs: undefined, shares: undefined })
          }
        />
        <Select
          label="Control"
          choices={choicesOf([...controls].toSorted(), control)}
          value={control}
          onChange={(arm) => choose({ control: arm })}
        />
        <Select
          label="Response column"
          choices={choicesOf(responses, response)}
          value={response}
          onChange={(name) => choose({ treatment, response: name, goal: undefined, cap: undefined })}
        />
        <Select
          label="Goal"
          choices={GOALS}
          value={goal}
          onChange={(value) => choose({ goal: value as Goal })}
        />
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
