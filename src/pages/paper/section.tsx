import type { ReactElement, ReactNode } from "react";
import { type Finding, verdictOf } from "./findings/finding.ts";

/** A claim of the paper, and how it fares. */
export type Topic = { id: string; name: string; title: string; findings: Finding[] };

export function topicOf(name: string, title: string, findings: Finding[]): Topic {
  return { id: name.toLowerCase().replace(" ", "-"), name, title, findings };
}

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
