import { type ReactElement, useId } from "react";
import { controlAttributes, Field, FieldLabel, type FieldProps } from "./field.tsx";

export type ChoiceProps<T> = FieldProps<T> & { choices: readonly { value: T; label: string }[] };

export function Select<T extends string | number>(props: ChoiceProps<T>): ReactElement {
  const { choices, value, onChange, ...rest } = props;
  const field = { ...rest, id: useId() };
  return (
    <Field kind="select" {...field}>
      <FieldLabel {...field} />
      <select
        {...controlAttributes(field)}
        value={value}
        onChange={({ target }) => onChange(choices[target.selectedIndex].value)}
      >
        {choices.map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </select>
    </Field>
  );
}
