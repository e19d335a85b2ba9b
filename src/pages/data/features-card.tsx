import type { ReactElement } from "react";
import type { Review } from "../../core/analysis/setup/review.ts";
import { choose } from "../../state/data/files.ts";
import { useWork } from "../../state/data/work.ts";
import { Checkbox } from "../../ui/checkbox.tsx";
import type { ColumnPreview } from "../../workers/data-messages.ts";

export function FeaturesCard({
  review,
  columns,
}: {
  review: Review;
  columns: ColumnPreview[];
}): ReactElement {
  const choices = useWork((work) => work.choices);
  const ticks = new Map(choices.features);
  const { treatment, response, cluster, propensity, count, features } = review.setup;
  const names = columns
    .map(({ name }) => name)
    .filter((name) => ![treatment, response, cluster, propensity, count].includes(name));
  const reasons = (name: string): string =>
    review.concerns.flatMap(({ column, text }) => (column === name ? text : [])).join(" ");
  const box = (name: string): ReactElement => (
    <Checkbox
      key={name}
      label={name}
      help={reasons(name)}
      value={ticks.get(name) ?? features.includes(name)}
      onChange={(isUsed) =>
        choose({
          features: [...ticks.set(name, isUsed)],
          after: choices.after?.filter((each) => each !== name),
        })
      }
    />
  );
  const doubtful = names.filter((name) => reasons(name) !== "");
  const isOutcome = (name: string): boolean =>
    review.concerns.some(({ column, kind }) => column === name && kind === "outcome");
  const group = (legend: string, own: string[]): ReactElement | false =>
    own.length > 0 && (
      <fieldset className="doubtful">
        <legend>{legend}</legend>
        {own.map(box)}
      </fieldset>
    );
  return (
    <section className="card">
      <header>
        <h2>
          Features: {features.length} of {names.length} in use
        </h2>
        <div className="actions row">
          <button
            className="button"
            type="button"
            onClick={() => choose({ features: names.map((name) => [name, false]) })}
          >
            Untick all
          </button>
          <button
            className="button"
            type="button"
            onClick={() => choose({ features: undefined, after: undefined })}
          >
            As guessed
          </button>
        </div>
      </header>
      <p className="small muted">Tick only what was known of a person before the treatment.</p>
      <div className="tick-grid">{names.filter((name) => !doubtful.includes(name)).map(box)}</div>
      {group("Were these known before the treatment? Tick only if so", doubtful.filter(isOutcome))}
      {group(
        "Left out, or worth a second look",
        doubtful.filter((name) => !isOutcome(name)),
      )}
    </section>
  );
}
