import type { ReactElement } from "react";
import { Field, type FieldProps } from "./field.tsx";

export type ChoiceProps<T> = FieldProps<T> & { choices: readonly { value: T; label: string }[] };

export function Select<T extends string | number>(props: ChoiceProps<T>): ReactElement {
  const { choices, value, onChange, ...field } = props;

  return (
    <Field kind="select" {...field}>
      {(attributes) => (
        <select
          {...attributes}
          value={value}
          onChange={({ target }) => onChange(choices[target.selectedIndex].value)}
        >
          {choices.map((choice) => (
            <option key={choice.value} value={choice.value}>
              {choice.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}
