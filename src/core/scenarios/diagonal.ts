import type { Scenario } from "./scenario.ts";
import { withEffects } from "./two-features.ts";

export const diagonal: Scenario = {
  title: "Diagonal",
  about: "A slanted boundary, which trees must build from steps.",
  ...withEffects((u, v) => 3 * (u + v - 1)),
};
