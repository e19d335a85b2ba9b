// How often the playground's band from one experiment holds the true effect, over the whole map.
// Its arguments, if any, are the queries of playground links.
import { cellEffects } from "../src/charts/map-layers.ts";
import { mean } from "../src/core/arrays.ts";
import { Simulator } from "../src/compute/simulation/simulator.ts";
import { percentWithMargin } from "../src/charts/format.ts";
import { meanOfRepeats } from "../src/core/scoring/intervals.ts";
import {
  type MethodId,
  ruleSpec,
  simulationOf,
  type SimulationSpec,
} from "../src/state/playground/simulation-spec.ts";
import { readQuery } from "../src/state/settings/link.ts";
import type { Pool } from "../src/workers/pool.ts";
import { SimulationClient } from "../src/workers/simulation-client.ts";
import { printTable } from "./report.ts";

const LINKS = [
  "scenario=2d",
  "outliers=0.05",
  "minSplit=320",
  "scenario=no-effect",
  "scenario=diagonal",
  "scenario=three-arms",
  "scenario=conversions",
  "scenario=checkerboard",
  "scenario=50d",
];

const simulator = new Simulator();
const inThisThread = { run: async (call: (api: Simulator) => unknown) => call(simulator) };
const client = new SimulationClient(inThisThread as unknown as Pool<Simulator>);
const options = { signal: new AbortController().signal };

async function coverage(simulation: SimulationSpec, id: MethodId): Promise<string> {
  const map = { ...simulation.map, side: 40 };
  const truth = cellEffects(simulator.truth(simulation.sample, [map]).map!, 1);
  const [shares, widths]: number[][] = [[], []];
  for (let sample = 0; sample < simulation.repeats; sample++) {
    const rule = ruleSpec(simulation, id, sample);
    const effects = cellEffects((await client.evaluate(rule, [map], options)).map!, 1);
    const [margins] = (await client.margins(rule, map, options))!;
    shares.push(mean(effects.map((effect, cell) => +(Math.abs(effect - truth[cell]) <= margins[cell]))));
    widths.push(mean(margins));
  }
  return `${percentWithMargin(meanOfRepeats(shares))} (${mean(widths).toPrecision(2)})`;
}

const rows = [];
for (const link of process.argv.length > 2 ? process.argv.slice(2) : LINKS) {
  const simulation = simulationOf({ ...readQuery(link).settings, centre: false, rivals: ["causal-forest"] });
  const row = [`\`${link}\``];
  for (const { id } of simulation.methods) row.push(await coverage(simulation, id));
  console.error(row.join("  "));
  rows.push(row);
}
printTable(
  "Bands from one experiment: the share of the map where they hold the truth (and their mean margin)",
  ["Link", "CTS", "UCTS", "Causal forest"],
  rows,
);
