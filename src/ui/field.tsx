import { type ReactElement, type ReactNode, useId } from "react";

type Description = {
  label: string;
  /** The paper's name, shown after the plain words. */
  term?: string;
  /** One sentence on what the control does. */
  help?: string;
  /** Why it has no effect just now. This disables it. */
  idle?: string | false;
};

/** What every labelled control takes. */
export type FieldProps<T> = Description & { value: T; onChange: (value: T) => void };

type Props = Description & {
  kind: "checkbox" | "select" | "slider" | "number" | "text";
  /** Draws the control, with the attributes that tie it to its label and help. */
  children: (attributes: { id: string; disabled: boolean; "aria-describedby"?: string }) => ReactNode;
};

export function Field({ kind, label, term, help, idle, children }: Props): ReactElement {
  const id = useId();
  const helpId = help || idle ? `${id}-help` : undefined;
  const input = children({ id, disabled: Boolean(idle), "aria-describedby": helpId });
  return (
    <div className={`field ${kind}${idle ? " idle" : ""}`}>
      <label htmlFor={id}>
        {kind === "checkbox" && input}
        {label}
        {term && <span className="term"> ({term})</span>}
      </label>
      {kind !== "checkbox" && input}
      {helpId && (
        <p className="help" id={helpId}>
          {help} {idle && <strong>{idle}</strong>}
        </p>
      )}
    </div>
  );
}
