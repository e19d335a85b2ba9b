import { memo, type ReactElement } from "react";
import { Figure } from "../../../charts/figure.tsx";
import { meanIntervalNote, percentWithMargin, withMargin } from "../../../charts/format.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import { ValueChart } from "../../../charts/value-chart.tsx";
import { responseUnit } from "../../../compute/simulation/specs.ts";
import type { CsvCell } from "../../../core/table/csv.ts";
import { gainScaleOf, methodIds, overSamples } from "../../../state/playground/simulation.ts";
import { changeSettings, useSettings } from "../../../state/settings/playground-settings.ts";
import { methodShares } from "../findings.ts";
import type { RowFigureProps } from "./props.ts";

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
    promised: overSamples(repeats, (each) => each[id].people.promised),
    delivered: overSamples(repeats, (each) => each[id].people.value),
    optimism: overSamples(repeats, (each) => each[id].people.promised - each[id].people.value),
    samples: samples.map((each) => each[id].people.value),
  }));
  const references = [
    { label: "Optimal", value: optimal },
    { label: "One for all", value: fixed },
  ];
  const rows = (): CsvCell[][] => [
    ["method", "measure", "value", "low", "high"],
    ...methods.flatMap((method) =>
      (["promised", "delivered", "optimism"] as const).map((measure) => {
        const { value, low, high } = method[measure];
        return [method.label, measure, value, ...(samples.length > 1 ? [low, high] : [null, null])];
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
        : methods.length === 2 && " Faint dots are single samples."}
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
        {...{ methods, references, sample }}
        onSample={showSample}
        description={sentences.join(" ")}
        yLabel={responseUnit(simulation.sample.population)}
      />
    </Figure>
  );
});
