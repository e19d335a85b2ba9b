import type { MethodName } from "../core/methods/catalogue.ts";
import { METHOD_DESCRIPTIONS, METHOD_NAMES, OTHER_METHODS } from "../core/methods/descriptions.ts";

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

/** theme.css has this many colours for the methods after UCTS and CTS. */
const OTHER_COLOURS = 10;

function styleOf(method: MethodName): MethodStyle {
  const place = OTHER_METHODS.findIndex((other) => other === method);
  return {
    label: METHOD_DESCRIPTIONS[method].label,
    colour: place < 0 ? `var(--${method})` : `var(--method-${1 + (place % OTHER_COLOURS)})`,
  };
}

export const METHOD_STYLES = {
  ...Object.fromEntries(METHOD_NAMES.map((method) => [method, styleOf(method)])),
  centred: { label: "Centred UCTS", colour: "var(--centred)" },
} as Record<MethodName | "centred", MethodStyle>;

export const INK = "var(--ink)";
