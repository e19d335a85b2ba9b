import { type ReactElement, useId, useState } from "react";

export type AmountFieldProps = {
  /** Comes before the label for a screen reader, where the eye has a legend. */
  prefix?: string;
  label: string;
  /** What an empty field means. */
  placeholder: string;
  value: number | undefined;
  onChange: (value: number | undefined) => void;
};

/** A number that may be left empty. */
export function AmountField({ prefix, label, placeholder, value, onChange }: AmountFieldProps): ReactElement {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  return (
    <div className="field number">
      <label htmlFor={id}>
        {prefix && <span className="visually-hidden">{prefix} </span>}
        {label}
      </label>
      <input
        id={id}
        type="number"
        step="any"
        placeholder={placeholder}
        value={draft ?? value ?? ""}
        onBlur={() => setDraft(undefined)}
        onChange={({ target }) => {
          setDraft(target.value);
          onChange(Number.isFinite(target.valueAsNumber) ? target.valueAsNumber : undefined);
        }}
      />
    </div>
  );
}
