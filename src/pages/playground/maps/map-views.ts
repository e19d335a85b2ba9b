import { nice } from "d3-array";
import { useMemo } from "react";
import { armLegend, type LegendItem } from "../../../charts/legend.tsx";
import {
  adviceLayer,
  agreementLayer,
  agreementOf,
  effectLayer,
  cellEffects,
  GREY,
  greyLayer,
  lossesOf,
  type MapLayer,
} from "../../../charts/map-layers.ts";
import { armColour } from "../../../charts/palette.ts";
import type { RuleMap } from "../../../compute/simulation/results.ts";
import { armLabels, type NamesScenario } from "../../../compute/simulation/specs.ts";
import { extent } from "../../../core/arrays.ts";
import { decimalsFor, fixed, percent, signed } from "../../../core/format.ts";
import type { MapView } from "../../../state/settings/settings.ts";
import { plainArms } from "../stories.ts";

/** One map under a view: its picture, and the numbers behind it. */
export type ViewedMap = {
  layer: MapLayer;
  /** What the view shows at a cell, in words. */
  describe: (cell: number) => string;
  /** The text alternative. Default: how much of the map each treatment has. */
  description?: string;
  /** A further column for the CSV. */
  column?: { name: string; values: Float32Array };
};

export type Viewer = {
  legend: LegendItem[];
  /** What the truth's map shows. */
  truthNote: string;
  /** `peers` are the same method's maps from all the samples. */
  view: (map: RuleMap, peers?: readonly RuleMap[]) => ViewedMap;
};

const VIEWERS = { advice: adviceViewer, effect: effectViewer, loss: lossViewer, agreement: agreementViewer };

/** The truth sets the scales, so that they are the same for every map and stay put while forests change. */
function viewerFor(view: MapView, truth: RuleMap, population: NamesScenario, arm: number): Viewer {
  const [lowest, highest] = extent(truth.response.flatMap((_, each) => extent(cellEffects(truth, each))));
  const fallback = extent(truth.response[0])[1] / 20;
  const limit = nice(0, Math.max(-lowest, highest) || fallback, 5)[1];
  const decimals = decimalsFor(limit / 10);
  return VIEWERS[view]({
    truth,
    arms: armLabels(population),
    plain: plainArms(population),
    arm,
    limit,
    decimals,
  });
}

export function useViewer(
  view: MapView,
  truth: RuleMap | undefined,
  population: NamesScenario,
  arm: number,
): Viewer | undefined {
  const { scenario, drawing } = population;
  return useMemo(
    () => truth && viewerFor(view, truth, { scenario, drawing }, arm),
    [view, truth, scenario, drawing, arm],
  );
}

type Context = {
  truth: RuleMap;
  arms: readonly string[];
  plain: readonly string[];
  arm: number;
  limit: number;
  decimals: number;
};

function adviceViewer({ arms, plain, decimals }: Context): Viewer {
  return {
    legend: armLegend(plain),
    truthNote: "What is really best for whom",
    view: (map) => ({
      layer: adviceLayer(map, arms.length),
      describe: (cell) => {
        const expected = arms.map((name, arm) => `${name} ${fixed(map.response[arm][cell], decimals)}`);
        return `Give ${arms[map.best[cell]]} · ${expected.join(", ")}`;
      },
    }),
  };
}

function effectViewer({ arms, arm, limit, decimals }: Context): Viewer {
  const name = `${arms[arm]} minus ${arms[0]}`;
  return {
    legend: [-1, -0.5, 0, 0.5, 1].map((part) => ({
      label: `${signed(part * limit, decimals)}${part === 1 ? ` (${name})` : ""}`,
      colour: armColour(part > 0 ? arm : 0),
      opacity: Math.abs(part),
    })),
    truthNote: `The true effect, ${name}`,
    view: (map) => {
      const values = cellEffects(map, arm);
      return {
        layer: effectLayer(map, arm, limit),
        describe: (cell) => `${name}: ${signed(values[cell], decimals)}`,
        column: { name, values },
      };
    },
  };
}

function lossViewer({ truth, arms, limit, decimals }: Context): Viewer {
  return {
    legend: [0, 0.5, 1].map((part) => ({
      label: `${fixed(part * limit, decimals)}${part === 1 ? " or more lost per person" : ""}`,
      colour: GREY,
      opacity: part,
    })),
    truthNote: "The best treatment loses nothing anywhere",
    view: (map) => {
      const values = lossesOf(map, truth);
      return {
        layer: greyLayer(map, values, limit),
        describe: (cell) => `Gives ${arms[map.best[cell]]}, and loses ${fixed(values[cell], decimals)}`,
        column: { name: "loss", values },
      };
    },
  };
}

function agreementViewer({ arms }: Context): Viewer {
  return {
    legend: [...armLegend(arms, "All say "), { label: "Evenly split", colour: GREY, opacity: 0 }],
    truthNote: "The truth is the same in every sample",
    view: (map, peers = [map]) => {
      const { best, shares } = agreementOf(peers, arms.length);
      return {
        layer: agreementLayer({ ...map, best }, shares, arms.length),
        describe: (cell) => `${percent(shares[cell])} of samples say ${arms[best[cell]]}`,
        column: { name: "share of samples that agree", values: shares },
      };
    },
  };
}
