import consistencyFile from "../../../results/consistency.json";
import fiftyFile from "../../../results/fifty.json";
import leavesFile from "../../../results/leaves.json";
import planeFile from "../../../results/plane.json";
import pricingFile from "../../../results/pricing.json";
import tuningFile from "../../../results/tuning.json";
import { consistency, leaves } from "../../compute/paper/consistency.ts";
import { fifty } from "../../compute/paper/fifty.ts";
import { plane, tuning } from "../../compute/paper/plane.ts";
import { pricing } from "../../compute/paper/pricing.ts";
import { readStored } from "../../compute/paper/simulation.ts";

/** What `npm run reproduce` computed. */
export const STORED = {
  plane: readStored(plane, planeFile),
  tuning: readStored(tuning, tuningFile),
  fifty: readStored(fifty, fiftyFile),
  pricing: readStored(pricing, pricingFile),
  consistency: readStored(consistency, consistencyFile),
  leaves: readStored(leaves, leavesFile),
};

export type SimulationName = keyof typeof STORED;
export type OutcomeOf<Name extends SimulationName> = (typeof STORED)[Name][number];
