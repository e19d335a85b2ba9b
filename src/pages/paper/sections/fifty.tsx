import { type ReactElement, useState } from "react";
import { Chart } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { linearAxis } from "../../../charts/scales.ts";
import { levelSeries, type Series, seriesRows } from "../../../charts/series.ts";
import {
  FIFTY,
  fifty,
  FIFTY_BENCHMARKS,
  FIFTY_METHODS,
  type FiftyMethod,
} from "../../../compute/paper/fifty.ts";
import { fixed, listed, marginOf, percent, showCount, signed } from "../../../core/format.ts";
import { useFresh } from "../../../state/paper/runs.ts";
import { STORED } from "../../../state/paper/stored.ts";
import { ColumnHeads } from "../../../ui/column-heads.tsx";
import { Select } from "../../../ui/select.tsx";
import { resultMarks, shortSize, sizeAxis } from "../charts/result-marks.ts";
import { largestTreeEffect, shares } from "../findings/fifty.ts";
import { meanOfSets, bySet, lead, where } from "../findings/finding.ts";
import { resultLink } from "../links.ts";
import { methodChoices, STYLES } from "../methods.ts";
import { RunPanel } from "../run-panel.tsx";
import { Section, type Topic } from "../section.tsx";

const { sizes } = FIFTY;

const SERIES: Series[] = [
  ...FIFTY_METHODS.map((method) => ({
    ...STYLES[method],
    points: sizes.flatMap((perArm) => {
      const values = bySet(where(STORED.fifty, { method, perArm }), ({ value }) => value);
      return values.size > 0 ? [{ at: perArm, ...meanOfSets(values) }] : [];
    }),
  })),
  levelSeries("Optimal", sizes, FIFTY_BENCHMARKS.optimal),
  levelSeries("One for all", sizes, FIFTY_BENCHMARKS.fixed),
];

function ShareCell({ method, perArm }: { method: FiftyMethod; perArm: number }): ReactElement {
  const outcomes = where(STORED.fifty, { method, perArm });
  if (outcomes.length === 0) return <td>–</td>;
  const [{ cell, result }] = outcomes;
  const share = meanOfSets(shares(outcomes, method, perArm));
  const ntree = perArm >= FIFTY.fewerTreesFrom ? FIFTY.fewerTrees : FIFTY.forest.ntree;
  const splits = perArm >= FIFTY.fastSplitsFrom ? "fast" : "exact";
  return (
    <td>
      <a
        href={resultLink(
          method,
          cell.set,
          { scenario: "50d", perArm, ntree, splits, repeats: 1 },
          result.chosen,
        )}
      >
        {fixed(100 * share.value, 0)}
        {outcomes.length > 1 && <small> ±{Math.max(1, Math.round(100 * marginOf(share)))}</small>}
      </a>
      {outcomes.length < FIFTY.sets && (
        <small className="again">
          {outcomes.length} of {FIFTY.sets} sets
        </small>
      )}
    </td>
  );
}

function Notes(): ReactElement {
  const added = [sizes[0], sizes.at(-1)!].map((perArm) => {
    const gain = lead(shares(STORED.fifty, "ucts-centred", perArm), shares(STORED.fifty, "ucts", perArm));
    return `${signed(100 * gain.value, 1)} ± ${fixed(100 * marginOf(gain), 1)} points at ${showCount(perArm)}`;
  });
  return (
    <>
      <p>
        <strong>Centred UCTS is our addition.</strong> It first removes what the features predict whatever the
        treatment. That changes the share of the gain by {listed(added)}.
      </p>
      <p>
        <strong>The shared term is ours.</strong> The paper’s coefficients are not printed in it, so ours are
        drawn to give the same mean. The effects are linear in the features, which suits a smooth learner such
        as SMA-SVR. The optimum works out at {fixed(FIFTY_BENCHMARKS.optimal, 2)}; the paper estimates 5.79.
      </p>
      <p>
        <strong>Every method is tuned</strong> on the same {percent(FIFTY.validationShare)} of its training
        set, then trained on all of it. SMA is the separate model approach: a random forest, nearest
        neighbours, a support vector machine or AdaBoost for each treatment.
      </p>
    </>
  );
}

export function FiftyFeatures({ topic }: { topic: Topic }): ReactElement {
  const [size, setSize] = useState<number>(sizes[0]);
  const [method, setMethod] = useState("all");
  const fresh = useFresh("fifty").map(({ cell, result }) => ({
    x: cell.perArm,
    y: result.value,
    colour: STYLES[cell.method].colour,
  }));

  return (
    <Section
      topic={topic}
      claim="With 50 features and four treatments, UCTS and CTS pull ahead of separate models once there are more than 4,000 people per treatment, come close to the optimum at 32,000, and cannot be told apart."
      notes={<Notes />}
    >
      <Figure
        name="figure-4"
        height="23rem"
        title="True value against the size of the experiment"
        subtitle={`Stored results on simulated data. Mean of ${FIFTY.sets} training sets with its 95% interval. Results from “Run here” appear as rings.`}
        rows={() => seriesRows(SERIES, "people per treatment", "true value")}
        footer={
          <p>
            From {showCount(FIFTY.fastSplitsFrom)} people, UCTS and CTS cut at the edges of 63 bins, as the
            rivals’ trees do at every size, and SMA-SVR is a least-squares machine on 512 landmarks. From{" "}
            {showCount(FIFTY.fewerTreesFrom)}, {FIFTY.fewerTrees} trees stand in for {FIFTY.forest.ntree}: on
            the first set, that moves no share of the gain by more than{" "}
            {fixed(100 * largestTreeEffect(STORED.fifty), 1)} points.
          </p>
        }
      >
        <Chart
          description={topic.findings.map(({ evidence }) => evidence).join(" ")}
          x={sizeAxis(sizes)}
          y={linearAxis("Response per person", { padding: 0.01 })}
          marks={resultMarks(SERIES, fresh)}
        />
      </Figure>

      <RunPanel
        simulation="fifty"
        label="figure 4"
        cells={fifty.cells}
        isChosen={(cell) => cell.set === 1 && cell.perArm === size && [cell.method, "all"].includes(method)}
      >
        <Select
          label="People"
          choices={sizes.map((value) => ({ value, label: showCount(value) }))}
          value={size}
          onChange={setSize}
        />
        <Select label="Method" choices={methodChoices(FIFTY_METHODS)} value={method} onChange={setMethod} />
      </RunPanel>
      <table className="paper-table shares">
        <caption>
          <strong>Share of the possible gain, in %</strong> Choose a number to open its first training set in
          the playground.
        </caption>
        <thead>
          <tr>
            <ColumnHeads names={["People", ...sizes.map(shortSize)]} />
          </tr>
        </thead>
        <tbody>
          {FIFTY_METHODS.map((each) => (
            <tr key={each}>
              <th scope="row" style={{ color: STYLES[each].colour }}>
                {STYLES[each].label}
              </th>
              {sizes.map((perArm) => (
                <ShareCell key={perArm} method={each} perArm={perArm} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
