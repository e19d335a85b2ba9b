import { type ReactElement, useId } from "react";
import { controlAttributes, Field, type FieldProps } from "./field.tsx";

export function Checkbox({ value, onChange, ...rest }: FieldProps<boolean>): ReactElement {
  const field = { ...rest, id: useId() };
  return (
    <Field kind="checkbox" {...field}>
      <label>
        <input
          {...controlAttributes(field)}
          type="checkbox"
          checked={value}
          onChange={(event) => onChange(event.target.checked)}
        />
        {field.label}
      </label>
    </Field>
  );
}
