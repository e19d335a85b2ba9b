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
import { type MapColumn, mapRows } from "../../../charts/map-rows.ts";
import { armColour } from "../../../charts/palette.ts";
import type { Place } from "../../../charts/plot.tsx";
import type { RuleMap } from "../../../compute/simulation/results.ts";
import { AGE, ARMS, VISITS } from "../shop.ts";

const MOST_SPENT = 50;

/** `column` has the figure behind each cell's colour, for a CSV. */
export type Shading = { layer: MapLayer; legend: LegendItem[]; column: MapColumn };

export function adviceShading(map: AdviceGrid): Shading {
  return {
    layer: adviceLayer(map, ARMS.length),
    legend: armLegend(ARMS, ""),
    column: { name: "advice", at: (cell) => ARMS[map.best[cell]] },
  };
}

export function spendingShading(map: RuleMap, arm: number): Shading {
  return {
    layer: greyLayer(map, map.response[arm], MOST_SPENT),
    legend: [0.2, 0.6, 1].map((opacity) => ({
      label: euros(opacity * MOST_SPENT, 0),
      colour: GREY,
      opacity,
    })),
    column: { name: "spending", at: (cell) => map.response[arm][cell] },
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
    column: { name: "uplift", at: (cell) => map.response[1][cell] - map.response[0][cell] },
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
    <Figure
      {...{ name, title, subtitle }}
      legend={shading.legend}
      rows={() => mapRows(shading.layer, VISITS, AGE, [shading.column])}
    >
      <DecisionMap
        {...map}
        layer={shading.layer}
        x={{ ...VISITS, name: "Visits a year" }}
        y={{ ...AGE, name: "Age" }}
      />
    </Figure>
  );
}
