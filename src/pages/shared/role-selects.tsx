import type { ReactElement } from "react";
import { BLANK_ARM } from "../../core/analysis/setup/people.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import type { Choices } from "../../core/analysis/setup/setup.ts";
import { LIMITS } from "../../core/table/read/limits.ts";
import type { Goal } from "../../core/types.ts";
import { Select } from "../../ui/select.tsx";
import type { ColumnPreview } from "../../workers/data-messages.ts";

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

export type RoleSelectsProps = {
  review: Review;
  columns: ColumnPreview[];
  choose: (changes: Choices) => void;
};

/** The treatment, the control, the response and the goal. */
export function RoleSelects({ review, columns, choose }: RoleSelectsProps): ReactElement {
  const { treatment, response, control, goal, arms } = review.setup;
  const armColumns = columns
    .filter(({ distinct }) => distinct >= 2 && distinct <= LIMITS.arms)
    .map(({ name }) => name);
  const responses = columns
    .filter(({ name, kind }) => kind !== "text" && name !== treatment)
    .map(({ name }) => name);
  const controls = new Set(review.hasBlanks ? [...arms, BLANK_ARM] : arms);
  return (
    <>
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
    </>
  );
}
