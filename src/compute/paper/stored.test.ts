import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PAPER_SIMULATIONS, simulationNamed } from "./catalogue.ts";
import { missingCells, readStored, storedText } from "./simulation.ts";

const fileOf = (name) => JSON.parse(readFileSync(`results/${name}.json`, "utf8"));
const storedOf = (name) => readStored(simulationNamed(name), fileOf(name));

test.each(PAPER_SIMULATIONS.map(({ name }) => name))("every cell of %s is stored", (name) => {
  expect(missingCells(simulationNamed(name).cells, storedOf(name))).toEqual([]);
});

test("results of another simulation, version or protocol are refused", () => {
  const simulation = simulationNamed("plane");
  const file = JSON.parse(storedText(simulation, storedOf("plane")));
  expect(readStored(simulation, file)).toEqual(storedOf("plane"));
  expect(() => readStored(simulation, fileOf("tuning"))).toThrow(/not a file of results for "plane"/);
  expect(() => readStored(simulation, { ...file, version: 2 })).toThrow(/version 2, not 1/);
  expect(() => readStored(simulation, { ...file, protocol: { ...file.protocol, ntree: 5 } })).toThrow(
    /other settings.*--fresh --only plane/,
  );
});
