import { type ComponentType, lazy } from "react";
import type { SimulationSpec } from "../../../state/playground/simulation-spec.ts";
import type { Settings } from "../../../state/settings/settings.ts";
import { CompareSection } from "../compare/section.tsx";
import { Maps } from "../maps/maps.tsx";
import { BandsFigure } from "./bands.tsx";
import { CurvesFigure } from "./curves.tsx";
import type { RowFigureProps } from "./props.ts";
import { SweepSection } from "./sweep.tsx";
import { ValueFigure } from "./value.tsx";

const SingleBandsFigure = lazy(() => import("./single-bands.tsx"));

type PlaygroundChart = {
  label: string;
  /** Set for a chart that is left out until the settings, or a link's `charts`, ask for it. */
  isAskedFor?: (settings: Settings) => boolean;
} & (
  | { RowFigure: ComponentType<RowFigureProps> }
  /** It has the page's whole width, and finds its own results. */
  | { Section: ComponentType<{ wanted: SimulationSpec }> }
);

/** The playground's charts, in the page's order. A key is that chart's name in a link's `charts`. */
export const CHARTS: Record<string, PlaygroundChart> = {
  maps: { label: "Maps", Section: Maps },
  bands: { label: "Effect bands", RowFigure: BandsFigure },
  single: {
    label: "Bands from one experiment",
    RowFigure: SingleBandsFigure,
    isAskedFor: ({ single }) => single,
  },
  value: { label: "Value", RowFigure: ValueFigure },
  curves: { label: "Uplift curves", RowFigure: CurvesFigure },
  compare: { label: "Why one wins", Section: CompareSection },
  sweep: { label: "Sweep", Section: SweepSection },
};
