import { type ReactElement, useId } from "react";
import { controlAttributes, Field, FieldLabel, type FieldProps } from "./field.tsx";

export type ChoiceProps = FieldProps<string> & { choices: readonly { value: string; label: string }[] };

export function Select({ choices, value, onChange, ...rest }: ChoiceProps): ReactElement {
  const field = { ...rest, id: useId() };
  return (
    <Field kind="select" {...field}>
      <FieldLabel {...field} />
      <select {...controlAttributes(field)} value={value} onChange={(event) => onChange(event.target.value)}>
        {choices.map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </select>
    </Field>
  );
}
