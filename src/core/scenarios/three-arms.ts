import type { Scenario } from "./scenario.ts";
import { withEffects } from "./two-features.ts";

export const threeArms: Scenario = {
  title: "Three treatments",
  about: "Each is best somewhere.",
  ...withEffects(
    (u) => 4 * (u - 0.5),
    (u, v) => 2 * (u - 0.5) + 4 * (v - 0.55),
  ),
};
