import type { ReactElement } from "react";
import { Chart } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { withMargin } from "../../../charts/format.ts";
import { armLegend } from "../../../charts/legend.tsx";
import { featureAxis } from "../../../charts/scales.ts";
import { ValueChart } from "../../../charts/value-chart.tsx";
import {
  PLANE,
  plane,
  PLANE_BENCHMARKS,
  type PlaneMethod,
  roughness,
  TRUE_STRIPS,
} from "../../../compute/paper/plane.ts";
import { showCount } from "../../../core/format.ts";
import { paper2d } from "../../../core/scenarios/paper-2d.ts";
import type { OutcomeOf } from "../../../state/paper/stored.ts";
import { Checkbox } from "../../../ui/checkbox.tsx";
import { RuleMaps, stripMap } from "../charts/rule-maps.tsx";
import { meanOfSets, where } from "../findings/finding.ts";
import { measured, SHOWN_SETS } from "../findings/plane.ts";
import { Formula } from "../formula.tsx";
import { resultLink } from "../links.ts";
import { STYLES } from "../methods.ts";
import { RunPanel } from "../run-panel.tsx";
import { Section, type Topic } from "../section.tsx";

const LEGEND = armLegend(paper2d.arms);

export type PlaneProps = {
  topic: Topic;
  outcomes: readonly OutcomeOf<"plane">[];
  liveSets: number;
  cts: PlaneMethod;
  onCts: (method: PlaneMethod) => void;
};

export function TrueRule({ topic }: { topic: Topic }): ReactElement {
  return (
    <Section
      topic={topic}
      claim={
        <>
          Take a number <Formula tex="x_1" /> from 0 to 100 and a label <Formula tex="x_2" />. Under T1 the
          response is <Formula tex="U \sim \mathrm{U}[0, x_1]" />. Under T2 it is <Formula tex="0.8\,U + 5" />{" "}
          on label B, and <Formula tex="1.2\,U - 5" /> on A and C. So the two treatments are equal in the
          middle, and the noise grows to the right.
        </>
      }
    >
      <Figure
        name="figure-1"
        height="13rem"
        title="The best treatment at each point"
        subtitle="Computed from the simulated model’s true means"
        legend={LEGEND}
        rows={() => [
          ["x2", "treatment at x1 = 0", "changes at x1"],
          ...TRUE_STRIPS.map(({ first, flips }, level) => [
            "ABC"[level],
            paper2d.arms[first],
            flips.join(" "),
          ]),
        ]}
        footer={<a href="#/playground">Open in the playground</a>}
      >
        <Chart
          description={topic.findings[0].evidence}
          margin={{ left: 34 }}
          x={featureAxis(paper2d.features[0])}
          y={featureAxis(paper2d.features[1])}
          marks={[stripMap(TRUE_STRIPS)]}
        />
      </Figure>
    </Section>
  );
}

function source(liveSets: number): string {
  if (liveSets === 0) return "Stored results";
  return liveSets === PLANE.sets
    ? "Computed live in this browser"
    : `${liveSets} of ${PLANE.sets} sets computed live, the rest stored`;
}

function PlaneControls({ topic, cts, onCts }: PlaneProps): ReactElement {
  return (
    <>
      <Checkbox
        label="Give CTS inherited leaves"
        value={cts === "cts-inherited"}
        onChange={(on) => onCts(on ? "cts-inherited" : "cts")}
      />

      <RunPanel simulation="plane" label={topic.name.toLowerCase()} cells={plane.cells} />
    </>
  );
}

export function LearnedRules(props: PlaneProps): ReactElement {
  const { topic, outcomes, liveSets, cts } = props;
  const methods = ["ucts" as const, cts];
  const columns = methods.map((method) => where(outcomes, { method }));
  const rows = columns[0].slice(0, SHOWN_SETS).map(({ cell: { set } }, row) => ({
    set,
    href: resultLink(cts, set, {}),
    rules: columns.map((column) => column[row].result.strips),
  }));
  const flipRows = (): (string | number)[][] => [
    ["method", "training set", "flips left", "flips right"],
    ...columns
      .flat()
      .map(({ cell, result }) => [
        STYLES[cell.method].label,
        cell.set,
        ...Object.values(roughness(result.strips)),
      ]),
  ];
  return (
    <Section
      topic={topic}
      claim={`Trained on ${showCount(PLANE.perArm)} people per treatment, UCTS draws a far smoother boundary than CTS on each of five training sets, above all on the right, where extreme responses are common.`}
      notes={
        <>
          <h3>Three cautions, for this figure and the next</h3>
          <ol>
            <li>
              <strong>Most of the roughness is leaf size, not honesty.</strong> CTS grows on twice as many
              people, so its min_split 160 resembles 80 in UCTS. To see what honesty does, fill the same trees
              both ways, on data with no effect or with outliers.
            </li>
            <li>
              <strong>These are averages.</strong> On a single training set the order can be reversed, and in
              value it often is.
            </li>
            <li>
              <strong>Inherited leaves bring a fault of their own.</strong> CTS then learns to cut off a few
              low responses, whose leaf takes its parent’s higher estimate. That, and not the reuse of people,
              is its large optimism.
            </li>
          </ol>
        </>
      }
    >
      <Figure
        name="figure-2"
        className="tall"
        title="What each forest advises, and how often the advice flips"
        subtitle={`${source(liveSets)}. Axes as in figure 1; the truth has three flips, on the dashed line. Choose a set to open it in the playground.`}
        legend={LEGEND}
        rows={flipRows}
      >
        <RuleMaps
          methods={methods.map((method) => STYLES[method])}
          rows={rows}
          description={topic.findings[0].evidence}
        />
      </Figure>
      <PlaneControls {...props} />
    </Section>
  );
}

export function RuleValues(props: PlaneProps): ReactElement {
  const { topic, outcomes, liveSets, cts } = props;
  const methods = ["ucts" as const, cts];
  const columns = methods.map((method) => {
    const values = measured(outcomes, method, ({ value }) => value);
    return { ...STYLES[method], delivered: meanOfSets(values), samples: [...values.values()], values };
  });
  const [ours, theirs] = methods.map((method) =>
    withMargin(meanOfSets(measured(outcomes, method, ({ optimism }) => optimism))),
  );
  return (
    <Section
      topic={topic}
      claim={`Averaged over ${PLANE.sets} training sets, the rules of UCTS are worth as much as those of CTS.`}
      notes={
        <>
          <p>
            <strong>Optimism.</strong> UCTS promises {ours} more than its advice delivers, and CTS {theirs}.
          </p>
          <p>
            <strong>Our choice of CTS.</strong> The paper only sketches it. Here its leaves are plain means,
            because that gives the behaviour that the paper reports. A public implementation keeps the
            estimates from growing, which a small group inherits from its parent; the switch shows that
            version. The <a href="#/paper/figure-2">three cautions</a> apply here too.
          </p>
        </>
      }
    >
      <Figure
        name="figure-3"
        title="The true value of each forest’s rule"
        subtitle={`${source(liveSets)}. Mean of ${columns[0].samples.length} training sets with its 95% interval; a faint dot for each set.`}
        rows={() => [
          ["method", "training set", "true value"],
          ...columns.flatMap(({ label, values }) => [...values].map((entry) => [label, ...entry])),
        ]}
        footer={
          <a href={resultLink(cts, outcomes[0].cell.set, { repeats: PLANE.sets })}>Open in the playground</a>
        }
      >
        <ValueChart
          description={topic.findings[0].evidence}
          methods={columns}
          references={[
            { label: "Optimal", value: PLANE_BENCHMARKS.optimal },
            { label: "One for all", value: PLANE_BENCHMARKS.fixed },
          ]}
          yLabel="Response per person"
        />
      </Figure>
      <PlaneControls {...props} />
    </Section>
  );
}
