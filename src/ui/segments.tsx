import { type ReactElement, useId } from "react";
import type { ChoiceProps } from "./select.tsx";

/** A few choices side by side, as radio buttons. */
export function Segments<T extends string | number>(props: ChoiceProps<T>): ReactElement {
  const { label, choices, value, onChange } = props;
  const name = useId();
  return (
    <div className="segments" role="radiogroup" aria-label={label}>
      {choices.map((choice) => (
        <label key={choice.value}>
          <input
            className="covering-input"
            type="radio"
            name={name}
            checked={choice.value === value}
            onChange={() => onChange(choice.value)}
          />
          {choice.label}
        </label>
      ))}
    </div>
  );
}
