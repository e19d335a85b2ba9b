import { memo, type ReactElement } from "react";
import { Figure } from "../../../charts/figure.tsx";
import { meanIntervalNote, percentWithMargin, withMargin } from "../../../charts/format.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { ValueChart } from "../../../charts/value-chart.tsx";
import { responseUnit } from "../../../compute/simulation/specs.ts";
import { meanOfRepeats } from "../../../core/scoring/intervals.ts";
import type { CsvCell } from "../../../core/table/csv.ts";
import type { Estimate } from "../../../core/types.ts";
import { usePinned } from "../../../state/playground/pin.ts";
import { gainScaleOf, methodIds, type Scored } from "../../../state/playground/simulation.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { methodShares } from "../findings.ts";
import { ghostStyle } from "../pin.tsx";
import type { RowFigureProps } from "./props.ts";

type Values = Record<"promised" | "delivered" | "optimism", Estimate> & { samples: number[] };

function valuesOf(results: Scored[]): Values {
  const samples = results.map(({ people }) => people.value);
  return {
    promised: meanOfRepeats(results.map(({ people }) => people.promised)),
    delivered: meanOfRepeats(samples),
    optimism: meanOfRepeats(results.map(({ people }) => people.promised - people.value)),
    samples,
  };
}

function showSample(index: number): void {
  changeSettings({ sample: index + 1 });
}

export const ValueFigure = memo(function ValueFigure({ repeats, stale }: RowFigureProps): ReactElement {
  const sample = useSettings((settings) => settings.sample - 1);
  const { simulation, truth, samples } = repeats;
  const { fixed, optimal, shareOfGain } = gainScaleOf(truth);
  const resolution = (shareOfGain ? optimal - fixed : optimal / 10) / 30;
  const methods = methodIds(repeats).map((id) => ({
    ...METHOD_STYLES[id],
    ...valuesOf(samples.map((each) => each[id])),
  }));
  const pinned = usePinned(simulation);
  const ghosts =
    pinned?.spec.rules.map(({ id }, rule) => ({
      ...ghostStyle(id),
      ...valuesOf(pinned.samples.map((each) => each[rule])),
    })) ?? [];
  const references = [
    { label: "Optimal", value: optimal },
    { label: "One for all", value: fixed },
  ];
  const rows = (): CsvCell[][] => [
    ["method", "measure", "value", "low", "high"],
    ...[...methods, ...ghosts].flatMap((method) =>
      (["promised", "delivered", "optimism"] as const).map((measure) => {
        const { value, low, high } = method[measure];
        return [method.label, measure, value, ...(method.samples.length > 1 ? [low, high] : [null, null])];
      }),
    ),
    ...references.map(({ label, value }) => [label, "delivered", value, null, null]),
  ];
  const sentences = methods.map(
    ({ label, promised, delivered }) =>
      `${label} promises ${withMargin(promised, resolution)} and delivers ${withMargin(delivered, resolution)}.`,
  );
  // The headline leaves out margins that are too wide to mean anything. They stay here, for whoever asks how wide.
  const { shares, tooFew } = methodShares(repeats);
  const wide = [...shares].map(([id, share]) => `${METHOD_STYLES[id].label} ${percentWithMargin(share)}`);
  const footer = (
    <p>
      Promised minus delivered:{" "}
      {methods
        .map(({ label, optimism }) =>
          `${label} ${withMargin(optimism, resolution)}`.replaceAll(" ", "\u00a0"),
        )
        .join(", ")}
      .
      {tooFew
        ? ` Shares of the gain, too unsure to use: ${wide.join(", ")}.`
        : methods.length === 2 && " Faint dots are samples; the ringed one is on the maps."}
    </p>
  );
  return (
    <Figure
      name="value"
      title="○ Promised and ● truly delivered"
      subtitle={meanIntervalNote(samples.length)}
      {...{ stale, rows, footer }}
    >
      <ValueChart
        {...{ methods, ghosts, references, sample }}
        onSample={showSample}
        description={sentences.join(" ")}
        yLabel={responseUnit(simulation.sample.population)}
      />
    </Figure>
  );
});
