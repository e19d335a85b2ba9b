import type { CSSProperties, ReactElement } from "react";
import { armColour, armTexture } from "./palette.ts";

export type LegendItem = { label: string; colour: string; opacity?: number; texture?: string };

export function armLegend(arms: readonly string[], verb: string = "Give "): LegendItem[] {
  return arms.map((name, arm) => ({
    label: `${verb}${name}`,
    colour: armColour(arm),
    texture: armTexture(arm),
  }));
}

export function Legend({ items }: { items: readonly LegendItem[] }): ReactElement {
  return (
    <ul className="legend" aria-label="Key">
      {items.map(({ label, colour, opacity = 1, texture }) => (
        <li key={label}>
          <i
            data-texture={texture}
            style={{ "--swatch": colour, "--strength": `${100 * opacity}%` } as CSSProperties}
          />
          {label}
        </li>
      ))}
    </ul>
  );
}
