import type { ReactElement } from "react";
import { DEFAULT_METHOD } from "../../core/analysis/plan.ts";
import type { Review } from "../../core/analysis/setup/review.ts";
import { listed } from "../../core/format.ts";
import type { MethodName, OtherMethod } from "../../core/methods/catalogue.ts";
import { METHOD_DESCRIPTIONS, METHOD_NAMES, OTHER_METHODS } from "../../core/methods/descriptions.ts";
import { methodsOf } from "../../state/data/training.ts";
import { useWork } from "../../state/data/work.ts";
import { Checkbox } from "../../ui/checkbox.tsx";
import { Select } from "../../ui/select.tsx";
import { Fold } from "./fold.tsx";

function fullName(method: MethodName): string {
  const { title, label } = METHOD_DESCRIPTIONS[method];
  return title.toLowerCase().includes(label.toLowerCase()) ? title : `${title} (${label})`;
}

export function MethodChoice({ review }: { review: Review }): ReactElement {
  const method = useWork((work) => work.method);
  const rivals = useWork((work) => work.rivals);
  const [adviser, ...beside] = methodsOf({ method, rivals, review });
  const isUnsuited = (each: MethodName): boolean => !!review.unsuited?.includes(each);
  const toggle = (rival: OtherMethod, isOn: boolean): void =>
    useWork.setState({
      rivals: OTHER_METHODS.filter((each) => (each === rival ? isOn : rivals.includes(each))),
    });
  return (
    <section className="card">
      <h2>Methods</h2>
      <p className="small muted">
        {fullName(adviser)} gives the advice, with{" "}
        {listed(beside.map((each) => METHOD_DESCRIPTIONS[each].label))} scored beside it.
      </p>
      <Fold summary="Change the methods" startsOpen={method !== undefined || rivals.length > 0}>
        <div className="roles">
          <Select
            label="Method that advises"
            choices={METHOD_NAMES.filter((each) => !isUnsuited(each)).map((value) => ({
              value,
              label: fullName(value),
            }))}
            value={adviser}
            onChange={(value) => useWork.setState({ method: value === DEFAULT_METHOD ? undefined : value })}
          />
        </div>
        <fieldset>
          <legend>
            Also score <span className="muted">Each takes time, and changes no other number</span>
          </legend>
          <div className="tick-grid wide">
            {OTHER_METHODS.filter((each) => each !== adviser).map((rival) => (
              <Checkbox
                key={rival}
                label={fullName(rival)}
                idle={isUnsuited(rival) && "Needs two treatments and a buy or no-buy response."}
                value={beside.includes(rival)}
                onChange={(isOn) => toggle(rival, isOn)}
              />
            ))}
          </div>
        </fieldset>
      </Fold>
    </section>
  );
}
