import { consistency, leaves } from "./consistency.ts";
import { fifty } from "./fifty.ts";
import { plane, tuning } from "./plane.ts";
import { pricing } from "./pricing.ts";
import type { PaperSimulation } from "./simulation.ts";

export const PAPER_SIMULATIONS: PaperSimulation[] = [plane, tuning, fifty, pricing, consistency, leaves];

export function simulationNamed(name: string): PaperSimulation {
  const simulation = PAPER_SIMULATIONS.find((candidate) => candidate.name === name);
  if (simulation) return simulation;
  throw new Error(
    `There is no simulation "${name}". There are ${PAPER_SIMULATIONS.map((one) => one.name).join(", ")}.`,
  );
}
