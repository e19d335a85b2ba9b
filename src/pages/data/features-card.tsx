import type { ReactElement } from "react";
import { METHODS } from "../../charts/palette.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import type { OtherMethod } from "../../core/methods/catalogue.ts";
import { METHOD_DESCRIPTIONS, OTHER_METHODS } from "../../core/methods/descriptions.ts";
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
  const ticks = new Map(useWork(({ choices }) => choices.features));
  const { treatment, response, features } = review.setup;
  const names = columns.map(({ name }) => name).filter((name) => name !== treatment && name !== response);
  const reasons = (name: string): string =>
    review.concerns.flatMap(({ column, text }) => (column === name ? text : [])).join(" ");
  const box = (name: string): ReactElement => (
    <Checkbox
      key={name}
      label={name}
      help={reasons(name)}
      value={ticks.get(name) ?? features.includes(name)}
      onChange={(isUsed) => choose({ features: [...ticks.set(name, isUsed)] })}
    />
  );
  const doubtful = names.filter((name) => reasons(name) !== "");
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
          <button className="button" type="button" onClick={() => choose({ features: undefined })}>
            As guessed
          </button>
        </div>
      </header>
      <p className="small muted">Tick only what was known of a person before the treatment.</p>
      <div className="tick-grid">{names.filter((name) => !doubtful.includes(name)).map(box)}</div>
      {doubtful.length > 0 && (
        <fieldset className="doubtful">
          <legend>Left out, or worth a second look</legend>
          {doubtful.map(box)}
        </fieldset>
      )}
    </section>
  );
}

export function MethodsCard({ review }: { review: Review }): ReactElement {
  const rivals = useWork((work) => work.rivals);
  const toggle = (method: OtherMethod, isOn: boolean): void =>
    useWork.setState({
      rivals: OTHER_METHODS.filter((each) => (each === method ? isOn : rivals.includes(each))),
    });
  return (
    <section className="card">
      <h2>Rivals</h2>
      <p className="small muted">
        UCTS and CTS always run. Each rival that you add takes longer, and is used if it does better on the
        training rows.
      </p>
      <div className="tick-grid wide">
        {OTHER_METHODS.map((method) => {
          const isIdle = !!review.unsuited?.includes(method);
          return (
            <Checkbox
              key={method}
              label={`${METHOD_DESCRIPTIONS[method].title} (${METHODS[method].label})`}
              idle={isIdle && "Needs two treatments and a buy or no-buy response."}
              value={rivals.includes(method) && !isIdle}
              onChange={(isOn) => toggle(method, isOn)}
            />
          );
        })}
      </div>
    </section>
  );
}
