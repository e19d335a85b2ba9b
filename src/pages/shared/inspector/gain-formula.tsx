import type { ReactElement } from "react";
import type { CandidateSplit, GainProfile } from "../../../compute/teaching/gain-profile.ts";
import { largestAt } from "../../../core/arrays.ts";
import { fixed, percent } from "../../../core/format.ts";
import { ColumnHeads } from "../../../ui/column-heads.tsx";
import { ArmName } from "./arm-name.tsx";
import type { ScenarioDisplay } from "./display.ts";

/** The estimates on each side of a cut, and the gain that follows from the best of each. */
export function GainFormula({
  display,
  profile,
  cut,
}: {
  display: ScenarioDisplay;
  profile: GainProfile;
  cut: CandidateSplit;
}): ReactElement {
  const { arms, amount } = display;
  const { left, right } = cut;
  const columns = [left, right, { estimates: profile.estimates, counts: undefined }];
  const inherits = (count?: number): boolean => count !== undefined && count < profile.minSplit;
  const best = ({ estimates }: { estimates: number[] }): string => amount(Math.max(...estimates));
  const share = (value: number): string => `${fixed(100 * value, 1)}%`;
  return (
    <div className="gain-formula">
      <table className="numbers">
        <caption>
          <strong>Average response</strong> The best of each column is bold.
        </caption>
        <thead>
          <tr>
            <ColumnHeads
              names={["Given", `Left, ${percent(left.share)}`, `Right, ${percent(right.share)}`, "Unsplit"]}
            />
          </tr>
        </thead>
        <tbody>
          {arms.map((name, arm) => (
            <tr key={name}>
              <th scope="row">
                <ArmName arms={arms} arm={arm} />
              </th>
              {columns.map(({ estimates, counts }, at) => (
                <td key={at} className={largestAt(estimates) === arm ? "winner" : undefined}>
                  {amount(estimates[arm])}
                  {inherits(counts?.[arm]) && "*"}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="muted">gain = left share × best left + right share × best right − best unsplit</p>
      <p className="sum">
        {share(left.share)} × {best(left)} + {share(right.share)} × {best(right)} − {best(profile)} ={" "}
        <strong>{amount(cut.gain)}</strong>
      </p>
      <p className="muted">
        {[...left.counts, ...right.counts].some(inherits) &&
          `* Under ${profile.minSplit} people (min_split), so it inherits the unsplit estimate. `}
        {!cut.allowed && "This split is forbidden: one side is too small (alpha)."}
      </p>
    </div>
  );
}
