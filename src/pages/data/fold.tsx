import { type ReactElement, type ReactNode, useState } from "react";

export type FoldProps = { summary: string; startsOpen: boolean; children: ReactNode };

/** Holds controls that most people never need. It starts open where one of them has been used. */
export function Fold({ summary, startsOpen, children }: FoldProps): ReactElement {
  const [open] = useState(startsOpen);
  return (
    <details open={open}>
      <summary>{summary}</summary>
      {children}
    </details>
  );
}
