import { Fragment, type ReactElement, useState } from "react";
import { Chart } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { euros } from "../../../charts/format.ts";
import { lineLabels, lines, verticalRule } from "../../../charts/marks.tsx";
import { RowChart } from "../../../charts/row-chart.tsx";
import { linearAxis } from "../../../charts/scales.ts";
import { type Series, seriesRows } from "../../../charts/series.ts";
import {
  PRICING,
  pricing,
  PRICING_METHODS,
  type PricingMethod,
  SEVEN_METHODS,
} from "../../../compute/paper/pricing.ts";
import { percent, showCount } from "../../../core/format.ts";
import { around } from "../../../core/scoring/intervals.ts";
import { useFresh } from "../../../state/paper/runs.ts";
import { Segments } from "../../../ui/segments.tsx";
import { Select } from "../../../ui/select.tsx";
import { freshRings } from "../charts/result-marks.ts";
import { where } from "../findings/finding.ts";
import { type Results, rise } from "../findings/pricing.ts";
import { Formula } from "../formula.tsx";
import { resultLink } from "../links.ts";
import { methodChoices, STYLES } from "../methods.ts";
import { RunPanel } from "../run-panel.tsx";
import { Section, type Topic } from "../section.tsx";

const LEARNED_METHODS = PRICING_METHODS.filter((method) => method !== "optimal");

export type PricingProps = {
  topic: Topic;
  results: Results;
  perArm: number;
  onPerArm: (perArm: number) => void;
};

function sizeNote(perArm: number): string {
  return `Stored results on simulated data: ${showCount(perArm)} training and ${showCount(perArm / PRICING.trainingRowsPerTestRow)} test passengers per price.`;
}

function Controls({ topic, perArm, onPerArm }: PricingProps): ReactElement {
  const [method, setMethod] = useState("ucts");
  const sizes = PRICING.sizes.map((value) => ({ value, label: showCount(value) }));
  return (
    <RunPanel
      simulation="pricing"
      label={topic.name.toLowerCase()}
      cells={pricing.cells}
      isChosen={(cell) =>
        cell.perArm === perArm && cell.method !== "optimal" && [cell.method, "all"].includes(method)
      }
    >
      <Select label="Passengers" choices={sizes} value={perArm} onChange={onPerArm} />
      <Select label="Method" choices={methodChoices(LEARNED_METHODS)} value={method} onChange={setMethod} />
    </RunPanel>
  );
}

function RevenueNotes({ results }: { results: Results }): ReactElement {
  const { optimal, ucts, "ucts-as-printed": printed } = results;
  return (
    <>
      <p>
        <strong>Our simulation</strong> has the paper’s nine features, and is tuned only so that both prices
        average €0.42 and the optimal rule gains 15 to 20%
        {optimal && ` (here ${rise(optimal)})`}. Its chances of buying are smooth, which suits separate
        models; real ones may not be.
      </p>
      <p>
        <strong>29% sits at a ceiling.</strong> Suppose that nobody is likelier to buy at €7 than at €5, and
        that those who are better charged €7 bring a share <Formula tex="w" /> of the revenue at €5. With
        equal averages, no rule can gain more than <Formula tex="\min(0.4\,w,\ 1-w) \le 2/7" />, or 28.6%.
      </p>
      {ucts && printed && (
        <p>
          <strong>The paper’s min_split of 5</strong> was chosen by validation on the airline’s data. On ours,
          validation chooses {ucts.chosen.minSplit}, which gives {rise(ucts)}; 5 gives {rise(printed)}.
        </p>
      )}
    </>
  );
}

export function Revenue(props: PricingProps): ReactElement {
  const { topic, results, perArm } = props;
  const fresh = where(useFresh("pricing"), { perArm });
  const methods = LEARNED_METHODS.filter((method) => results[method]).toSorted(
    (a, b) => results[b]!.value - results[a]!.value,
  );
  const bars = methods.map((method) => {
    const result = results[method]!;
    const { label, colour } = STYLES[method];
    const bar = [result.fixed[0], result.value] as const;
    return {
      ...result,
      label,
      colour,
      textColour: colour,
      note: rise(result),
      bar,
      estimate: result.measured,
    };
  });
  const rings = methods.flatMap((method, y) =>
    where(fresh, { method }).map(({ result }) => ({ x: result.value, y, colour: STYLES[method].colour })),
  );
  const { mtry, rho, splits } = PRICING.forest;
  const link = (method: PricingMethod): string =>
    resultLink(
      method,
      1,
      { scenario: "boarding", perArm, mtry, rho, splits, repeats: 1 },
      results[method]!.chosen,
    );
  return (
    <Section
      topic={topic}
      claim="An airline sold priority boarding at €5 or €7, and both prices brought €0.42 per passenger. Choosing the price with UCTS raised that by 29%, and the best separate model by 7%."
      notes={<RevenueNotes results={results} />}
    >
      <Figure
        name="figure-5"
        height="23rem"
        title="What each method’s prices earn"
        subtitle={`${sizeNote(perArm)} Bars and percentages are the truth. Dots are what the test measures, with 95% intervals from its passengers. Results from “Run here” appear as rings.`}
        rows={() => [
          ["method", "true revenue", "measured", "low", "high"],
          ...bars.map(({ label, value, measured }) => [
            label,
            value,
            measured.value,
            measured.low,
            measured.high,
          ]),
        ]}
        footer={
          <>
            <p>
              One training set, as in the paper, so small gaps may be luck. Forests have{" "}
              {PRICING.forest.ntree} trees and cut at the edges of bins. SMA-SVR is a least-squares machine on
              512 landmarks, SMA-Ada is Gentle AdaBoost, and at the full size SMA-KNN searches only the
              nearest clusters.
            </p>
            <p className="screen-only">
              Open in the playground, which holds up to 32,000 passengers per price:{" "}
              {methods.map((method, at) => (
                <Fragment key={method}>
                  {at > 0 && " · "}
                  <a href={link(method)}>{STYLES[method].label}</a>
                </Fragment>
              ))}
            </p>
          </>
        }
      >
        {results.optimal && bars.length > 0 && (
          <RowChart
            description={bars.map(({ label, value }) => `${label} ${euros(value, 3)}`).join(", ")}
            rows={bars}
            x={linearAxis("Revenue per passenger (€)", { padding: 0.01, gap: 64, grid: false })}
            marks={[
              freshRings(rings),
              verticalRule({ label: "€5 for all", value: results.optimal.fixed[0] }),
              verticalRule({ label: "Optimal", value: results.optimal.value }),
            ]}
          />
        )}
      </Figure>
      <Controls {...props} />
    </Section>
  );
}

export function PricingCurves(props: PricingProps): ReactElement {
  const { topic, results, perArm } = props;
  const [scoring, setScoring] = useState<"value" | "measured">("value");
  const shareAt = (step: number): number => (step * PRICING.curveStep) / 100;
  const series: Series[] = [...SEVEN_METHODS.toReversed(), "optimal" as const].flatMap((method) => {
    const curve = results[method]?.curve;
    if (!curve) return [];
    const banded = scoring === "measured" && method === "ucts";
    const points = curve[scoring].map((value, step) => ({
      at: shareAt(step),
      ...around(value, banded ? curve.margin[step] : 0),
    }));
    return [{ ...STYLES[method], points, dashed: method === "optimal" }];
  });
  const fresh = where(useFresh("pricing"), { perArm }).flatMap(({ cell, result }) =>
    result.curve[scoring].map((value, step) => ({
      x: shareAt(step),
      y: value,
      colour: STYLES[cell.method].colour,
    })),
  );
  const scoredBy =
    scoring === "value"
      ? "Scored by the truth."
      : "Scored by the test; the band is the 95% interval of UCTS from its passengers, and the others are about as wide.";
  return (
    <Section
      topic={topic}
      claim="Whatever share of the passengers is given its advised price, while the rest pay €5, UCTS earns more than any other method."
      notes={
        <p>
          Passengers are ranked by how much each method expects from charging them €7. A curve goes flat where
          the method advises €5 for all who are left. The paper had only a test to score with; switch to it to
          see how much noise that adds.
        </p>
      }
    >
      <Figure
        name="figure-6"
        height="23rem"
        title="Modified uplift curves"
        subtitle={`${sizeNote(perArm)} ${scoredBy}`}
        rows={() => seriesRows(series, "share", "revenue")}
        footer={
          <Segments
            label="Scored by"
            choices={[
              { value: "value", label: "The truth" },
              { value: "measured", label: "The test" },
            ]}
            value={scoring}
            onChange={setScoring}
          />
        }
      >
        <Chart
          description={topic.findings[0].evidence}
          x={linearAxis("Passengers given their advised price", {
            domain: [0, 1],
            gap: 100,
            format: percent,
            grid: false,
          })}
          y={linearAxis("Revenue per passenger (€)", { padding: 0.01 })}
          marks={[lines(series), freshRings(fresh, 2.5), lineLabels(series)]}
        />
      </Figure>
      <Controls {...props} />
    </Section>
  );
}
