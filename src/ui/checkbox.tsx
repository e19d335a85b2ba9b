import type { ReactElement } from "react";
import { Field, type FieldProps } from "./field.tsx";

export function Checkbox({ value, onChange, ...field }: FieldProps<boolean>): ReactElement {
  return (
    <Field kind="checkbox" {...field}>
      {(attributes) => (
        <input
          {...attributes}
          type="checkbox"
          checked={value}
          onChange={(event) => onChange(event.target.checked)}
        />
      )}
    </Field>
  );
}
