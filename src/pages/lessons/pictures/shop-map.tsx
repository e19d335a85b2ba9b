import type { ReactElement } from "react";
import { DecisionMap, type DecisionMapProps } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { armLegend, Legend, type LegendItem } from "../../../charts/legend.tsx";
import {
  adviceLayer,
  type AdviceGrid,
  effectLayer,
  LOSS_COLOUR,
  type MapLayer,
} from "../../../charts/map-layers.ts";
import { armColour } from "../../../charts/palette.ts";
import type { Place } from "../../../charts/plot.tsx";
import type { RuleMap } from "../../../compute/simulation/results.ts";
import { AGE, ARMS, euros, VISITS } from "../shop.ts";

const MOST_SPENT = 50;

export type Shading = { layer: MapLayer; legend: LegendItem[] };

export function adviceShading(map: AdviceGrid): Shading {
  return { layer: adviceLayer(map, ARMS.length), legend: armLegend(ARMS, "") };
}

export function spendingShading({ width, height, response }: RuleMap, arm: number): Shading {
  const strength = response[arm].map((spent) => Math.min(1, spent / MOST_SPENT));
  return {
    layer: {
      width,
      height,
      colours: [LOSS_COLOUR],
      colourOf: new Uint8Array(strength.length),
      strength,
      byArm: false,
    },
    legend: [0.2, 0.6, 1].map((opacity) => ({
      label: euros(opacity * MOST_SPENT, 0),
      colour: LOSS_COLOUR,
      opacity,
    })),
  };
}

export function upliftShading(map: RuleMap, limit: number): Shading {
  return {
    layer: effectLayer(map, 1, limit),
    legend: [
      { label: `Loses ${euros(limit, 0)}`, colour: armColour(0) },
      { label: euros(0, 0), colour: LOSS_COLOUR, opacity: 0 },
      { label: `Adds ${euros(limit, 0)}`, colour: armColour(1), texture: "rising" },
    ],
  };
}

export function placeOf({ visits, age }: { visits: number; age: number }): Place {
  return { u: (visits - VISITS.low) / (VISITS.high - VISITS.low), v: (age - AGE.low) / (AGE.high - AGE.low) };
}

export type ShopMapProps = Omit<DecisionMapProps, "x" | "y" | "layer"> & {
  name: string;
  title: string;
  subtitle?: string;
  shading: Shading;
};

/** All the shop's customers, by their visits and their age. */
export function ShopMap({ name, title, subtitle, shading, ...map }: ShopMapProps): ReactElement {
  return (
    <Figure {...{ name, title, subtitle }} footer={<Legend items={shading.legend} />}>
      <DecisionMap
        {...map}
        layer={shading.layer}
        x={{ ...VISITS, name: "Visits a year" }}
        y={{ ...AGE, name: "Age" }}
      />
    </Figure>
  );
}
