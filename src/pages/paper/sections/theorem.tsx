import type { ReactElement } from "react";
import { Chart } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { METHOD_STYLES, type MethodStyle } from "../../../charts/palette.ts";
import { seriesRows } from "../../../charts/series.ts";
import { CONSISTENCY, consistency, grownMinSplit } from "../../../compute/paper/consistency.ts";
import { showCount } from "../../../core/format.ts";
import { useFresh } from "../../../state/paper/runs.ts";
import { STORED } from "../../../state/paper/stored.ts";
import { logAxis, resultMarks, sizeAxis } from "../charts/result-marks.ts";
import { where } from "../findings/finding.ts";
import { errorCurve, fall, fold, MEASURES, MODELS } from "../findings/theorem.ts";
import { Formula } from "../formula.tsx";
import { resultLink } from "../links.ts";
import { RunPanel } from "../run-panel.tsx";
import { Section, type Topic } from "../section.tsx";
import { type Growth, GrowthControl } from "./growth-control.tsx";

const { sizes, powers, ntree, sets, mtry, noiseHalfWidth } = CONSISTENCY;
const NAMES = ["Squared regret", "Squared error of T1", "Squared error of T2"];
const LOOKS: Record<(typeof MODELS)[number], MethodStyle> = {
  tree: { label: "One tree", colour: "var(--muted)" },
  forest: { label: "Forest", colour: METHOD_STYLES.ucts.colour },
};
/** The size at which the playground opens. */
const OPENING_SIZE = sizes[2];

const [REGRETS, ...ARM_RANGES] = MEASURES.map((measure) =>
  powers.flatMap((power) =>
    MODELS.flatMap((model) =>
      errorCurve(STORED.consistency, power, model, measure).map(({ value }) => value),
    ),
  ),
);
const ARM_ERRORS = ARM_RANGES.flat();

function ErrorFigure({ power, measure }: { power: number; measure: number }): ReactElement {
  const series = MODELS.map((model) => ({
    ...LOOKS[model],
    points: errorCurve(STORED.consistency, power, model, measure),
  }));
  const fresh = where(useFresh("consistency"), { power }).flatMap(({ cell, result }) =>
    MODELS.map((model) => ({ x: cell.perArm, y: result[model][measure], colour: LOOKS[model].colour })),
  );
  const [tree, forest] = series.map(({ points }) => {
    const factor = points.length > 0 ? fall(points) : 1;
    return factor >= 1 ? `falls ${fold(factor)}` : `rises ${fold(1 / factor)}`;
  });
  const finding = `It ${tree} for one tree, and ${forest} for the forest.`;
  return (
    <Figure
      name={NAMES[measure].toLowerCase().replaceAll(" ", "-")}
      className={measure === 0 ? "whole-row" : ""}
      height={measure === 0 ? "16rem" : "13rem"}
      title={NAMES[measure]}
      subtitle={
        measure === 0
          ? `${finding} Stored results on log axes: mean of ${sets} training sets with its 95% interval. Results from “Run here” appear as rings.`
          : finding
      }
      rows={() => seriesRows(series, "people per treatment", NAMES[measure])}
    >
      <Chart
        description={`${NAMES[measure]}. ${finding}`}
        x={sizeAxis(sizes)}
        y={logAxis("Response²", [...(measure === 0 ? REGRETS : ARM_ERRORS), ...fresh.map(({ y }) => y)])}
        marks={resultMarks(series, fresh)}
      />
    </Figure>
  );
}

function Assumptions(): ReactElement {
  return (
    <>
      <h3>The four assumptions</h3>
      <ol>
        <li>
          The features are uniform: <Formula tex="X \sim \mathrm{U}[0,1]^d" />.
        </li>
        <li>
          The response is bounded: <Formula tex="|Y| \le C_Y" />.
        </li>
        <li>
          Each mean is Lipschitz: <Formula tex="|\mu(x,t) - \mu(x',t)| \le C_L\,|x - x'|" />.
        </li>
        <li>
          With <Formula tex="k = \texttt{alpha} \cdot \texttt{min\_split}" />, both{" "}
          <Formula tex="k/n \to 0" /> and <Formula tex="\ln n / k \to 0" />. A power of <Formula tex="n" />{" "}
          between 0 and 1 meets this; a constant and a proportion do not.
        </li>
      </ol>
      <p>
        None of the paper’s models meets them: the first has a label for a feature, the second normal noise,
        and the third is real data. Ours has two uniform features, <Formula tex="\mu(x,1) = 9 + 2x_1" />,{" "}
        <Formula tex="\mu(x,2) = \mu(x,1) + 3(x_1 + x_2 - 1)" />, and uniform noise within ±{noiseHalfWidth}.
        The forest has {ntree} trees and mtry {mtry}.
      </p>
      <p>A simulation can agree with a limit, but cannot prove one.</p>
    </>
  );
}

export function Theorem({ topic, power, onPower }: Growth & { topic: Topic }): ReactElement {
  const settings = {
    scenario: "diagonal" as const,
    perArm: OPENING_SIZE,
    minSplit: grownMinSplit(OPENING_SIZE, power),
    mtry,
    ntree,
  };
  return (
    <Section
      topic={topic}
      claim={
        <>
          Under four assumptions, what the learned rule <Formula tex="h_n" /> loses against the best rule{" "}
          <Formula tex="h^*" /> vanishes as the experiment grows, even for a single tree:
          <Formula block tex="\mathbb{E}\big[\mu(X, h^*(X)) - \mu(X, h_n(X))\big]^2 \to 0" />
        </>
      }
      notes={<Assumptions />}
    >
      <GrowthControl power={power} onPower={onPower} />
      <div className="figure-pair">
        {MEASURES.map((measure) => (
          <ErrorFigure key={measure} power={power} measure={measure} />
        ))}
      </div>
      <p className="figure-footer screen-only">
        <a href={resultLink("ucts", 1, settings)}>Open in the playground</a>, at {showCount(OPENING_SIZE)}{" "}
        people and with normal noise.
      </p>

      <RunPanel
        simulation="consistency"
        label="the theorem"
        cells={consistency.cells}
        isChosen={(cell) => cell.set === 1 && cell.power === power}
      />
    </Section>
  );
}
