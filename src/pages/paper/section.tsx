import type { ReactElement, ReactNode } from "react";
import { missingCells } from "../../compute/paper/stored.ts";
import type { Cell, Outcome } from "../../compute/paper/simulation.ts";
import { count, type Finding, verdictOf } from "./findings/finding.ts";

/** A claim of the paper, and how it fares. */
export type Topic = { id: string; name: string; title: string; findings: Finding[] };

export function VerdictBadge({ findings }: { findings: readonly Finding[] }): ReactElement {
  const verdict = verdictOf(findings);
  return (
    <span className="verdict" data-verdict={verdict}>
      {verdict}
    </span>
  );
}

export type SectionProps = {
  topic: Topic;
  /** What the paper says, in our words. */
  claim: ReactNode;
  /** The figures, and their controls. */
  children: ReactNode;
  /** What to know when reading them. */
  notes?: ReactNode;
};

export function Section({ topic, claim, children, notes }: SectionProps): ReactElement {
  const { id, name, title, findings } = topic;
  return (
    <section className="paper-section" id={id} aria-labelledby={`${id}-title`}>
      <h2 id={`${id}-title`} tabIndex={-1}>
        <span>{name}</span> {title}
      </h2>
      <div className="paper-claim">
        <h3>The paper says</h3>
        <p>{claim}</p>
        <h3>
          We find <VerdictBadge findings={findings} />
        </h3>
        <ul className="findings">
          {findings.map(({ claim: part, holds, evidence }) => (
            <li key={part} data-holds={holds}>
              {holds !== undefined && (
                <span className="visually-hidden">{holds ? "True here: " : "Not true here: "}</span>
              )}
              <strong>{part}</strong> {evidence.replaceAll(" ± ", "\u00a0±\u00a0")}
            </li>
          ))}
        </ul>
      </div>
      <div className="paper-figures">{children}</div>
      {notes && <div className="paper-notes">{notes}</div>}
    </section>
  );
}

/** Says so where the stored results fall short of the protocol. Nothing is ever filled in for them. */
export function Shortfall({
  cells,
  stored,
}: {
  cells: readonly Cell[];
  stored: readonly Outcome[];
}): ReactElement | null {
  const { length } = missingCells(cells, stored);
  if (length === 0) return null;
  return (
    <p className="notice">
      {count(length)} of this experiment’s {count(cells.length)} results are not computed yet. Only those that
      are computed are drawn and judged.
    </p>
  );
}
