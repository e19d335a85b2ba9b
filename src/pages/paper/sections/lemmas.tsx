import { type ReactElement, useState } from "react";
import { Chart } from "../../../charts/chart.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { METHOD_STYLES, type MethodStyle } from "../../../charts/palette.ts";
import { exactly, type Series, seriesRows, truthSeries } from "../../../charts/series.ts";
import { CONSISTENCY, LEAVES, leaves, type LeavesResult } from "../../../compute/paper/consistency.ts";
import { digitsForLemma3, massFloor, sideCeiling } from "../../../compute/paper/lemmas.ts";
import { listed, percent, showCount } from "../../../core/format.ts";
import { useFresh } from "../../../state/paper/runs.ts";
import { STORED } from "../../../state/paper/stored.ts";
import { Slider } from "../../../ui/slider.tsx";
import { logAxis, resultMarks, sizeAxis } from "../charts/result-marks.ts";
import { where } from "../findings/finding.ts";
import { regularityOf } from "../findings/theorem.ts";
import { Formula } from "../formula.tsx";
import { RunPanel } from "../run-panel.tsx";
import { Section, type Topic } from "../section.tsx";
import { type Growth, GrowthControl } from "./growth-control.tsx";

const { sizes, confidence } = LEAVES;
const { colour } = METHOD_STYLES.ucts;

type LeafSettings = { power: number; alpha: number; pi: number };
type Measure = MethodStyle & { of: (result: LeavesResult) => number };
type LeafPanel = {
  name: string;
  title: string;
  unit: string;
  lemma: string;
  bound: typeof massFloor;
  silence: string;
  measures: Measure[];
};

const PANELS: LeafPanel[] = [
  {
    name: "leaf-mass",
    title: "The mass of a leaf",
    unit: "Share of all people",
    lemma: "Lemma 2",
    bound: massFloor,
    silence: "its floor is negative",
    measures: [
      { label: "Mean", colour, of: ({ mass }) => mass },
      { label: "Lightest 5%", colour: "var(--muted)", of: ({ lowMass }) => lowMass },
    ],
  },
  {
    name: "leaf-diameter",
    title: "The diameter of a leaf",
    unit: "Share of a feature’s range",
    lemma: "Lemma 3",
    bound: sideCeiling,
    silence: "it allows the whole range",
    measures: [
      { label: "Mean", colour, of: ({ sides }) => (sides[0] + sides[1]) / 2 },
      { label: "Widest 5%", colour: "var(--muted)", of: ({ highSide }) => highSide },
    ],
  },
];

function LeafFigure({ panel, choice }: { panel: LeafPanel; choice: LeafSettings }): ReactElement {
  const { name, title, unit, lemma, bound, silence, measures } = panel;
  const outcomes = where(STORED.leaves, choice);
  const limits = sizes.flatMap((perArm) => {
    const value = bound(regularityOf({ ...choice, perArm }), confidence);
    return value === undefined ? [] : exactly(perArm, value);
  });
  const series: Series[] = [
    ...measures.map(({ of, ...look }) => ({
      ...look,
      points: outcomes.map(({ cell, result }) => exactly(cell.perArm, of(result))),
    })),
    truthSeries(lemma, limits),
  ];
  const fresh = where(useFresh("leaves"), choice).flatMap(({ cell, result }) =>
    measures.map((measure) => ({ x: cell.perArm, y: measure.of(result), colour: measure.colour })),
  );
  const finding =
    limits.length === 0
      ? `${lemma} says nothing at these sizes: ${silence}.`
      : `${lemma} gives a bound at ${listed(limits.map(({ at }) => showCount(at)))} people${limits.length < sizes.length ? " only" : ""}.`;
  const stored = STORED.leaves.flatMap(({ result }) => measures.map(({ of }) => of(result)));
  const reach = [...stored, ...limits.map(({ value }) => value), ...fresh.map(({ y }) => y)];
  return (
    <Figure
      name={name}
      title={title}
      subtitle={finding}
      rows={() => seriesRows(series, "people per treatment", unit)}
    >
      <Chart
        description={`${title}. ${finding}`}
        x={sizeAxis(sizes)}
        y={logAxis(unit, reach)}
        marks={resultMarks(series, fresh)}
      />
    </Figure>
  );
}

function Statements({ choice }: { choice: LeafSettings }): ReactElement {
  const digits = Math.floor(digitsForLemma3({ ...choice, d: 2 }, confidence));
  return (
    <>
      <p>
        <strong>Lemma 1</strong> says that the regret vanishes if every treatment’s error does. We test it in
        a finite form, which holds because a wrong choice needs two errors that cover the gap:
        <Formula block tex="\mathbb{E}[\text{regret}^2] \le 2 \sum_t \mathbb{E}[\mu_n(X,t) - \mu(X,t)]^2" />
      </p>
      <p>
        <strong>Lemma 2</strong> bounds the mass <Formula tex="f(L)" /> of a leaf grown from{" "}
        <Formula tex="n" /> people:
        <Formula block tex="\mathbb{P}\{f(L) \ge k/n - \delta\} \ge 1 - e^{-2\delta^2 n}" />
        At {percent(confidence)} confidence the floor is above 0 only if <Formula tex="k > 1.22\sqrt{n}" />.
      </p>
      <p>
        <strong>Lemma 3</strong> bounds its length along feature <Formula tex="j" />. With{" "}
        <Formula tex="q = \ln(n/k) / \ln(1/\alpha)" />:
        <Formula
          block
          tex="\mathbb{P}\{\mathrm{diam}_j(L) \le (1-\alpha+\delta)^{(q-1)(\pi/d-\eta)}\} \ge {1 - e^{-2\eta^2(q-1)} - e^{-2\delta^2 k}\,q\,\pi/d}"
        />
        With alpha {choice.alpha} and pi {choice.pi}, it cannot reach {percent(confidence)} confidence until{" "}
        <Formula tex={`n/k > 10^{${digits}}`} />. The lemma counts only on forced random splits, each as
        lopsided as alpha allows; real trees shrink far sooner. Raise alpha and pi, and slow the growth, to
        make it speak.
      </p>
    </>
  );
}

export function Lemmas({ topic, power, onPower }: Growth & { topic: Topic }): ReactElement {
  const [alpha, setAlpha] = useState(CONSISTENCY.alpha);
  const [pi, setPi] = useState(CONSISTENCY.pi);
  const choice = { power, alpha, pi };
  return (
    <Section
      topic={topic}
      claim="The proof rests on three lemmas: accurate estimates give good advice; a leaf keeps enough people to estimate from; and a leaf shrinks along every feature."
      notes={<Statements choice={choice} />}
    >
      <GrowthControl power={power} onPower={onPower} />
      <div className="control-pair">
        <Slider label="Smallest side" term="alpha" stops={LEAVES.alphas} value={alpha} onChange={setAlpha} />
        <Slider label="Random feature" term="pi" stops={LEAVES.pis} value={pi} onChange={setPi} />
      </div>
      <div className="figure-pair">
        {PANELS.map((panel) => (
          <LeafFigure key={panel.name} panel={panel} choice={choice} />
        ))}
      </div>
      <p className="figure-footer">
        Stored results on log axes, for the leaf that holds a random person: {LEAVES.ntree} trees on one
        training set of the theorem’s model. The diameter is measured along one feature at a time. A lemma’s
        bound is dashed, at {percent(confidence)} confidence and its best δ and η. Results from “Run here”
        appear as rings.
      </p>

      <RunPanel
        simulation="leaves"
        label="the lemmas"
        cells={leaves.cells}
        isChosen={(cell) => cell.power === power && cell.alpha === alpha && cell.pi === pi}
      />
    </Section>
  );
}
