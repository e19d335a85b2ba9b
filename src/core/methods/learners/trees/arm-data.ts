import { mean, pick } from "../../../arrays.ts";
import type { Experiment } from "../../../table/experiment.ts";
import { rowsByArm } from "../../../table/outcomes.ts";
import { binFeatures } from "./binned.ts";
import type { CartData } from "./cart.ts";
import { Screen } from "./screen.ts";

/** One arm's rows. The targets are the responses less `offset`, which keeps the digits of a response far from 0. */
export type ArmData = CartData & { rows: Int32Array; offset: number };

/** Tuning grows many forests on the same rows, which need binning only once. */
const prepared = new WeakMap<Experiment, ArmData[]>();

export function dataByArm(experiment: Experiment): ArmData[] {
  if (!prepared.has(experiment)) {
    const arms = rowsByArm(experiment).map((rows) => {
      const responses = pick(experiment.response, rows);
      const offset = mean(responses);
      const features = binFeatures(experiment, rows);
      return {
        rows,
        offset,
        features,
        screen: Screen.over(features),
        targets: responses.map((response) => response - offset),
        group: new Uint8Array(rows.length),
      };
    });
    prepared.set(experiment, arms);
  }
  return prepared.get(experiment)!;
}
