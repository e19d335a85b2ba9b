import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Verdict } from "../../src/core/analysis/verdict.ts";
import type { Estimate } from "../../src/core/types.ts";
import { verdictOn } from "../verdict.ts";
import type { Setting } from "./calibration-settings.ts";
import { drawExperiment } from "./experiment.ts";

export type Outcome = { verdict: Verdict; gain: Estimate };

/** Analyses a fresh experiment, or finds it in the log, so that a run can be stopped and continued. */
export function trialsLoggedIn(log: string): (setting: Setting, seed: number) => Outcome {
  mkdirSync(dirname(log), { recursive: true });
  const lines = existsSync(log) ? readFileSync(log, "utf8").split("\n").filter(Boolean) : [];
  const logged = new Map<string, Outcome>(lines.map((line) => JSON.parse(line)));
  return (setting, seed) => {
    const key = JSON.stringify([setting, seed]);
    if (!logged.has(key)) {
      const table = drawExperiment(setting.segment, setting.marker, setting.people, seed);
      const { verdict, gain } = verdictOn(table, { treatment: "variant", response: "response" });
      logged.set(key, { verdict, gain });
      appendFileSync(log, `${JSON.stringify([key, { verdict, gain }])}\n`);
    }
    return logged.get(key)!;
  };
}
