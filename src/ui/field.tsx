import type { ReactElement, ReactNode } from "react";

/** What every labelled control takes. */
export type FieldProps<T> = {
  label: string;
  /** The paper's name, shown after the plain words. */
  term?: string;
  /** One sentence on what the control does. */
  help?: string;
  /** Why it has no effect just now. This disables it. */
  idle?: string | false;
  value: T;
  onChange: (value: T) => void;
};

type Described = Pick<FieldProps<never>, "label" | "term" | "help" | "idle"> & { id: string };

export function Field({
  kind,
  id,
  help,
  idle,
  children,
}: Described & { kind: string; children: ReactNode }): ReactElement {
  return (
    <div className={`field ${kind}${idle ? " idle" : ""}`}>
      {children}
      {(help || idle) && (
        <p className="help" id={`${id}-help`}>
          {help} {idle && <strong>{idle}</strong>}
        </p>
      )}
    </div>
  );
}

export function FieldLabel({ id, label, term }: Described): ReactElement {
  return (
    <label htmlFor={id}>
      {label}
      {term && <span className="term"> ({term})</span>}
    </label>
  );
}

export function controlAttributes({ id, help, idle }: Described): {
  id: string;
  disabled: boolean;
  "aria-describedby"?: string;
} {
  return { id, disabled: Boolean(idle), "aria-describedby": help || idle ? `${id}-help` : undefined };
}
