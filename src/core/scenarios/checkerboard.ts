import type { Scenario } from "./scenario.ts";
import { withEffects } from "./two-features.ts";

export const checkerboard: Scenario = {
  title: "Checkerboard",
  about: "Neither feature says anything on its own.",
  ...withEffects((u, v) => (u > 0.5 === v > 0.5 ? -1.5 : 1.5)),
};
