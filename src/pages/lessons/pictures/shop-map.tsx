import type { ReactElement } from "react";
import { DecisionMap, type DecisionMapProps } from "../../../charts/decision-map.tsx";
import { Figure } from "../../../charts/figure.tsx";
import { euros } from "../../../charts/format.ts";
import { armLegend, type LegendItem } from "../../../charts/legend.tsx";
import {
  type AdviceGrid,
  adviceLayer,
  effectLayer,
  GREY,
  greyLayer,
  type MapLayer,
} from "../../../charts/map-layers.ts";
import { armColour } from "../../../charts/palette.ts";
import type { Place } from "../../../charts/plot.tsx";
import type { RuleMap } from "../../../compute/simulation/results.ts";
import { AGE, ARMS, VISITS } from "../shop.ts";

const MOST_SPENT = 50;

export type Shading = { layer: MapLayer; legend: LegendItem[] };

export function adviceShading(map: AdviceGrid): Shading {
  return { layer: adviceLayer(map, ARMS.length), legend: armLegend(ARMS, "") };
}

export function spendingShading(map: RuleMap, arm: number): Shading {
  return {
    layer: greyLayer(map, map.response[arm], MOST_SPENT),
    legend: [0.2, 0.6, 1].map((opacity) => ({
      label: euros(opacity * MOST_SPENT, 0),
      colour: GREY,
      opacity,
    })),
  };
}

export function upliftShading(map: RuleMap, limit: number): Shading {
  return {
    layer: effectLayer(map, 1, limit),
    legend: [
      { label: `Loses ${euros(limit, 0)}`, colour: armColour(0) },
      { label: euros(0, 0), colour: GREY, opacity: 0 },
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
    <Figure {...{ name, title, subtitle }} legend={shading.legend}>
      <DecisionMap
        {...map}
        layer={shading.layer}
        x={{ ...VISITS, name: "Visits a year" }}
        y={{ ...AGE, name: "Age" }}
      />
    </Figure>
  );
}
