import type { Scenario } from "./scenario.ts";
import { withEffects } from "./two-features.ts";

export const noEffect: Scenario = {
  title: "No effect",
  about: "The treatments are the same, so any pattern is luck.",
  ...withEffects(() => 0),
  knobs: ["noise", "outliers"],
};
