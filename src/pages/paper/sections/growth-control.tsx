import type { ReactElement } from "react";
import { CONSISTENCY, grownMinSplit } from "../../../compute/paper/consistency.ts";
import { showCount } from "../../../core/format.ts";
import { Slider } from "../../../ui/slider.tsx";
import { meetsAssumption } from "../findings/theorem.ts";

export type Growth = { power: number; onPower: (power: number) => void };

function growthName(power: number): string {
  if (meetsAssumption(power)) return `As n to the power ${power}`;
  return power === 0 ? "Constant" : "In proportion to n";
}

function standing(power: number): string {
  if (meetsAssumption(power)) return "This meets the fourth assumption.";
  return power === 0
    ? "This breaks the fourth assumption: leaves never fill up."
    : "This breaks the fourth assumption: leaves never shrink.";
}

export function GrowthControl({ power, onPower }: Growth): ReactElement {
  const { sizes, powers } = CONSISTENCY;
  const [first, last] = [sizes[0], sizes.at(-1)!].map((size) => showCount(grownMinSplit(size, power)));
  return (
    <Slider
      label="Growth of the smallest group"
      term="min_split"
      help={`${power === 0 ? `It stays at ${first}` : `From ${first} to ${last}`}. ${standing(power)}`}
      stops={powers}
      format={growthName}
      value={power}
      onChange={onPower}
    />
  );
}
