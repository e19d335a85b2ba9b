import { type ReactElement, useState } from "react";
import { Field, type FieldProps } from "./field.tsx";

export type WholeNumberProps = FieldProps<number> & { min: number; max: number };

/** A typed number. Text that is not yet a valid one stays in the box, and changes nothing. */
export function WholeNumber({ min, max, value, onChange, ...field }: WholeNumberProps): ReactElement {
  const [draft, setDraft] = useState<string>();
  return (
    <Field kind="number" {...field}>
      {(attributes) => (
        <input
          {...attributes}
          type="number"
          required
          min={min}
          max={max}
          value={draft ?? value}
          onBlur={() => setDraft(undefined)}
          onChange={({ target }) => {
            setDraft(target.validity.valid ? undefined : target.value);
            if (target.validity.valid) onChange(target.valueAsNumber);
            else if (target.value !== "") target.reportValidity();
          }}
        />
      )}
    </Field>
  );
}
