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

function leadIn({ holds, illustration }: Pick<Finding, "holds" | "illustration">): string {
  if (illustration) return "In our simulation:";
  if (holds === undefined) return "Not measured.";
  return holds ? "We measure the same." : "We measure otherwise.";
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
          Our verdict <VerdictBadge findings={findings} />
        </h3>
        {findings.some(({ illustration }) => illustration) && (
          <p>
            The airline’s data is private. Our simulation is invented, so it shows the protocol at work, and
            can neither confirm nor refute the paper.{" "}
            <a href="#/paper/your-file">Run it on a real experiment</a>.
          </p>
        )}
        <ul className="findings">
          {findings.map(({ claim: part, holds, evidence, illustration }) => (
            <li key={part}>
              <p className="claimed">The paper’s claim: {part}</p>
              <p data-holds={illustration ? undefined : holds}>
                <strong>{leadIn({ holds, illustration })}</strong>{" "}
                {evidence.replaceAll(" ± ", "\u00a0±\u00a0")}
              </p>
            </li>
          ))}
        </ul>
      </div>
      <div className="paper-figures">{children}</div>
      {notes && <div className="paper-notes">{notes}</div>}
    </section>
  );
}
