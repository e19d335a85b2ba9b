import type { ReactElement } from "react";
import { roughly } from "../../../compute/data/words/units.ts";
import { percent } from "../../../core/format.ts";
import { Select } from "../../../ui/select.tsx";
import { Slider } from "../../../ui/slider.tsx";
import { AmountField } from "../amount-field.tsx";
import { effectOf, LARGEST_EFFECT, type PlanSettings, SD_RANGE } from "./settings.ts";

const RESPONSES = [
  { value: "rate", label: "Yes or no" },
  { value: "amount", label: "An amount" },
] as const;

const MARKERS = [
  { value: "label", label: "A label, like a country" },
  { value: "threshold", label: "A threshold, like an age" },
] as const;

const percents = (from: number, to: number, step: number): number[] =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, at) =>
    Number(((from + at * step) / 100).toPrecision(3)),
  );

const RATES = [
  ...percents(0.1, 0.9, 0.1),
  ...percents(1, 4.5, 0.5),
  ...percents(5, 19, 1),
  ...percents(20, 95, 5),
];
const RISES = [...percents(1, 10, 1), 0.12, ...percents(15, 50, 5), ...percents(60, 100, 10)];
const EFFECTS = [...RISES.map((rise) => -rise).toReversed(), 0, ...RISES, 1.5, 2, LARGEST_EFFECT];
const SHARES = percents(5, 95, 5);
const FEATURES = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100];
const POWERS = [...percents(50, 95, 5), 0.99];

export type PlanControlsProps = { settings: PlanSettings; change: (change: Partial<PlanSettings>) => void };

export function PlanControls({ settings, change }: PlanControlsProps): ReactElement {
  const { find, response, rate, sd } = settings;
  const rateWords = (share: number): string => `${roughly(100 * share)}%`;
  const effectWords = (relative: number): string => {
    const effect = effectOf(settings, relative);
    const sign = effect > 0 ? "+" : "";
    return response === "rate"
      ? `${sign}${rateWords(effect / rate)}, to ${rateWords(rate + effect)}`
      : `${sign}${roughly(effect)} (${roughly(Math.abs(relative))} sd)`;
  };
  const slider = (
    name: "rate" | "effect" | "share" | "inside" | "outside" | "features" | "power",
    label: string,
    stops: number[],
    format?: (value: number) => string,
  ): ReactElement => (
    <Slider
      {...{ label, stops, format }}
      value={settings[name]}
      onChange={(value) => change({ [name]: value })}
    />
  );
  return (
    <div className="card plan-controls" role="group" aria-label="Settings">
      <Select
        label="Response"
        choices={RESPONSES}
        value={response}
        onChange={(value) => change({ response: value })}
      />
      {response === "rate" ? (
        slider("rate", "Base rate, in the control", RATES, rateWords)
      ) : (
        <AmountField
          label="Standard deviation (sd)"
          placeholder={String(sd)}
          value={sd}
          onChange={(value = 0) => value >= SD_RANGE.min && value <= SD_RANGE.max && change({ sd: value })}
        />
      )}
      {find === "average" ? (
        slider("effect", "Smallest effect that matters", EFFECTS, effectWords)
      ) : (
        <>
          {slider("share", "People in the segment", SHARES, percent)}
          <Select
            label="Marked by"
            choices={MARKERS}
            value={settings.marker}
            onChange={(marker) => change({ marker })}
          />
          {slider("inside", "Effect inside it", EFFECTS, effectWords)}
          {slider("outside", "Effect outside it", EFFECTS, effectWords)}
          {slider("features", "Features to search", FEATURES)}
        </>
      )}
      {slider("power", "Chance wanted (power)", POWERS, percent)}
    </div>
  );
}
