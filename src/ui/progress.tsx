import type { ReactElement } from "react";
import { Button } from "./button.tsx";

export type ProgressProps = {
  label: string;
  share: number;
  /** Stop while the work runs, and Resume after it. One button keeps the keyboard's place. */
  action: { label: string; run: () => void };
};

export function ProgressBar({ label, share, action }: ProgressProps): ReactElement {
  return (
    <div className="progress">
      <span aria-hidden="true">{label}</span>
      <progress value={share} aria-label={label} />
      <Button onClick={action.run}>{action.label}</Button>
    </div>
  );
}
