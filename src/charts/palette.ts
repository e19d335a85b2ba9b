/** Colour has one meaning everywhere. These tell treatments apart, with a texture as the second cue. */
const ARM_COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#8C8C8C"];

export function armColour(arm: number): string {
  return ARM_COLOURS[arm % ARM_COLOURS.length];
}

/** Seven colours and four textures keep 28 arms apart. */
export const ARM_TEXTURES = ["plain", "rising", "dotted", "falling"] as const;

export function armTexture(arm: number): (typeof ARM_TEXTURES)[number] {
  return ARM_TEXTURES[arm % ARM_TEXTURES.length];
}

export type MethodStyle = { label: string; colour: string };

export const METHODS = {
  cts: { label: "CTS", colour: "var(--cts)" },
  ucts: { label: "UCTS", colour: "var(--ucts)" },
  centred: { label: "Centred UCTS", colour: "var(--centred)" },
  "sma-rf": { label: "SMA-RF", colour: "var(--sma-rf)" },
  "sma-knn": { label: "SMA-KNN", colour: "var(--sma-knn)" },
  "sma-svr": { label: "SMA-SVR", colour: "var(--sma-svr)" },
  "sma-ada": { label: "SMA-Ada", colour: "var(--sma-ada)" },
  "uplift-rf": { label: "Uplift RF", colour: "var(--uplift-rf)" },
} satisfies Record<string, MethodStyle>;

export const INK = "var(--ink)";
